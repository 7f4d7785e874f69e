from datetime import date

from django.utils.translation import gettext as _

from core import formatting
from core.dates import Series
from core.errors import Refused
from valuation.models import PolicyVersion


def version_on(day: date) -> PolicyVersion:
    if version := PolicyVersion.objects.in_force(day).first():
        return version
    raise Refused(_("No version of the valuation rules is in force on %(date)s.") % {"date": formatting.day(day)})


def interest_places() -> Series[int]:
    """By each version's first day. Interest is paid in cash, so a later version must not round it anew."""
    versions = PolicyVersion.objects.approved().order_by("number").values_list("effective_from", "interest_places")
    return Series.of((first or date.min, places) for first, places in versions)
