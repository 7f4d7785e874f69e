"""The approved NAVs that call for restatement, and the restatements under way."""

from approvals.models.enums import OPEN
from core.models import User
from valuation.models import Nav, NavDiscrepancy
from valuation.models.nav.discrepancies import DiscrepancyQuerySet
from valuation.models.nav.navs import NavQuerySet


def restatable(actor: User) -> DiscrepancyQuerySet:
    """Return the discrepancies that can be restated. An incomplete NAV needs its data mended first."""
    return NavDiscrepancy.objects.seen_by(actor).unanswered().exclude(value=None)


def open_restatements() -> NavQuerySet:
    """Return the restatements that are still to be decided."""
    return Nav.objects.filter(proposal__corrects__isnull=False, proposal__status__in=OPEN)
