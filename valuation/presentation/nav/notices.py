"""What the home page tells an accountant about NAV, besides the drafts."""

from collections.abc import Iterator

from django.db.models import Count, Min
from django.urls import reverse
from django.utils.translation import gettext as _

from approvals.selectors.proposal_types import Notice
from core.models import User
from core.presentation import formatting
from valuation.models import NavDiscrepancy


def notices_for(user: User) -> Iterator[Notice]:
    found = NavDiscrepancy.objects.seen_by(user).unanswered().aggregate(count=Count("pk"), first=Min("nav__date"))
    if found["count"]:
        said = _("Approved NAVs that differ from today's data: %(count)s, the first of them for %(date)s")
        details = {"count": formatting.number(found["count"]), "date": formatting.day(found["first"])}
        yield Notice(said % details, reverse("admin:valuation_nav_corrections"))
