"""Failed debtors, short payments and record dates in the database, and NAVs struck before they were so treated."""

from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import pytest

from approvals import services as workflow
from approvals.selectors.proposal_types import facts_have_changed
from core.admin import admin_url
from core.evidence.verification import check
from core.models import Job
from market.models import CashFlow, Entity, Security
from tests.api import Api
from tests.market import replies
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, work_off
from tests.valuation.fund import COUPON, DAY, FIRST, LAST, NEXT, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.engine.nav.editions import Edition
from valuation.models import ExpertInput, Input, NavDiscrepancy, Portfolio, StoredOpening
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav import corrections, navs

pytestmark = pytest.mark.django_db

FEBRUARY = date(2024, 2, 28)
LOAN = {"counterparty": "BANK", "rate": 10, "due": date(2025, 3, 14)}


@once_for_the_module
def fund():
    load_fund()


def strike(code, day):
    (nav,) = navs.strike_day(day, None, [Portfolio.objects.get(code=code)])
    return nav


def values(code, day):
    return {line.key: line.value for line in struck(code, day).result.lines}


def fail(kind, day):
    load(events=f"type,entity,date\n{kind},BANK,{day}")


def lend(code, kind="deposit", **terms):
    operate(code, FIRST, "contribution", 100_000)
    operate(code, FIRST, kind, 100_000, id="L", **LOAN | terms)


@contextmanager
def before_the_upgrade():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("valuation.selectors.ledgers.books.CURRENT", Edition.FIRST)
        patch.setattr("valuation.selectors.ledgers.fingerprints.REVISION", 0)
        for module in ("services.nav.corrections", "services.freshness", "selectors.freshness"):
            patch.setattr(f"valuation.{module}.CURRENT", Edition.FIRST)
        yield


def test_a_share_to_recover_counts_once_a_second_person_approves_it(client, analyst, approver):
    lend("OWN", rate=0)
    fail("bankrupt", DAY)
    client.force_login(analyst)
    typed = {
        "entity": Entity.objects.get(code="BANK").pk,
        "value": "40",
        "date": DAY,
        "reason": "The receiver's report",
    }
    url = admin_url(ExpertInput, "add", input=Input.RECOVERY)
    assert "No more than 100 percent" in client.post(url, typed | {"value": "140"}).text
    submission = workflow.submit(client.post(url, typed, follow=True).context["object"].proposal, analyst)
    assert values("OWN", DAY) == {"operation:L": 0}

    workflow.decide(submission, approver, workflow.DecisionData("approve"))

    assert [values("OWN", day)["operation:L"] for day in (COUPON, DAY)] == [100_000, 40_000]


def test_a_repo_keeps_the_fair_value_of_collateral_that_the_fund_does_not_hold():
    lend("OWN", "repo_lend", security="SHARE", quantity=300)
    fail("liquidated", DAY)
    nav = strike("OWN", NEXT)
    assert (nav.value, list(nav.valuations)) == (60_000, ["SHARE"])
    assert check(nav.document).problems == []


def test_a_deposit_at_fair_value_keeps_that_of_the_day_that_its_bank_failed():
    lend("OWN", measure="fair_value", rate=20)
    then = values("OWN", DAY)
    fail("licence_revoked", DAY)
    assert values("OWN", date(2024, 3, 28)) == then
    assert values("OWN", date(2024, 3, 29)) == {"operation:L": 0}


def test_a_short_payment_impairs_no_fair_value_and_an_unpaid_dividend_in_dollars_does():
    def impaired(code):
        security = Security.objects.select_related("issuer").get(code=code)
        return [bool(Pricing(LAST, only).spells[security.issuer_id]) for only in (None, [security])]

    invest("NORTH")
    operate("NORTH", COUPON, "income", "4999.01", security="BOND")
    load(events=f"type,security,date,value,currency\ndividend,SHARE,{FIRST},0.5,USD")
    assert (impaired("BOND"), impaired("SHARE")) == ([False, False], [True, True])

    operate("NORTH", FEBRUARY, "income", 44_000, security="SHARE", counter_amount=500, counter_currency="USD")
    assert impaired("SHARE") == [False, False]


def test_a_record_date_in_the_month_before_reaches_a_stored_opening(analyst):
    invest("NORTH")
    for code, kind in (("NORTH", "delivery_out"), ("SOUTH", "delivery_in")):
        operate(code, date(2024, 2, 29), kind, 100_000, security="BOND", quantity=100)

    def coupons():
        found = [strike(code, DAY).evidence.result.lines for code in ("NORTH", "SOUTH")]
        return [sum(line.value for line in lines if line.item == "coupon") for lines in found]

    assert coupons() == [0, 5000]
    assert StoredOpening.objects.count() == 2
    load(cashflows=f"security,date,record_date\nBOND,{COUPON},{FEBRUARY}")
    assert coupons() == coupons() == [5000, 0]

    row = CashFlow.objects.get(date=COUPON)
    assert "cannot be after" in str(
        Api(analyst).patch(f"cashflows/{row.pk}", expect=400, record_date=DAY, change_reason="Typo")
    )


def test_the_exchange_gives_record_dates_unless_they_are_outside_the_period():
    rows = f"BOND | {COUPON} | 2023-08-25 | 2024-03-06 | 50\nBOND | 2024-09-28 | {COUPON} | 2024-10-28 | 50"
    report = replies.load_replies(
        replies.compact(coupons=f"secid | coupondate | startdate | recorddate | value\n{rows}")
    )
    assert "outside its coupon's period" in str(report.warnings)
    assert [each.record_date for each in CashFlow.objects.order_by("date")] == [date(2024, 3, 6), None]


def test_an_upgrade_alone_brings_the_navs_that_it_changes_under_late_corrections(accountant, approver):
    lend("OWN")
    fail("bankrupt", FEBRUARY)
    operate("SOUTH", FIRST, "contribution", 500)
    # No fact has changed since the last check, and the first NAV is too old to be checked as a matter of course.
    with before_the_upgrade():
        old = [strike("OWN", FEBRUARY), strike("SOUTH", FEBRUARY), strike("SOUTH", LAST)]
        decide(old, accountant, approver)
        corrections.check_when_due(LAST)
        work_off()
        assert not NavDiscrepancy.objects.exists()

    corrections.check_when_due(LAST)
    work_off()

    assert [(each.nav_id, each.value) for each in NavDiscrepancy.objects.all()] == [(old[0].pk, 0)]
    assert (old[0].value > 100_000, check(old[0].document).problems) == (True, [])
    assert not Job.objects.exclude(status=Job.Status.DONE).exists()


def test_a_waiting_nav_has_changed_facts_only_if_the_upgrade_changes_its_figures(accountant):
    lend("OWN")
    operate("SOUTH", FIRST, "claim", 500, counterparty="BANK")
    fail("licence_revoked", COUPON)
    with before_the_upgrade():
        waiting = [workflow.submit(strike(code, DAY).proposal, accountant) for code in ("OWN", "SOUTH")]

    assert [facts_have_changed(each) for each in waiting] == [True, False]
    assert struck("SOUTH").result.lines[0].owed == Decimal(500)
