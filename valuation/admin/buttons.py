"""The buttons that lead to a reconciliation, from its own pages and from a NAV's."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from core.admin import Button, admin_url
from core.models import User
from valuation.models import Nav, Reconciliation
from valuation.selectors.access import seen, senders_for


def upload_buttons(actor: User, label: Any, of: Nav | Reconciliation | None = None, **look: Any) -> list[Button]:
    """Return the button that uploads a statement, if the user may send one."""
    query = {"portfolio": of.portfolio_id, "date": of.date.isoformat()} if of else {}
    if isinstance(of, Reconciliation):
        query["sender"] = of.sender
    senders = senders_for(actor)
    if not senders or query.get("sender", senders[0]) not in senders:
        return []
    return [Button(label, admin_url(Reconciliation, "upload", **query), "upload", **look)]


def nav_buttons(actor: User, nav: Nav) -> list[Button]:
    """Return the button from a NAV's page to its reconciliations, or to the upload if there are none."""
    if seen(Reconciliation.objects.all(), actor).filter(portfolio=nav.portfolio_id, date=nav.date).exists():
        url = admin_url(Reconciliation, portfolio__id__exact=nav.portfolio_id, date=nav.date.isoformat())
        return [Button(_("Reconcile"), url, "compare_arrows")]
    return upload_buttons(actor, _("Reconcile"), nav)
