"""The alert type of reconciliation."""

from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import register_alert_type
from valuation.selectors.access import EVERY_PORTFOLIO
from valuation.services.reconciliation.reconciliations import DIFFERS


def register() -> None:
    """Register the alert type of reconciliation."""
    register_alert_type(
        DIFFERS,
        _("A reconciliation has unsettled differences"),
        _("Another party's statement of %(portfolio)s for %(date)s differs from the fund's. Settle the differences."),
        EVERY_PORTFOLIO,
    )
