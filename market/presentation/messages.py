"""The sentences for the market's notes. The apps above add their own to these."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

NOTES = {
    "incomplete_security": _("%(security)s is incomplete: give its issuer, its type and, for a bond, its face value."),
    "no_schedule": _("The schedule of %(security)s does not reach %(date)s."),
    "schedule_absent": _("%(security)s has no schedule."),
    "principal_differs": _("The principal of %(security)s adds up to %(repaid)s, but its face value is %(face)s."),
    "periods_apart": _("The schedule of %(security)s has no coupon from %(end)s to %(start)s."),
    "periods_overlap": _(
        "Coupon periods of %(security)s overlap: one ends on %(end)s, and the next starts on %(start)s."
    ),
    "coupons_end_early": _("The coupons of %(security)s stop on %(end)s. Those through %(date)s are missing."),
    "schedule_starts_late": _("The schedule of %(security)s starts on %(start)s, but is needed from %(date)s."),
    "coupons_after_maturity": _("%(security)s is repaid in full on %(date)s, but has coupons through %(end)s."),
    "impossible_figures": _(
        "The data of %(security)s does not allow a calculation. Check its schedule, terms and prices."
    ),
    "no_period_start": _("The coupon of %(security)s due on %(date)s does not say when its period starts."),
    "unknown_coupon": _("The coupon of %(security)s due on %(date)s has neither an amount nor a rate."),
    "no_indexed_face": _("%(security)s has no indexed face value on or before %(date)s."),
    "no_count": _("%(security)s has no share count on or before %(date)s."),
    "no_quotes": _("No quotes are loaded for the trading day %(date)s."),
    "no_indicator": _("%(code)s has no value for %(date)s."),
    "old_series": _("The last value of %(code)s is of %(date)s, more than %(days)s days ago. It is used all the same."),
    "no_rate": _("There is no exchange rate of %(currency)s on %(date)s or in the %(days)s days before."),
}


NAMED_IN_A_REMARK = 10


def shortened_list(names: Iterable[str]) -> str:
    """Return the first few names in order, and how many more there are."""
    ordered = sorted(set(names))
    first = ", ".join(ordered[:NAMED_IN_A_REMARK])
    if len(ordered) <= NAMED_IN_A_REMARK:
        return first
    return _("%(names)s and %(count)s more") % {"names": first, "count": len(ordered) - NAMED_IN_A_REMARK}
