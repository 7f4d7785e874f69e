from approvals.models.enums import OPEN
from core.models import User
from valuation.models import Nav, NavDiscrepancy
from valuation.models.nav.discrepancies import DiscrepancyQuerySet
from valuation.models.nav.navs import NavQuerySet


def restatable(actor: User) -> DiscrepancyQuerySet:
    """An incomplete one could not be approved, so its data are mended first."""
    return NavDiscrepancy.objects.seen_by(actor).unanswered().exclude(value=None)


def open_restatements() -> NavQuerySet:
    return Nav.objects.filter(proposal__corrects__isnull=False, proposal__status__in=OPEN)
