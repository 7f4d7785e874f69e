"""Refusing dates for which there can be no facts."""

from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from core import formatting
from core.errors import Refused


def check_has_come(day: date) -> None:
    if day > timezone.localdate():
        raise Refused(_("%(date)s has not come yet.") % {"date": formatting.day(day)})


def check_period(first: date, last: date) -> None:
    if first > last:
        raise Refused(_("The first day is after the last."))
    check_has_come(last)
