from datetime import date, timedelta
from decimal import Decimal

import pytest
import time_machine

from core.admin import admin_url
from market.models import CalendarDay, CashFlow, CurveDay, Event, Indicator, Quote, Security
from tests.market.facts import FLAT_CURVE

DAY = date(2024, 4, 1)


@pytest.fixture
def bond(client, analyst):
    client.force_login(analyst)
    return Security.objects.create(code="BOND", name="Bond", type="corporate_bond", face=1000)


@time_machine.travel("2024-04-11 12:00")
def test_a_bonds_page_has_todays_face_and_interest_and_what_is_missing(client, analyst, bond):
    client.force_login(analyst)
    CashFlow.objects.create(security=bond, date=DAY, principal=400)
    CashFlow.objects.create(security=bond, start=DAY, date=date(2024, 5, 1), coupon=6, principal=600)

    page = client.get(admin_url(bond))

    assert page.context["standing"] == {"face": 600, "accrued": 2, "maturity": date(2024, 5, 1)}
    assert "Not given: issuer." in page.text
    assert list(client.get(admin_url(Security, incomplete="yes")).context["cl"].result_list) == [bond]


def test_the_chart_marks_a_split(client, bond):
    Quote.objects.create(security=bond, date=DAY, close=100)
    Quote.objects.create(security=bond, date=date(2024, 4, 2), close=10)
    Event.objects.create(type="split", security=bond, date=date(2024, 4, 2), value=10)

    _prices, mark = client.get(admin_url(bond)).context["spec"].series

    assert mark.points == [(date(2024, 4, 2), 0), (date(2024, 4, 2), 100)]


def test_a_long_list_is_paged_and_filtered_without_being_counted(client, bond):
    Quote.objects.bulk_create(Quote(security=bond, date=DAY + timedelta(days), close=1) for days in range(120))

    def listing(**query):
        return client.get(admin_url(Quote, **query)).context["cl"]

    assert listing().result_count == 51
    assert [len(listing(p=page).result_list) for page in (1, 2, 3)] == [50, 50, 20]
    assert len(listing(q="bond", date_from="02.04.2024", date_to="2024-04-04").result_list) == 3
    assert client.get(admin_url(Quote, date_from="soon")).status_code == 302


def test_a_row_links_to_its_own_replaced_values(client, bond):
    for code in ("IMOEX", "RTSI", "SAME"):
        Indicator.objects.create(code=code, date=DAY, value=100)
    Indicator.objects.filter(code="IMOEX").update(value=101)
    Indicator.objects.filter(code="RTSI").update(value=102)

    urls = {row.code: row.replaced_url for row in client.get(admin_url(Indicator)).context["cl"].result_list}
    replaced = client.get(urls["IMOEX"]).text

    assert urls["SAME"] is None
    assert "100 → 101" in replaced
    assert "100 → 102" not in replaced


def test_the_curve_page_says_when_it_falls_back(client, bond):
    CurveDay.objects.create(date=DAY, **FLAT_CURVE)

    page = client.get(admin_url(CurveDay, "on", date="2024-04-03"))

    assert {rate for _term, rate in page.context["rates"]} == {Decimal("10.52")}
    assert "no curve for that day" in page.text
    assert "No curve on or before" in client.get(admin_url(CurveDay, "on", date="2024-03-01")).text


def test_the_year_shows_holidays_and_overrides(client, bond):
    CalendarDay.objects.create(date=date(2024, 6, 13), working=False)

    weeks = client.get(admin_url(CalendarDay, "year") + "2024/").context["months"][date(2024, 6, 1)]

    assert [(cell["working"], bool(cell["override"])) for cell in weeks[2][1:4]] == [
        (True, False),
        (False, False),
        (False, True),
    ]
    assert client.get(admin_url(CalendarDay, "year") + "99999/").status_code == 404
