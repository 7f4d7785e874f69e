"""The alert types of expiring judgements, and of the quarterly check of the rating groups."""

from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import register_alert_type

READERS = "valuation.view_policyversion"


def register() -> None:
    """Register the alert types of fair value."""
    _register_group_check_alerts()
    _register_expiry_alerts()


def _register_expiry_alerts() -> None:
    register_alert_type(
        "spread_lapsing",
        _("An expert spread is about to lapse"),
        _("The expert spread of %(security)s holds through %(date)s. Review it, and renew or end it."),
        "valuation.view_expertinput",
    )
    register_alert_type(
        "spread_lapsed",
        _("An expert spread has lapsed"),
        _("The expert spread of %(security)s held through %(date)s and was not renewed. The model no longer uses it."),
        "valuation.view_expertinput",
    )
    register_alert_type(
        "placement_lapsing",
        _("A placement price is about to lapse"),
        _("%(security)s keeps its placement price through %(date)s. If it has no other price, order an appraisal."),
        "valuation.view_expertinput",
    )
    register_alert_type(
        "conversion_lapsing",
        _("A conversion price is about to lapse"),
        _(
            "%(security)s may keep its value on the day of conversion through %(date)s. "
            "If neither it nor its source has another price, order an appraisal."
        ),
        "valuation.view_expertinput",
    )
    lapsing = _("The appraisal of %(security)s holds through %(date)s. If it is still needed, order a new one.")
    register_alert_type("appraisal_lapsing", _("An appraisal is about to lapse"), lapsing, "valuation.view_appraisal")
    register_alert_type(
        "estate_lapsing", _("A property's appraisal is about to lapse"), lapsing, "valuation.view_estate"
    )


def _register_group_check_alerts() -> None:
    register_alert_type(
        "group_yields_apart",
        _("Rating groups: yields have diverged"),
        _(
            "Over the %(days)s trading days through %(date)s, the mean yield of %(worse)s was above that of %(better)s "
            "by %(gap)s percentage points, against a limit of %(limit)s. The rating groups may need revising."
        ),
        READERS,
    )
    register_alert_type(
        "group_sovereign_rated",
        _("Rating groups: the sovereign's rating"),
        _(
            "On %(date)s Russia was rated %(rating)s, which is %(grade)s or better. "
            "The rating groups may need revising."
        ),
        READERS,
    )
    register_alert_type(
        "group_check_stopped",
        _("Rating groups: yields not checked"),
        _(
            "The check for the quarter through %(quarter)s lacks the yield of %(code)s on %(date)s. "
            "Load it or, if the index has ended, name another in the valuation rules."
        ),
        READERS,
    )
