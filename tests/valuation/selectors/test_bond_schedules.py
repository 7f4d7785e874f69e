"""From the exchange's schedule to a fair value. BOND is discounted at 10%, and the key rate is 6.5%."""

import json
from datetime import timedelta

import pytest

from core.admin import admin_url
from market.models import CashFlow, Indicator, Security
from tests.market.replies import load_replies
from tests.market.schedules import YEARS, schedule
from tests.valuation.engine.facts import DAY, D
from tests.valuation.selectors.test_pricing import fairvalue, load, prices, yard  # noqa: F401
from valuation.selectors.fair_value import pricing
from valuation.selectors.fair_value.pricing import Pricing

pytestmark = pytest.mark.django_db

FLOATER = {
    "securities": ["code,name,issuer,type,coupon_index,coupon_margin", "BOND,Верфь,YARD,corporate_bond,KEY_RATE,2"]
}


@pytest.fixture(autouse=True)
def _no_schedule(yard):  # noqa: F811
    CashFlow.objects.all().delete()


def result():
    return Pricing(DAY).value(Security.objects.filter(code="BOND"))[0].result


def coupons():
    return [flow.coupon for flow in result().workings.projection.flows]


def test_an_early_redemption_replaces_the_maturity():
    load_replies(schedule())
    load_replies(schedule(YEARS[:2]))
    assert prices()["BOND"] == ("2.C", 1000)


@pytest.mark.parametrize(
    ("reply", "stop"),
    [
        (schedule(page=slice(0, 2)), "coupons_end_early"),
        (schedule(page=slice(2, 4)), "schedule_starts_late"),
        (schedule(page=slice(2, 4), repaid={}, offers=[YEARS[3]]), "schedule_starts_late"),
        (schedule(YEARS[:2], repaid={}, offers=[YEARS[3]]), "coupons_end_early"),
        (schedule(repaid={YEARS[3]: 900}), "principal_differs"),
        (schedule(repaid={YEARS[0]: 1000, YEARS[3]: 1000}), "principal_differs"),
    ],
    ids=range(6),
)
def test_a_schedule_that_is_not_whole_stops_only_its_own_bond(reply, stop):
    load_replies(reply)
    assert result().stop.code == stop
    assert prices()["SHARE"] == ("1.A", 120)


def test_an_unforeseen_error_stops_only_its_own_security(monkeypatch):
    real = pricing.fair_value
    monkeypatch.setattr(pricing, "fair_value", lambda facts, *rest: {}[0] if facts.is_bond else real(facts, *rest))
    assert result().stop.code == "valuation_failed"
    assert json.loads(fairvalue("--json", "BOND", "SHARE"))["securities"]["SHARE"]["type"] == "1.A"


@pytest.mark.parametrize("described_first", [True, False])
@pytest.mark.parametrize("rates", [["10|100", "10|100", "10|100.27"], ["|100", "|100", "|100.27"]])
def test_a_floaters_copied_coupons_are_projected_from_its_index(described_first, rates, time_machine):
    time_machine.move_to(DAY)
    if described_first:
        load(**FLOATER)
    load_replies(schedule(rates=rates))
    if not described_first:
        assert coupons() == [100, 100, D("100.27")]
        load(**FLOATER)
    assert coupons() == [100, 85, D("85.23")]


def test_a_new_rate_is_known_and_its_copy_is_not(time_machine):
    time_machine.move_to(DAY)
    load(**FLOATER)
    load_replies(schedule(rates=["10|100", "9|90", "9|90.25"]))
    assert coupons() == [100, 90, D("85.23")]


def test_a_rate_that_the_exchange_gave_later_does_not_reach_back(time_machine):
    time_machine.move_to(DAY)
    load(**FLOATER)
    load_replies(schedule(rates=["10|100", "|", "|"]))
    time_machine.move_to(DAY + timedelta(800))
    load_replies(schedule(rates=["10|100", "15|150", "21|210.58"]))
    assert coupons() == [100, 85, D("85.23")]


@pytest.mark.parametrize(("column", "entry", "coupon"), [("rate", 11, 110), ("announced", "2021-09-01", 100)])
def test_a_coupon_that_a_person_entered_as_announced_stays_known(column, entry, coupon):
    load(**FLOATER)
    load_replies(schedule())
    load(cashflows=[f"security,date,{column}", f"BOND,{YEARS[2]},{entry}"])
    assert coupons() == [100, coupon, D("85.23")]
    load_replies(schedule())
    assert coupons() == [100, coupon, D("85.23")]


@pytest.mark.parametrize(
    ("code", "ages", "is_warned"),
    [
        ("RUONIA", [14], False),
        ("RUONIA", [15], True),
        ("KEY_RATE", [60, 102], False),
        ("KEY_RATE", [61, 102], True),
        ("KEY_RATE", [15, 16], True),
    ],
)
def test_an_index_older_than_its_series_allows_is_warned_of(code, ages, is_warned):
    Indicator.objects.filter(code="KEY_RATE").delete()
    load(indicators=["date,code,value", *(f"{DAY - timedelta(age)},{code},6.5" for age in ages)])
    load(**{"securities": [line.replace("KEY_RATE", code) for line in FLOATER["securities"]]})
    load_replies(schedule())
    assert result().type == "2.C"
    assert [note.code for note in result().warnings] == ["old_series"] * is_warned


def test_a_floaters_page_marks_its_copied_coupons(client, analyst, time_machine):
    time_machine.move_to(DAY + timedelta(1))
    load(**FLOATER)
    load_replies(schedule())
    client.force_login(analyst)
    page = client.get(admin_url(Security.objects.get(code="BOND")))
    assert sorted(map(str, page.context["copied"])) == list(YEARS[2:])
