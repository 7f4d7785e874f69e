"""The calendar's dates of a fund: NAV dates, the last days of inputs and appraisals, and the days to cure breaches."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.selectors.calendar import CalendarEntry, Period
from approvals.selectors.proposal_types import proposals_seen_by
from approvals.selectors.summaries import Due
from core.models import User
from core.web.links import admin_url
from market.engine.calendar import ONE_DAY, days_between
from market.selectors.inputs import trading_calendar
from valuation.engine.nav.days import is_nav_day
from valuation.models import Appraisal, Breach, ExpertInput, Nav, Portfolio
from valuation.selectors.control.breaches import breaches_seen_by, cure_key, cure_title
from valuation.selectors.fair_value.validity import conversion_last_days, lapsing, validities
from valuation.selectors.nav.schedule import first_operations


def nav_dates(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield every NAV date for those who strike NAV, and each month's last for its other readers."""
    if not (user.installation.offers(Nav) and user.has_perm("valuation.view_nav")):
        return
    if not (begun := first_operations(Portfolio.objects.seen_by(user))):
        return
    first, calendar = max(period.first, min(each.first for each in begun.values())), trading_calendar()
    strikes = user.has_perm("valuation.prepare_nav")
    for day in days_between(first, period.last):
        is_month_end = (day + ONE_DAY).day == 1
        if is_nav_day(day, calendar) and (strikes or is_month_end):
            title = _("NAV date, month end") if is_month_end else _("NAV date")
            query = {"date": day} if day <= timezone.localdate() else {}
            yield CalendarEntry(f"nav-{day}", day, title, admin_url(Nav, "overview", **query))


def last_days(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield the last day of each input or appraisal that lapses with no successor, as its alert gives it."""
    today = timezone.localdate()
    for model in (ExpertInput, Appraisal):
        seen = model.objects.standing().filter(proposal__in=proposals_seen_by(user))
        if not (user.installation.offers(model) and seen.exists()):
            continue
        found = validities(model, today)
        days = lapsing(found, period.first, period.last)
        if model is ExpertInput:
            days |= conversion_last_days(found, today, period.first, period.last)
        related = ("security", "entity" if model is ExpertInput else "estate")
        for record in seen.filter(pk__in=days).select_related(*related):
            title = _("Holds through this day: %(record)s") % {"record": f"{record} ({model._meta.verbose_name})"}
            yield CalendarEntry(f"lapse-{record.proposal_id}", days[record.pk], title, admin_url(record))


def days_to_cure(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield the day by which each lasting breach is to be cured."""
    if user.installation.offers(Breach) and user.has_perm("valuation.view_breach"):
        for breach in breaches_seen_by(user).open():
            if breach.cure_by:
                due = Due(breach.cure_by, timezone.localdate())
                yield CalendarEntry(cure_key(breach), due.day, cure_title(breach), admin_url(breach), due)
