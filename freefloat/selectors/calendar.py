"""The calendar's dates of free float: regular reviews by their timetables, and the answers due from issuers."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.selectors.calendar import STEPS, CalendarEntry, Period
from approvals.selectors.summaries import Due
from core.models import User
from core.web.links import admin_url
from freefloat.engine.deadlines import Timetable
from freefloat.models import IssuerRequest, Methodology, MethodologyVersion, RequestStatus, Review
from freefloat.selectors.deadlines import in_use_since, review_key
from freefloat.selectors.requests.pending import request_key
from market.selectors.inputs import load_calendar


def review_dates(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield each regular review's date and, until it is opened, its terms. From then on its assessments have them."""
    if not (user.installation.offers(Review) and user.has_perm("freefloat.view_review")):
        return
    since, calendar = in_use_since(), load_calendar()
    opened = {(each.methodology_id, each.review_date): each for each in Review.objects.exclude(review_date=None)}
    for methodology in Methodology.objects.in_use().filter(pk__in=since):
        last_done = max([since[methodology.pk], *(day for pk, day in opened if day and pk == methodology.pk)])
        for day, timetable in _timetable(methodology, period):
            review = opened.get((methodology.pk, day))
            if not review and day <= last_done:
                continue
            key, url = review_key(methodology.pk, day), admin_url(review or Review)
            title = str(Review(methodology=methodology, date=day, review_date=day))
            yield CalendarEntry(key, day, title, url)
            if review:
                continue
            terms = {"approve": timetable.approve_regular}
            if timetable.disclose_regular_from_review:
                terms["disclose"] = timetable.disclose_regular
            for step, term in terms.items():
                yield CalendarEntry(f"{key}-{step}", term.after(day, calendar), STEPS[step] % {"subject": title}, url)


def _timetable(methodology: Methodology, period: Period) -> Iterator[tuple[date, Timetable]]:
    """Yield the review dates whose terms may reach into a period, each by the version in force on it."""
    replaced_on = date.max
    for version in MethodologyVersion.objects.filter(methodology=methodology).approved().latest_first():
        timetable, begins = version.timetable(), version.effective_from or date.min
        days = timetable.review_dates(period.first.year - 1, period.last.year)
        yield from ((day, timetable) for day in days if begins <= day < replaced_on)
        replaced_on = begins


def answers_due(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield the day by which each issuer is to answer its open request."""
    if user.installation.offers(IssuerRequest) and user.has_perm("freefloat.view_issuerrequest"):
        for request in IssuerRequest.objects.filter(status=RequestStatus.OPEN).select_related("issuer"):
            title = _("The issuer's answer is due: %(request)s") % {"request": request}
            due = Due(request.due_date, timezone.localdate())
            yield CalendarEntry(request_key(request), due.day, title, admin_url(request), due)
