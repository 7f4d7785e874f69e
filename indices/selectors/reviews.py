"""Calculates a regular review on today's data."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date

from django.db.models import F, Max, Q
from django.db.models.lookups import GreaterThan
from django.utils.translation import gettext as _

from approvals.models import Proposal
from core.db.functions import OctetLength
from core.db.reading import once_per_reading
from core.engine import documents
from core.engine.dates import Series
from core.engine.notes import CannotCalculate, Note
from core.presentation import formatting
from core.validation.errors import Refused
from indices.engine.candidates import Choice, review_facts
from indices.engine.market import Market
from indices.engine.reviews import OldBase, ReviewEvidence, old_base_on, review_evidence
from indices.engine.rules import Definition
from indices.models import Base, BaseReview, Value
from indices.models.reviews import month_name
from indices.selectors import inputs
from indices.selectors.later_bases import later_bases_of
from indices.selectors.review_calendar import AwaitedReviews, ReviewSlot, slot_of
from market.engine.enums import EventType
from market.models import Event

LARGE = 400_000  # bytes of a document, in which a candidate takes about a thousand


def choices_of(review: BaseReview) -> dict[str, Choice]:
    """Return the exchange's decisions in a review, by the security's code."""
    rows = review.choices.values_list("security__code", "include", "reason")
    return {code: Choice(include, reason) for code, include, reason in rows}


def fresh_evidence(review: BaseReview, slot: ReviewSlot, choices: Mapping[str, Choice]) -> ReviewEvidence | Note:
    """Return a review's evidence on today's data, or the reason that not even the tests can be run."""
    days, rules = slot.days, slot.version.rules()
    definition = Definition(slot.index.code, Series.of([(date.min, rules)]))
    market = inputs.market_of_candidates([definition], days.cutoff, days.weighting_day)
    old = _old_base(slot, definition, market)
    try:
        facts = review_facts(market, slot.index.code, rules, days, also=old.codes if old else ())
    except CannotCalculate as problem:
        return problem.note
    defaulted = issuers_in_default(review) if slot.version.bars_defaults else ()
    candidates = tuple(
        replace(each, in_default=True) if each.issuer in defaulted else each for each in facts.candidates
    )
    evidence = review_evidence(replace(facts, candidates=candidates, choices=choices), rules, old, slot.dates_reason)
    base = evidence.outcome.base
    return replace(evidence, later=later_bases_of(review, base)) if base else evidence


def is_large(proposal: Proposal) -> bool:
    """Say whether a proposal's review has too many candidates to be calculated again while a page waits."""
    return BaseReview.objects.filter(GreaterThan(OctetLength("document"), LARGE), proposal=proposal).exists()


@once_per_reading
def is_outdated(review: BaseReview) -> bool:
    """Say whether today's data would give another result than the stored one."""
    try:
        slot = slot_of(review.index, review.month)
    except Refused:
        return True
    fresh = fresh_evidence(review, slot, choices_of(review))
    if isinstance(fresh, Note):
        return fresh != review.problem_note()
    if fresh.later and (stored := review.evidence()):
        return not fresh.decides_the_same(stored)
    return documents.dumps(fresh) != review.document


def issuers_in_default(review: BaseReview) -> Collection[str]:
    """Return the issuers in default on the day of approval, which until then is today.

    A correction keeps the day of the base that it corrects.
    """
    first = review.proposal
    while first.corrects:
        first = first.corrects
    day = first.approved_on or first.today()
    begun = Event.objects.filter(Q(until=None) | Q(until__gt=day), type=EventType.DEFAULT, date__lte=day)
    return set(begun.values_list("entity__code", flat=True))


def why_too_late(reviews: Collection[BaseReview]) -> dict[BaseReview, str]:
    """Return the refusal for each review that would start under published values.

    Only a correction may reach back under published values. An opening value is given, not calculated.
    """
    calculated = Value.objects.filter(index__in={each.index_id for each in reviews}, date__gt=F("index__opening_date"))
    last_days = dict(calculated.values_list("index").annotate(Max("date")))
    message = _(
        "Values of %(index)s from %(date)s are already published. Decide on a later first day, "
        "or correct the approved base instead."
    )
    return {
        each: message % {"index": each.index.code, "date": formatting.day(each.first_day)}
        for each in reviews
        if not each.proposal.corrects_id and each.first_day <= last_days.get(each.index_id, date.min)
    }


def why_too_early(reviews: Collection[BaseReview]) -> dict[BaseReview, str]:
    """Return the refusal for each review that would follow the wrong base, because an earlier review has none yet."""
    awaited = AwaitedReviews()
    message = _("The review before this one has no base yet: %(index)s, %(month)s. Approve that one first.")
    return {
        each: message % {"index": each.index.code, "month": month_name(slot.month)}
        for each in reviews
        if not each.proposal.corrects_id and (slot := awaited.before(each.index_id, each.month))
    }


def _old_base(slot: ReviewSlot, definition: Definition, market: Market) -> OldBase | None:
    earlier = Base.objects.filter(index=slot.index, first_day__lt=slot.days.first_day)
    if slot.review and slot.review.proposal.corrects_id:  # its first day may have been moved past the corrected one
        earlier = earlier.exclude(proposal=slot.review.proposal.corrects_id)
    if not (stored := list(earlier.standing())[-1:]):
        return None
    (base,), day = inputs.engine_bases(stored).values(), slot.days.weighting_day
    if any(member.code not in market.papers for member in base.members):  # one of them is not even a candidate
        market = inputs.market_of_bases([base], [definition], day, day)
    return old_base_on(day, base, market, definition.on(day))
