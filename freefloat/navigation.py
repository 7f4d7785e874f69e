from django.utils.translation import gettext_lazy as _

from core.admin import Button, admin_url
from core.models import User
from core.web.navigation import section
from freefloat.models import Assessment, Coefficient, ListingThreshold, Methodology, Register, Review, Suggestion
from market.admin.buttons import SECURITY_BUTTONS
from market.engine.enums import SHARE_TYPES
from market.models import Security

FREE_FLOAT = section(_("Free float"), order=20)


def register() -> None:
    """Add the pages of free float to the sidebar, and to a share's page."""
    FREE_FLOAT.add(_("Shareholder registers"), "list_alt", Register)
    FREE_FLOAT.add(_("Assessments"), "calculate", Assessment)
    FREE_FLOAT.add(_("Reviews"), "event_repeat", Review)
    FREE_FLOAT.add(_("Suggested reviews"), "bolt", Suggestion)
    FREE_FLOAT.add(_("Approved coefficients"), "verified", Coefficient)
    FREE_FLOAT.add(_("Listing checks"), "rule", ListingThreshold, "checks", permission="freefloat.view_coefficient")
    FREE_FLOAT.add(_("Methodologies"), "menu_book", Methodology)
    SECURITY_BUTTONS.add("freefloat", _security_buttons)


def _security_buttons(security: Security, actor: User) -> list[Button]:
    if security.type not in SHARE_TYPES or not actor.has_perms(
        ["freefloat.view_register", "freefloat.view_assessment"]
    ):
        return []
    return [
        Button(_("Shareholder registers"), admin_url(Register, security=security.pk)),
        Button(_("Free float"), admin_url(Assessment, security=security.pk)),
    ]
