"""Reads the versions of the valuation rules: which is in force, and what limits an adoption."""

from datetime import date
from typing import Any

from django.db.models import Exists, Max, Min, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models.enums import OPEN
from core.engine.dates import Series
from core.presentation import formatting
from core.validation.errors import Refused
from market.engine.calendar import ONE_DAY
from market.models import Quote
from valuation.models import Nav, PolicyVersion
from valuation.models.rating_groups import GROUP_FIELDS


def version_on(day: date) -> PolicyVersion:
    """Return the version in force on a day, or refuse if there is none."""
    if version := PolicyVersion.objects.in_force(day).first():
        return version
    raise Refused(_("No version of the valuation rules is in force on %(date)s.") % {"date": formatting.day(day)})


def replaced_version(version: PolicyVersion) -> PolicyVersion | None:
    """Return the approved version that this one replaces on its first day or, if it has none yet, would follow."""
    if version.based_on_id is None:
        return None
    others = PolicyVersion.objects.exclude(effective_from=version.effective_from, number__gte=version.number)
    return others.in_force(version.effective_from or date.max).first()


def interest_places() -> Series[int]:
    """Return the decimals of interest by each version's first day.

    Interest is paid in cash, so a later version must not round it anew.
    """
    versions = PolicyVersion.objects.approved().order_by("number").values_list("effective_from", "interest_places")
    return Series.of((first or date.min, places) for first, places in versions)


def last_approved_nav() -> date | None:
    """Return the date of the latest NAV that was approved here, in any portfolio."""
    approved = Nav.objects.filter(proposal__approved_on__isnull=False)
    return approved.order_by("-date").values_list("date", flat=True).first()


def open_adoptions() -> QuerySet[PolicyVersion]:
    """Return the adoptions that are drafted or submitted, and that no approved NAV has barred yet."""
    barring = Nav.objects.filter(proposal__approved_on__isnull=False, date__gte=OuterRef("effective_from"))
    waiting = PolicyVersion.objects.filter(approved_elsewhere=True, proposal__status__in=OPEN)
    return waiting.filter(~Exists(barring), effective_from__isnull=False).order_by("effective_from")


def too_early(first_day: date, last_nav: date | None) -> str:
    """Return why rules cannot be adopted from this day, or nothing if they can."""
    if last_nav is None or last_nav < first_day:
        return ""
    message = _("The rules cannot start on %(date)s: a NAV of %(last)s has been approved. Choose a day after it.")
    return message % {"date": formatting.day(first_day), "last": formatting.day(last_nav)}


def groups_of(version: PolicyVersion) -> list[dict[str, Any]]:
    """Return a version's rating groups as dictionaries, from the best to the worst."""
    return [{name: getattr(group, name) for name in GROUP_FIELDS} for group in version.groups.all()]


def last_day_of(version: PolicyVersion) -> date:
    """Return the day before the next approved version starts, or `date.max`."""
    later = PolicyVersion.objects.approved().filter(effective_from__gt=version.effective_from or date.max)
    following: date | None = later.aggregate(first=Min("effective_from"))["first"]
    return following - ONE_DAY if following else date.max


def preview_day(version: PolicyVersion) -> date | None:
    """Return the day on which to try a version: the latest with quotes, short of any later version's first day."""
    quotes = Quote.objects.of_main_boards().filter(date__lte=min(timezone.localdate(), last_day_of(version)))
    day: date | None = quotes.aggregate(last=Max("date"))["last"]
    return day
