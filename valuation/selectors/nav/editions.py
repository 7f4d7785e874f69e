"""The approved NAVs that were struck under an earlier edition of the engine's rulings."""

from datetime import date, datetime

from django.db.models import Min
from django.utils import timezone

from valuation.engine.nav.editions import CURRENT
from valuation.models import Nav


def first_of_earlier_edition(approved_since: datetime | None = None) -> date | None:
    """Return the first date of such a NAV, among all or among those approved from a moment's day on."""
    navs = Nav.objects.standing().exclude(document__contains=f'"edition":{CURRENT:d},')
    if approved_since:
        navs = navs.filter(proposal__approved_on__gte=timezone.localdate(approved_since))
    first: date | None = navs.aggregate(first=Min("date"))["first"]
    return first
