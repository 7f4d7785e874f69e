import json
from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from market.models import CashFlow, CurveDay, Entity, Event, FxRate, Indicator, Listing, Quote, Security
from market.presentation.health import check_health
from market.selectors.health import ProblemType
from market.selectors.health.jumps import likely_split
from tests.market.facts import FLAT_CURVE

pytestmark = pytest.mark.django_db


def april(day):
    return date(2024, 4, day)  # the 1st is a Monday


def security(code, prices=None, **terms):
    issuer = Entity.objects.create(code=code, name=code, kind="company")
    made = Security.objects.create(**{"code": code, "name": code, "issuer": issuer, "type": "ordinary", **terms})
    Listing.objects.create(security=made, valid_from=april(1), level="1")
    for day, price in (prices or {}).items():
        Quote.objects.create(security=made, date=april(day), market_price2=price)
    return made


def found(kind, first=1, last=5):
    return check_health(april(first), april(last)).by_kind().get(kind, [])


def days(kind, **period):
    return {finding.subject: [day.day for day in finding.days] for finding in found(kind, **period)}


def test_a_day_with_no_quotes_is_told_once_and_not_for_each_security():
    security("FULL", {1: 10, 2: 10, 4: 10, 5: 10})
    security("GAPS", {1: 10, 5: 10})

    assert days(ProblemType.QUOTES, last=7) == {"MOEX": [3], "GAPS": [2, 4]}


def test_saturdays_rate_serves_for_monday_and_a_cross_rate_needs_the_dollar():
    security("PESO", currency="MXN")
    FxRate.objects.create(currency="MXN", against="USD", date=april(6), per=1, rate="0.06")
    FxRate.objects.create(currency="EUR", date=april(6), per=1, rate=100)

    assert days(ProblemType.RATES, first=8, last=9) == {"MXN": [9], "USD": [8, 9]}


def test_only_daily_indicators_and_a_curve_in_use_are_expected():
    for code, day in [("IMOEX", 1), ("IMOEX", 2), ("IMOEX", 3), ("IMOEX", 5), ("PENSION_ASSETS_ALL", 1)]:
        Indicator.objects.create(code=code, date=april(day), value=1)
    assert (days(ProblemType.INDICATORS), days(ProblemType.CURVE)) == ({"IMOEX": [4]}, {})

    CurveDay.objects.create(date=april(2), **FLAT_CURVE)
    assert days(ProblemType.CURVE) == {"MOEX": [1, 3, 4, 5]}


def test_terms_and_schedules():
    security("BARE", type="corporate_bond", issuer=None)
    security("NONE", type="corporate_bond", face=1000)
    torn = security("TORN", type="corporate_bond", face=1000)
    CashFlow.objects.create(security=torn, start=april(1), date=april(10), coupon=5)
    CashFlow.objects.create(security=torn, start=april(12), date=april(20), coupon=5, principal=900)

    assert [finding.text for finding in found(ProblemType.INCOMPLETE)] == ["Not given: issuer, face value."]
    assert [finding.subject for finding in found(ProblemType.SCHEDULE)] == ["NONE", "TORN", "TORN"]


def test_a_jump_is_suspect_until_the_right_split_is_recorded():
    share = security("TEN", {1: 1000, 4: 103, 5: 104})
    assert [(jump.days, jump.ratio) for jump in found(ProblemType.JUMP, first=4)] == [([april(4)], 10)]
    assert found(ProblemType.JUMP, first=5) == []

    split = Event.objects.create(type="split", security=share, date=april(5), value=10)
    assert [jump.days for jump in found(ProblemType.JUMP)] == [[april(4)], [april(5)]]

    split.date = april(3)
    split.save()
    assert found(ProblemType.JUMP) == []


@pytest.mark.parametrize(("fall", "ratio"), [("2.05", "2"), ("97", "100"), ("0.000205", "0.0002"), ("1.45", None)])
def test_the_likely_ratio(fall, ratio):
    assert likely_split(Decimal(fall)) == (ratio and Decimal(ratio))


def test_the_page_leads_to_recording_the_split(client, analyst):
    share = security("TEN", {1: 1000, 2: 103})
    client.force_login(analyst)

    page = client.get("/admin/market/quote/health/", {"first": "2024-04-01", "last": "2024-04-02"})
    [(_finding, mend)] = page.context["sections"][0]["rows"]

    initial = client.get(mend.url).context["adminform"].form.initial
    assert initial == {"type": "split", "security": str(share.pk), "date": "2024-04-02", "value": "10"}


def test_the_command():
    output = StringIO()
    call_command("health", "--from=2190-01-01", "--to=2190-01-31", "--json", stdout=output)

    assert [(each["kind"], each["subject"]) for each in json.loads(output.getvalue())["findings"]] == [
        ("calendar", "2190")
    ]
    with pytest.raises(CommandError, match="cannot end before"):
        call_command("health", "--from=2024-02-01", "--to=2024-01-31")


def test_a_crash_of_the_whole_market_is_no_split_but_a_split_during_it_is():
    for code, price in {"A": 55, "B": 62, "C": 70, "D": 75, "E": 80, "TEN": "7.2"}.items():
        security(code, {1: 100, 2: price})
    assert [(jump.subject, jump.ratio) for jump in found(ProblemType.JUMP)] == [("TEN", 10)]


def test_with_few_shares_the_index_tells_a_crash():
    security("LONE", {1: 100, 2: 55})
    assert [jump.ratio for jump in found(ProblemType.JUMP)] == [2]
    for day, level in (1, 3000), (2, 2000):
        Indicator.objects.create(code="IMOEX", date=april(day), value=level)
    assert found(ProblemType.JUMP) == []


def test_prices_without_any_bids_are_reported_for_shares_and_bonds_apart():
    share = security("SHARE", {1: 10, 2: 10, 3: 10})
    security("QUIET", {1: 10, 2: 10, 3: 10})
    security("BOND", {1: 99}, type="corporate_bond")
    share.quotes.exclude(date=april(2)).update(last_bid=9)
    assert [(each.text[:6], each.days) for each in found(ProblemType.BIDS)] == [
        ("Shares", [april(2)]),
        ("Bonds.", [april(1)]),
    ]


def test_bids_alone_leave_a_days_quotes_missing():
    share = security("SHARE", {1: 10})
    Quote.objects.create(security=share, date=april(2), last_bid=9, last_offer=11)
    assert days(ProblemType.QUOTES, last=2) == {"MOEX": [2]}


def test_figures_dated_in_the_future_are_reported_in_any_period():
    later = date(2190, 1, 4)
    quote = Quote.objects.create(security=security("SHARE"), date=later, close=10)
    CurveDay.objects.create(date=later, **FLAT_CURVE)
    assert days(ProblemType.FUTURE) == {"SHARE": [4], "MOEX": [4]}
    Quote.objects.filter(pk=quote.pk).update(close=None)
    assert days(ProblemType.FUTURE) == {"MOEX": [4]}
