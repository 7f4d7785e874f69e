"""The deadlines of assessments, and of the work that should have begun."""

from collections.abc import Hashable, Iterator, Sequence
from datetime import date, timedelta
from typing import Any
from urllib.parse import urlencode

from django.db.models import Exists, Max, Min, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Proposal
from approvals.models.enums import Status
from approvals.selectors.proposal_types import Deadlines, Notice, Round
from core.db import lookups
from core.presentation import formatting
from freefloat.engine.deadlines import DisclosureWindow, ListingRecord, awaited_admission, disclosure_window
from freefloat.models import Assessment, Coefficient, MethodologyVersion, Occasion, Retirement, Review, Suggestion
from freefloat.selectors.inputs import listing_histories, scope_notes
from freefloat.selectors.methodologies import versions_in_use
from freefloat.selectors.order import stale_values
from freefloat.selectors.unfinished_reviews import unfinished_reviews
from market.engine.calendar import Calendar
from market.engine.enums import ListingLevel
from market.models import Listing, Security
from market.selectors.inputs import load_calendar

REVIEW_NOTICE = timedelta(days=30)


def assessment_deadlines(proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
    """Return the deadlines of each assessment, by its proposal's id.

    Those that await their first decision in one review have the same, so one of them is read for all.
    """
    first: dict[Hashable, int] = {}
    alike: dict[int, int] = {}
    columns = ("proposal", "proposal__approved_on", "proposal__corrects", "review", "version", "occasion")
    rows = Assessment.objects.filter(proposal__in=_ids_of(proposals)).values_list(*columns)
    for pk, approved_on, corrects, review, *terms in rows:
        alike[pk] = first.setdefault((review, *terms), pk) if review and not (approved_on or corrects) else pk
    related = ("version", "review", "proposal__corrects__disclosure")
    read = list(Assessment.objects.filter(proposal__in=set(alike.values())).select_related(*related))
    calendar, admissions = load_calendar(), listing_histories({each.security_id for each in read})
    found = {each.proposal_id: _deadlines(each, calendar, admissions[each.security_id]) for each in read}
    return {pk: found[model] for pk, model in alike.items()}


def review_key(methodology_id: int, review_date: date) -> str:
    """Return what the calendar knows a regular review by, both before it is opened and after."""
    return f"free-float-review-{methodology_id}-{review_date}"


def assessment_rounds(proposals: Sequence[Proposal]) -> dict[int, Round]:
    """Return the review of each assessment that is part of one, by its proposal's id. A correction stands alone."""
    assessments = Assessment.objects.filter(
        proposal__in=_ids_of(proposals), proposal__corrects=None, review__isnull=False
    )
    reviews = dict(assessments.values_list("proposal", "review"))
    rounds = {}
    for review in Review.objects.filter(pk__in=set(reviews.values())).select_related("methodology"):
        key = review_key(review.methodology_id, review.review_date) if review.review_date else f"review-{review.pk}"
        rounds[review.pk] = Round(key, str(review), reverse("admin:freefloat_review_change", args=[review.pk]))
    return {pk: rounds[review] for pk, review in reviews.items()}


def _ids_of(proposals: Sequence[Proposal]) -> Any:
    return lookups.among([each.pk for each in proposals])


def _deadlines(assessment: Assessment, calendar: Calendar, admissions: list[ListingRecord]) -> Deadlines:
    proposal, timetable = assessment.proposal, assessment.version.timetable()
    # Once the public has seen a wrong value, its correction is news rather than a part of the review.
    is_news = hasattr(proposal.corrects, "disclosure")
    review_date = assessment.review.review_date if assessment.review and not is_news else None
    approve_by = None if proposal.corrects else _approve_by(assessment, calendar, admissions)
    if proposal.approved_on:
        window = disclosure_window(timetable, calendar, proposal.approved_on, review_date, admissions)
    elif review_date and timetable.disclose_regular_from_review:
        window = DisclosureWindow(due=timetable.disclose_regular.after(review_date, calendar))
    else:
        window = DisclosureWindow()
    disclose_by = None if assessment.occasion == Occasion.IMPORTED else window.due
    guessed = assessment.version.counts_working_days and any(
        day and not calendar.knows(day.year) for day in (approve_by, disclose_by)
    )
    return Deadlines(approve_by, window.opens, disclose_by, window.embargoed, calendar_unknown=guessed)


def _approve_by(assessment: Assessment, calendar: Calendar, admissions: list[ListingRecord]) -> date | None:
    if assessment.review is None:
        admission = awaited_admission(admissions, assessment.date)
        return admission.decision_day if admission and assessment.occasion == Occasion.FIRST else None
    if assessment.review.review_date is None:
        return assessment.review.approve_by
    return assessment.version.timetable().approve_regular.after(assessment.review.review_date, calendar)


def unopened_work() -> Iterator[Notice]:
    """Yield a notice of each review or assessment that should be opened.

    Only methodologies that have an approved value, and are not retired, ask for a review.
    """
    today = timezone.localdate()
    since = in_use_since()
    versions = versions_in_use(today).filter(methodology__in=since)
    for version in versions.select_related("methodology"):
        yield from _unopened_review(version, since[version.methodology_id], today)
        yield from _unassessed_applicants(version, today)
    yield from unfinished_reviews(today)
    yield from stale_values()
    if waiting := Suggestion.objects.waiting().count():
        text = _("New registers suggest an extraordinary review: %(count)s") % {"count": waiting}
        yield Notice(text, reverse("admin:freefloat_suggestion_changelist"))


def in_use_since() -> dict[int, date]:
    """Return the day after which each methodology that has an approved value owes its reviews, by id."""
    since = dict(Coefficient.objects.values_list("methodology").annotate(Min("approved_on")))
    # Values that were approved elsewhere stand for the reviews up to their day.
    imported = Coefficient.objects.filter(assessment__occasion=Occasion.IMPORTED)
    since.update(imported.values_list("methodology").annotate(Max("approved_on")))
    # One that was brought back owes nothing for the time when it was retired.
    restored = Retirement.objects.filter(restores=True, methodology__in=since, proposal__approved_on__isnull=False)
    for methodology, day in restored.values_list("methodology", "proposal__approved_on"):
        since[methodology] = max(since[methodology], day)
    return since


def _unopened_review(version: MethodologyVersion, since: date, today: date) -> Iterator[Notice]:
    timetable = version.timetable()
    opened = Review.objects.filter(methodology=version.methodology).values_list("review_date", flat=True)
    near = [day for day in timetable.review_dates(today.year - 1, today.year + 1) if day - REVIEW_NOTICE <= today]
    last_done = max([since, *filter(None, opened)])
    for review_date in near[-2:]:
        if review_date > last_done:
            details = {"date": formatting.day(review_date), "methodology": version.methodology}
            query = urlencode({"methodology": version.methodology_id, "review_date": str(review_date)})
            yield Notice(
                _("Open the regular review of %(date)s: %(methodology)s") % details,
                f"{reverse('admin:freefloat_review_add')}?{query}",
                timetable.approve_regular.after(review_date, load_calendar()),
                key=f"{review_key(version.methodology_id, review_date)}-approve",
            )


def _unassessed_applicants(version: MethodologyVersion, today: date) -> Iterator[Notice]:
    if not version.covers_applicants:
        return
    later = Listing.objects.filter(security=OuterRef("security"), valid_from__gt=OuterRef("valid_from"))
    in_force = Listing.objects.filter(~Exists(later.filter(valid_from__lte=today)), valid_from__lte=today)
    applying = list(
        in_force.filter(~Q(applying_for="") | Q(level=ListingLevel.APPLICANT)).values_list("security", flat=True)
    )
    assessed = Assessment.objects.filter(version__methodology=version.methodology).exclude(
        proposal__status=Status.REJECTED
    )
    waiting = Security.objects.filter(pk__in=applying).exclude(pk__in=assessed.values("security"))
    admissions = listing_histories(applying)
    for security, out_of_scope in scope_notes(version, today, waiting.select_related("issuer")).items():
        if not out_of_scope:
            admission = awaited_admission(admissions[security.pk], today)
            query = urlencode({"methodology": version.methodology_id, "security": security.pk})
            yield Notice(
                _("Assess the applicant %(security)s: %(methodology)s")
                % {"security": security.code, "methodology": version.methodology},
                f"{reverse('admin:freefloat_assessment_add')}?{query}",
                admission.decision_day if admission else None,
            )
