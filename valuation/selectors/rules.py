from datetime import date

from django.utils.translation import gettext as _

from core.engine.dates import Series
from core.presentation import formatting
from core.validation.errors import Refused
from valuation.models import PolicyVersion


def version_on(day: date) -> PolicyVersion:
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
    """By each version's first day. Interest is paid in cash, so a later version must not round it anew."""
    versions = PolicyVersion.objects.approved().order_by("number").values_list("effective_from", "interest_places")
    return Series.of((first or date.min, places) for first, places in versions)
