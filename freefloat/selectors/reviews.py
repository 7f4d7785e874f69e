"""Finds the review that is due, and the securities that a review lacks."""

from datetime import date

from approvals.models.enums import Status
from freefloat.models import Methodology, Review
from freefloat.selectors.inputs import scope_notes
from freefloat.selectors.methodologies import version_for
from market.engine.enums import SHARE_TYPES, SecurityType
from market.models import Security
from market.selectors.inputs import load_calendar


def due_review_date(methodology: Methodology, day: date) -> date:
    """Return the last review date if its review is unopened and can still be approved in time, or else the next."""
    timetable = version_for(methodology, day).timetable()
    upcoming, calendar = timetable.next_review_date(day), load_calendar()
    passed = [each for each in timetable.review_dates(max(day.year - 1, date.min.year), day.year) if each < day]
    for last in passed[-1:]:
        in_time = timetable.approve_regular.after(last, calendar) >= day
        if in_time and not methodology.reviews.filter(review_date=last).exists():
            return last
    return upcoming


def missing_securities(review: Review) -> list[Security]:
    """Return the securities that a review should cover and does not."""
    covered = review.assessments.exclude(proposal__status=Status.REJECTED).values("security")
    uncovered = Security.objects.exclude(pk__in=covered).select_related("issuer")
    if not review.is_regular:
        return list(uncovered.filter(pk__in=review.assessments.values("security")))
    version = version_for(review.methodology, review.date)
    equities = uncovered.filter(type__in=[*SHARE_TYPES, SecurityType.RECEIPT])
    return [
        security for security, note in scope_notes(version, review.date, equities, regular=True).items() if not note
    ]
