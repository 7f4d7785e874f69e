"""The alert types of indices."""

from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import register_alert_type
from indices.models.messages import MISCOUNTED

_READER = "indices.view_base"


def register() -> None:
    """Register the alert types."""
    register_alert_type(
        "issuer_above_cap",
        _("Issuer above the cap"),
        _("%(issuer)s weighs %(weight)s%% of %(index)s at the close. The cap is %(cap)s%%."),
        _READER,
    )
    register_alert_type(
        "delisted",
        _("Delisting"),
        _("%(security)s, a constituent of %(index)s, is not admitted to trading from %(date)s."),
        _READER,
    )
    register_alert_type(
        "level_lowered",
        _("Lower listing level"),
        _("%(security)s, a constituent of %(index)s, moves from level %(old)s to level %(new)s on %(date)s."),
        _READER,
    )
    register_alert_type(
        "downgraded",
        _("Downgrade"),
        _("%(security)s, a constituent of %(index)s, is downgraded from %(old)s to %(new)s on %(date)s."),
        _READER,
    )
    register_alert_type(
        "rating_withdrawn",
        _("Rating withdrawn"),
        _("%(security)s, a constituent of %(index)s, loses its rating of %(old)s on %(date)s."),
        _READER,
    )
    register_alert_type(
        "issuer_defaulted",
        _("Issuer in default"),
        _(
            "%(issuer)s, an issuer in %(index)s, is in default from %(date)s. "
            "That alone removes nothing before a review."
        ),
        _READER,
    )
    register_alert_type(
        "stale_price",
        _("Stale price"),
        _("%(security)s has had no price since %(date)s, and %(index)s still counts it at that one."),
        _READER,
    )
    register_alert_type(
        "long_freeze",
        _("Long price freeze"),
        _(
            "%(index)s has counted %(security)s at a frozen price since %(date)s. "
            "If the reorganisation is over, enter its completion."
        ),
        _READER,
    )
    register_alert_type(
        "frozen_price_adrift",
        _("Trading away from a frozen price"),
        _(
            "%(security)s trades at %(price)s, %(drift)s%% from the %(frozen)s at which %(index)s has counted it since "
            "%(date)s. The freeze has no end. If the reorganisation is over, enter its completion."
        ),
        _READER,
    )
    register_alert_type(
        "exclusion_overdue",
        _("Excluded, but still counted"),
        _("%(security)s is excluded from %(date)s, and %(index)s still counts it."),
        _READER,
    )
    register_alert_type("base_miscounted", _("Wrong quantity in a base"), MISCOUNTED, _READER)
    register_alert_type(
        "closes_unchecked",
        _("Closes not checked"),
        _(
            "An error stopped the check for alerts on the closes from %(date)s. Values are published as usual. "
            "Each run tries these days again until you acknowledge this, so have the error fixed first."
        ),
        _READER,
    )
    register_alert_type(
        "no_longer_trading",
        _("Values on a holiday"),
        _(
            "%(date)s has published index values, but is no longer a trading day. They stay public, and "
            "calculations pass over them. If the calendar is wrong, an administrator corrects it."
        ),
        _READER,
    )
    register_alert_type(
        "now_trading",
        _("Trading day with no values"),
        _(
            "%(date)s has become a trading day after later index values were published. It gets no values of its own. "
            "If the calendar is wrong, an administrator corrects it."
        ),
        _READER,
    )
