"""A regular base reaches the extraordinary bases after it, and each base follows the right one."""

from datetime import date
from decimal import Decimal

import pytest

from approvals import services as workflow
from approvals.models import Alert
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import PROPOSAL_TYPES, type_of
from core.admin import admin_url
from core.validation.errors import Refused
from indices import verification
from indices.models import Base
from indices.public import disclosed
from indices.selectors import inputs
from indices.selectors.review_calendar import slot_of, unopened_slots
from indices.selectors.reviews import why_too_early
from indices.services import changes, discrepancies, restatements, review_dates, reviews, values
from market.models import Event, Listing
from tests.indices import ledger
from tests.indices.reviewing import JUNE, old_base, proposed, recommended
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

APPROVE = workflow.DecisionData(Verdict.APPROVE)
SHARES = {f"S{n:02}" for n in range(12)}
OUT = date(2025, 6, 24)


@once_for_the_module
def market():
    ledger.market()
    old_base("EPSI", sorted(SHARES))


@pytest.fixture
def approve(analyst, members, approver):
    def approve(subject):
        workflow.decide(recommended(subject, analyst, members), approver, APPROVE)
        subject.proposal.refresh_from_db()
        return subject

    return approve


def exclusion(analyst, code, day):
    return changes.enter(analyst, happening="decided_exclusion", security=ledger.security(code), date=day, reason="Why")


def correction_without(code, review, analyst):
    Listing.objects.filter(security__code=code).update(level="2")
    return reviews.calculate(workflow.correct(review.proposal, analyst, "A wrong level").basereview, analyst)


def out_on(day):
    return SHARES - {each.code for each in inputs.bases_of([ledger.index()])["EPSI"].latest(day).value.members}


@pytest.mark.sweep
def test_a_correction_reaches_the_later_bases_of_published_days(approve, analyst, client):
    review = approve(proposed("EPSI", analyst))
    approve(exclusion(analyst, "S05", OUT))
    approve(changes.enter(analyst, happening="new_factors", index=review.index, date=date(2025, 6, 26), reason="Why"))
    values.run_daily(ledger.LAST_QUOTED)

    correction = correction_without("S11", review, analyst)
    client.force_login(analyst)
    shown = client.get(admin_url(correction)).context["later_bases"]
    approve(correction)

    assert [(row.first_day.day, row.excluded, row.loses) for row in shown] == [
        (24, ["S05"], ["S11"]),
        (26, ["S05"], ["S11"]),
    ]
    assert [out_on(day) for day in (ledger.FIRST_DAY, OUT, ledger.LAST_QUOTED)] == [{"S11"}, *[{"S05", "S11"}] * 2]
    assert list(verification.bases()) == []


@pytest.mark.sweep
def test_a_correction_does_not_bring_back_a_share_that_left_before_the_first_day(approve, analyst):
    review = approve(proposed("EPSI", analyst))
    approve(exclusion(analyst, "S05", date(2025, 6, 18)))

    approve(correction_without("S11", review, analyst))
    workflow.disclose_due()

    assert out_on(ledger.FIRST_DAY) == {"S05", "S11"}
    latest = disclosed.bases("EPSI")[0]
    assert (latest.occasion, latest.added, latest.removed) == ("regular", [], ["S11"])


@pytest.mark.sweep
def test_a_change_approved_after_a_correction_was_submitted_sends_it_back(approve, analyst, members, approver):
    submission = recommended(correction_without("S11", approve(proposed("EPSI", analyst)), analyst), analyst, members)
    approve(exclusion(analyst, "S05", OUT))

    with pytest.raises(Refused, match="different bases"):
        workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, knows_facts_changed=True))


def test_a_correction_keeps_its_reviews_dates(approve, analyst):
    review = approve(proposed("EPSI", analyst))
    correction_without("S11", review, analyst)
    days = {"cutoff": review.cutoff, "weighting_day": review.weighting_day, "announce_by": review.announce_by}

    assert not slot_of(review.index, JUNE).is_movable
    with pytest.raises(Refused, match="keeps its dates"):
        review_dates.decide_dates([review.index], JUNE, analyst, **days, first_day=OUT, reason="Why")


@pytest.mark.sweep
def test_no_base_is_made_from_the_old_one_while_a_review_is_awaited(approve, analyst):
    Event.objects.create(type="exclusion", security=ledger.security("S05"), date=OUT)
    approve(exclusion(analyst, "S06", date(2025, 6, 26)))
    values.run_daily(ledger.LAST_QUOTED)
    assert not Base.objects.filter(occasion=Base.Occasion.EXTRAORDINARY).exists()

    approve(proposed("EPSI", analyst))
    workflow.disclose_due()

    assert [(each.first_day.day, each.removed) for each in disclosed.bases("EPSI")[:2]] == [
        (26, ["S06"]),
        (24, ["S05"]),
    ]


def test_a_catch_up_asks_for_the_review_that_is_needed_next(approve, analyst):
    values.run_daily(ledger.LAST_QUOTED)
    (notice,) = PROPOSAL_TYPES[reviews.PROPOSAL_TYPE].notices(analyst)
    assert "June 2025" in notice.text

    june = proposed("EPSI", analyst)
    september = type(june)(index=june.index, month=date(2025, 9, 1), proposal=june.proposal, pk=0)
    assert unopened_slots(date(2026, 1, 15)) == []
    assert "June 2025" in why_too_early([september])[september]

    approve(june)
    assert [slot.month for slot in unopened_slots(date(2026, 1, 15))] == [september.month]
    assert why_too_early([september]) == {}


def test_no_factors_are_ordered_for_the_old_base_while_a_review_is_awaited(approve, analyst):
    values.run_daily(ledger.LAST_QUOTED)
    order = changes.enter(analyst, happening="new_factors", index=ledger.index(), date=OUT, reason="Why")

    with pytest.raises(Refused, match="no base has been approved"):
        workflow.submit(order.proposal, analyst)


@pytest.mark.sweep
def test_a_split_entered_after_a_review_counted_the_shares_asks_for_its_correction(approve, analyst):
    review = approve(proposed("EPSI", analyst))
    values.run_daily(ledger.LAST_QUOTED)
    alerts = Alert.objects.open().filter(topic="base_miscounted")
    for code, day in (("S03", ledger.WEIGHTING_DAY), ("S04", ledger.OPENING)):  # the second comes after the count
        Event.objects.create(type="split", security=ledger.security(code), date=day, value=Decimal("1.25"))
    restatement = restatements.propose(analyst, ledger.WEIGHTING_DAY, "A late split").proposal

    def warnings():
        discrepancies.check()
        return [each for each in type_of(restatement).warnings(restatement) if "Correct its review" in each]

    (warning,) = warnings()
    assert "has 1,000 of S03, but today's data give 1,250" in warning
    assert alerts.get().note.figures == {"old": 1000, "new": 1250}

    approve(reviews.calculate(workflow.correct(review.proposal, analyst, "A late split").basereview, analyst))

    assert warnings() == []
    assert not alerts.exists()
