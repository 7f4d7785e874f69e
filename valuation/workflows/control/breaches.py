"""The alerts and reminders of breaches."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import register_alert_type
from approvals.selectors.agenda import NOTICES
from approvals.selectors.proposal_types import Notice
from core.models import User
from core.web.links import admin_url
from valuation.presentation.control.breaches import reminder_of
from valuation.selectors.control.breaches import COMMENT, breaches_seen_by, cure_key, cure_title
from valuation.services.control import breach_alerts
from valuation.services.control.breaches import follow_navs
from valuation.services.nav.navs import FOLLOWERS

READERS = "valuation.view_breach_alerts"


def reminders_for(user: User) -> Iterator[Notice]:
    """Yield each lasting breach that a user is to see cured, for the home page and the daily email."""
    for breach in breaches_seen_by(user).open() if user.has_perm(COMMENT) else ():
        yield Notice(reminder_of(breach), admin_url(breach), breach.cure_by, cure_key(breach), cure_title(breach))


def register() -> None:
    """Have breaches follow approved NAVs, and register their alerts and reminders."""
    FOLLOWERS.append(follow_navs)
    NOTICES.append(reminders_for)
    register_alert_type(
        breach_alerts.BEGUN, _("A limit is breached"), _("%(breach)s: the limit is breached from %(date)s."), READERS
    )
    register_alert_type(
        breach_alerts.TURNED_ACTIVE,
        _("A breach has become active"),
        _("%(breach)s: the portfolio's own dealing deepened the breach on %(date)s."),
        READERS,
    )
    register_alert_type(
        breach_alerts.OVERDUE,
        _("A breach is not cured in time"),
        _("%(breach)s: the breach was to be cured by %(date)s."),
        READERS,
    )
