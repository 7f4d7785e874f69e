"""The alert type of reconciliation."""

from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import register_alert_type
from valuation.selectors.access import EVERY_PORTFOLIO
from valuation.services.nav.navs import FOLLOWERS
from valuation.services.reconciliation.reconciliations import DIFFERS, follow_navs


def register() -> None:
    """Register the alert type of reconciliation, and keep its alerts in step with NAV."""
    FOLLOWERS.append(follow_navs)
    register_alert_type(
        DIFFERS,
        _("A reconciliation has unsettled differences"),
        _("Another party's statement of %(portfolio)s for %(date)s differs from the fund's. Settle the differences."),
        EVERY_PORTFOLIO,
    )
