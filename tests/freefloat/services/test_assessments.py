from datetime import date
from decimal import Decimal

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import type_of
from core.validation.errors import NotAllowed, Refused
from freefloat.engine.facts import Decision
from freefloat.models import Suggestion
from freefloat.selectors.assessments import previous_value, value_compared_with
from freefloat.selectors.reviews import due_review_date, missing_securities
from freefloat.services import assessments, reviews, suggestions
from market.models import Listing, Security
from tests.freefloat import ledger

JUNE, JULY, SEPTEMBER = ledger.REGISTER_DAY, date(2025, 7, 31), date(2025, 9, 30)


@pytest.fixture
def alfa(db):
    security = ledger.share()
    ledger.register(security, {"FOUNDER": 600})
    return security


def regular(analyst, review_date=JUNE, day=JUNE):
    return reviews.open_regular(ledger.methodology(), review_date, day, analyst)[0]


def test_a_first_assessment_is_opened_once_and_only_in_scope(alfa, analyst):
    ledger.calculated(alfa, analyst)
    with pytest.raises(Refused, match="already under way"):
        ledger.calculated(alfa, analyst)
    with pytest.raises(Refused, match="listing level"):
        ledger.calculated(ledger.share("THIRD", level="3"), analyst)
    with pytest.raises(Refused, match="future"):
        ledger.calculated(alfa, analyst, "spb", date(2999, 1, 1))


def test_a_receipt_takes_the_coefficient_of_its_shares(alfa, analyst):
    receipt = Security.objects.create(code="ALFA-DR", name="DR", issuer=alfa.issuer, type="receipt", represents=alfa)
    Listing.objects.create(security=receipt, valid_from=ledger.LONG_AGO, level="2")

    assert ledger.calculated(receipt, analyst).figure == Decimal("0.4")


def test_only_a_holder_open_to_judgement_is_judged(alfa, analyst):
    with pytest.raises(Refused, match="Founder is not open to judgement"):
        assessments.judge(ledger.calculated(alfa, analyst), analyst, {"FOUNDER": Decision(Decimal(1), "A hunch")})


def test_the_old_value_is_kept_within_two_points_and_not_beyond(alfa, analyst, approver):
    ledger.approved(alfa, analyst, approver)
    ledger.register(alfa, {"FOUNDER": 620}, JULY)
    kept = ledger.approved(alfa, analyst, approver, day=JULY, verdict=Verdict.KEEP).coefficient
    assert (kept.value, kept.calculated, kept.kept) == (Decimal("0.4"), Decimal("0.38"), True)

    ledger.register(alfa, {"FOUNDER": 621}, SEPTEMBER)
    with pytest.raises(Refused, match="old value"):
        ledger.approved(alfa, analyst, approver, day=SEPTEMBER, verdict=Verdict.KEEP)


def test_each_assessment_looks_back_from_its_own_place(alfa, analyst, approver):
    first = ledger.approved(alfa, analyst, approver)
    waiting = ledger.submitted(alfa, analyst)
    ledger.register(alfa, {"FOUNDER": 700}, JULY)
    second, third = (ledger.approved(alfa, analyst, approver, day=JULY) for _ in range(2))
    correction = type_of(second.proposal).correct(second, analyst, "A typing error")

    assert previous_value(first) is None
    assert previous_value(second) == previous_value(correction) == first.coefficient
    assert previous_value(waiting) == third.coefficient
    assert value_compared_with(waiting, waiting.calculation.evidence()) == first.coefficient


def test_a_regular_review_covers_listed_securities_and_finds_those_left_out(alfa, analyst):
    ledger.share("APPLICANT", level="applicant")
    ledger.share("THIRD", level="3")
    review = regular(analyst)
    assert (review.assessments.get().security, missing_securities(review)) == (alfa, [])

    workflow.abandon(review.assessments.get().proposal, analyst, "Opened too early")
    late = ledger.share("LATE", level="2")
    assert missing_securities(review) == [alfa, late]
    reviews.add_missing(review, analyst)
    assert missing_securities(review) == []


def test_a_regular_review_keeps_to_its_period(alfa, analyst):
    with pytest.raises(Refused, match="review dates are"):
        regular(analyst, date(2025, 6, 29))
    with pytest.raises(Refused, match="after the previous review date"):
        regular(analyst, day=date(2025, 3, 31))
    review = regular(analyst, day=date(2025, 4, 1))
    with pytest.raises(Refused, match="already open"):
        regular(analyst)
    with pytest.raises(Refused, match="after the previous review date"):
        assessments.redate(review.assessments.get(), analyst, date(2025, 3, 31))


@pytest.mark.parametrize(
    ("code", "day", "due"),
    [
        ("petersburg", JUNE, JUNE),
        ("petersburg", date(2025, 7, 1), SEPTEMBER),
        ("eastern", date(2025, 7, 14), JUNE),
        ("eastern", date(2025, 7, 15), SEPTEMBER),
    ],
)
def test_a_review_is_due_until_its_day_for_approval(db, code, day, due):
    assert due_review_date(ledger.methodology(code), day) == due


@pytest.mark.parametrize(
    ("trigger", "approve_by", "refusal"), [(" ", None, "prompted"), ("A sale", date(2025, 6, 29), "cannot come before")]
)
def test_an_extraordinary_review_needs_news_and_a_possible_deadline(alfa, analyst, trigger, approve_by, refusal):
    with pytest.raises(Refused, match=refusal):
        reviews.open_extraordinary(ledger.methodology(), [alfa], JUNE, trigger, analyst, approve_by)


@pytest.mark.parametrize(("founder", "suggested"), [(620, []), (621, [Decimal("0.379")])])
def test_only_a_significant_move_suggests_a_review(alfa, analyst, approver, founder, suggested):
    ledger.approved(alfa, analyst, approver)

    assert [each.value for each in suggestions.suggest(ledger.register(alfa, {"FOUNDER": founder}, JULY))] == suggested


def test_a_suggestion_is_dealt_with_once_and_stays_dismissed(alfa, analyst, approver):
    ledger.approved(alfa, analyst, approver)
    july = ledger.register(alfa, {"FOUNDER": 700}, JULY)
    (suggestion,) = suggestions.suggest(july)

    with pytest.raises(NotAllowed):
        suggestions.dismiss(suggestion, approver, "Not mine to say")
    suggestions.dismiss(suggestion, analyst, "The regular review is next week")
    suggestions.suggest(july)

    assert not Suggestion.objects.waiting().exists()
    with pytest.raises(Refused, match="already been dealt with"):
        suggestions.take_up(suggestion, analyst)


def test_a_mended_register_takes_its_suggestion_back(alfa, analyst, approver):
    ledger.approved(alfa, analyst, approver)
    july = ledger.register(alfa, {"FOUNDER": 60}, JULY)
    assert suggestions.suggest(july)

    july.holdings.update(shares=600)
    suggestions.suggest(july)

    assert not Suggestion.objects.exists()
