from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from approvals.models.roles import Role
from approvals.presentation.home import Shortcut, register_shortcut
from audit.models import SEE_EVERYTHING, Trail
from core.models import User
from core.web.links import HISTORY_BUTTONS, Button, admin_url
from core.web.navigation import MenuSection, register_section

AUDIT = MenuSection(_("Audit"), order=85)


def _trail_buttons(target: Model | type[Model], user: User) -> list[Button]:
    """Return the button that leads an auditor to the trail of a record, or of all records of a model."""
    if not user.has_perm(SEE_EVERYTHING):
        return []
    kind = target._meta.label_lower
    query = {"record": f"{kind}:{target.pk}"} if isinstance(target, Model) else {"kind": kind}
    return [Button(_("Audit trail"), admin_url(Trail, "changelist", **query), "manage_search")]


def register() -> None:
    """Add the auditor's pages to the menu and the home page, and link each history to the trail."""
    register_section(AUDIT)
    AUDIT.add(_("Audit trail"), "manage_search", Trail)
    AUDIT.add(_("What the public saw"), "visibility", Trail, "published")
    AUDIT.add(_("Check the records"), "verified", Trail, "verify")

    register_shortcut(
        Shortcut(_("Audit trail"), "admin:audit_trail_changelist", "manage_search", order=80), [Role.AUDITOR]
    )
    HISTORY_BUTTONS.add("audit", _trail_buttons)
