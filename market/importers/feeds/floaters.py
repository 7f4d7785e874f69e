"""Reads a floater's index and margin from the exchange's description of the bond."""

from django.utils.translation import gettext as _

from core.importers import BadCell, Code, Row, Text
from core.presentation import formatting
from market.importers.feeds import money_rates
from market.importers.feeds.columns import Signed
from market.models import Security

# The exchange's codes for the benchmarks that Fairfloat has a feed of.
BENCHMARKS = {"RREFKEYR": money_rates.KEY_RATE.code, "RUONIA": money_rates.RUONIA.code}
COLUMNS = {
    "COUPON_BENCHMARK": Code("benchmark"),
    "COUPON_BENCHMARK_SPREAD": Text("margin"),  # free text at the exchange
    "BOND_TYPE": Text("bond_type"),
}
_FLOATING = ("плавающ", "флоатер")


def complete_coupon(security: Security, row: Row) -> None:
    """Fill in the index and the margin together, if both are understood and nothing on record says otherwise."""
    if not (row["benchmark"] or any(word in (row["bond_type"] or "").lower() for word in _FLOATING)):
        return
    index = BENCHMARKS.get(row["benchmark"])
    try:
        margin = Signed("margin").parse(row["margin"] or "")
    except BadCell:
        margin = None
    facts = {"code": security.code}
    if index is None or margin is None:
        if not security.coupon_index:
            message = _("The benchmark or the margin of the floater %(code)s is not known. Enter both by hand.")
            row.warn(message % facts, "margin" if index else "benchmark")
    elif not security.coupon_index and security.coupon_margin in (None, margin):
        security.coupon_index, security.coupon_margin = index, margin
    elif (security.coupon_index, security.coupon_margin or 0) != (index, margin):
        message = _("The exchange gives %(index)s and a margin of %(margin)s for %(code)s. What is on record stays.")
        row.warn(message % (facts | {"index": index, "margin": formatting.number(margin)}), "benchmark")
