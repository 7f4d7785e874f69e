"""Composition and shifts, on their pages and in the API."""

import io
from datetime import date, timedelta
from decimal import Decimal
from itertools import product

import pytest
from django.utils import timezone
from python_calamine import CalamineWorkbook

from approvals.models.roles import Role
from core.admin import admin_url
from tests.api import Api
from tests.cast import person
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, reprice_share
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from tests.valuation.stored import load
from valuation.models import Employee, Manager, Nav, Portfolio
from valuation.services.nav import navs, terms

pytestmark = pytest.mark.django_db

SHIFT = {"curve": 100, "spreads": 50, "shares": -10, "currencies": 20}


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 100, currency="USD")
    operate("OWN", FIRST, "contribution", 5000, account="BANK")


@pytest.fixture
def fund():
    return Portfolio.objects.in_bulk(field_name="code")


def composition(user, expect=200, **query):
    return Api(user).get("composition/assets", expect, **{"date": str(DAY)} | query)


def shifts(user, expect=200, **query):
    return Api(user).get("composition/shifts", expect, **{"date": str(DAY)} | SHIFT | query)


def parts(found, by):
    return {part["key"]: Decimal(part["value"]) for part in found["breakdowns"][by]}


def codes(found):
    return [each["portfolio"] for each in found["statements"]]


def test_the_whole_fund_is_broken_down_with_related_issuers_as_one(fund, accountant):
    load(relations="subject,relation,object,from\nMILL,controls,YARD,2020-01-01\n")

    found = composition(accountant)

    assert (found["assets"], found["is_provisional"]) == ("1014425", True)
    assert parts(found, "asset_class") == {
        "cash": 709_375,
        "ordinary": 200_000,
        "corporate_bond": 100_050,
        "claim": 5000,
    }
    assert parts(found, "issuer_group") == {"MILL": 305_050, "BANK": 5000, "(unknown)": 704_375}
    assert parts(found, "rating_group") == {"I": 105_050, "(none)": 205_000, "(unknown)": 704_375}
    assert parts(found, "currency") == {"RUB": 1_005_425, "USD": 9000}
    assert parts(found, "term") == {"on_demand": 709_375, "due": 5000, "0-1": 100_050, "(none)": 200_000}
    assert [(each["percent"], each["duration"], each["without"]) for each in found["yields"]] == [("9.31", 198, "0")]


def test_a_portfolio_a_kind_or_a_manager_of_that_date_is_chosen(fund, accountant):
    south = fund["SOUTH"].manager.pk
    assert codes(composition(accountant, subject="portfolio:OWN")) == ["OWN"]
    assert codes(composition(accountant, subject="kind:savings")) == ["NORTH", "SOUTH"]
    assert codes(composition(accountant, subject=f"manager:{south}")) == ["SOUTH"]


def test_approved_navs_give_the_same_figures_and_keep_them_after_a_late_price(fund, accountant, approver):
    unsaved = shifts(accountant)
    assert (unsaved["nav"]["effects"]["shares"], unsaved["nav"]["effects"]["currencies"]) == ("-20000", "1800")
    assert unsaved["nav"]["effects"]["curve"] == "-493.03"  # 1050 in 198 days, at 10.31% for 9.31%
    decide(struck := navs.strike_day(DAY, accountant, list(fund.values())), accountant, approver)

    approved = shifts(accountant)
    assert (approved["lines"], approved["is_provisional"]) == (unsaved["lines"], False)
    assert {each["nav"] for each in approved["statements"]} == {nav.pk for nav in struck}

    reprice_share(DAY, 300)
    stale = shifts(accountant)
    assert (stale["nav"], stale["is_provisional"]) == (approved["nav"], True)


def test_a_day_off_shows_the_last_nav_date_and_a_coming_day_nothing(fund, accountant, client):
    sunday, tomorrow = date(2024, 3, 17), timezone.localdate() + timedelta(1)
    assert composition(accountant, date=str(sunday))["date"] == str(NEXT)
    composition(accountant, 409, date=str(tomorrow))
    client.force_login(accountant)
    assert "NAV is not struck for this day" in client.get(admin_url(Nav, "composition", date=sunday)).text
    assert "has not come yet" in client.get(admin_url(Nav, "shifts", date=tomorrow)).text


def test_an_incomplete_nav_stops_the_figures_and_is_named(fund, accountant, client):
    operate("SOUTH", FIRST, "contribution", 1, currency="CNY")
    client.force_login(accountant)
    for ask, name in ((composition, "composition"), (shifts, "shifts")):
        assert "SOUTH" in str(ask(accountant, 409))
        page = client.get(admin_url(Nav, name, date=DAY, format="xlsx")).text
        assert "The NAV of SOUTH" in page
        assert "ff-figure-value" not in page
    assert codes(composition(accountant, subject="portfolio:NORTH")) == ["NORTH"]


@pytest.mark.parametrize("bad", [{"shares": -101}, {"curve": "NaN"}, {"spreads": "0.001"}, {"currencies": "1e9"}])
def test_an_impossible_shift_is_refused(db, accountant, client, bad):
    assert next(iter(bad)) in str(shifts(accountant, 400, **bad))
    client.force_login(accountant)
    assert client.get(admin_url(Nav, "shifts", **bad)).context["form"].errors.keys() == bad.keys()


def test_a_manager_sees_only_its_own_portfolios_in_its_own_time(fund, accountant, client):
    user = person("south", Role.MANAGER)
    Employee.objects.create(user=user, manager=fund["SOUTH"].manager)
    terms.change_terms(fund["NORTH"], NEXT, {"manager": fund["SOUTH"].manager}, None, "Handed over")

    assert (codes(found := composition(user)), found["assets"]) == (["SOUTH"], "9000")
    assert codes(shifts(user, subject="kind:savings")) == ["SOUTH"]
    composition(user, 409, subject="portfolio:NORTH")
    assert codes(composition(user, date=str(NEXT))) == ["NORTH", "SOUTH"]
    composition(user, 409, subject="portfolio:OWN")
    composition(user, 409, subject=f"manager:{Manager.objects.get(name='УК «Север»').pk}")
    client.force_login(user)
    for name in ("composition", "shifts"):
        page = client.get(admin_url(Nav, name, date=DAY, **SHIFT)).text
        assert "9,000.00" in page
        assert not any(word in page for word in ("Верфь", "Собственные резервы"))


def test_a_part_leads_to_its_holdings_and_they_to_their_nav(fund, accountant, client):
    (nav,) = navs.strike_day(DAY, accountant, [fund["NORTH"]])
    client.force_login(accountant)
    assert "by=term&amp;part=0-1#holdings" in client.get(admin_url(Nav, "composition")).text

    rows = client.get(admin_url(Nav, "composition", by="term", part="0-1")).context["rows"]

    assert [(row.line.name, row.line.url) for row in rows] == [("Мельница-01", admin_url(nav))]


def test_a_portfolio_that_holds_nothing_has_pages_and_workbooks(fund, accountant, client):
    operate("OWN", FIRST, "withdrawal", 5000, account="BANK")
    assert shifts(accountant, subject="portfolio:OWN")["nav"]["percent"] is None
    client.force_login(accountant)
    for name, extension in product(("composition", "shifts"), ("", "xlsx")):
        url = admin_url(Nav, name, date=DAY, subject="portfolio:OWN", format=extension, **SHIFT)
        assert ("Content-Disposition" in client.get(url, headers={"Accept-Language": "ru"})) == bool(extension)


def test_the_workbooks_add_up_and_keep_a_name_as_text(fund, accountant, client):
    load(securities="code,name,issuer,type\nSHARE,=1+1,YARD,ordinary\n")
    client.force_login(accountant)

    def rows(page, sheet):
        content = client.get(admin_url(Nav, page, date=DAY, format="xlsx", **SHIFT)).content
        return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(sheet).to_python()

    assert [row[1] for row in rows("composition", "Composition") if row[0] == "Total assets"] == [1_014_425] * 5
    assert ["=1+1", 200_000] in [row[:2] for row in rows("composition", "Assets")]
    assert rows("shifts", "Lines")[-1][3] == float(shifts(accountant)["nav"]["change"])
