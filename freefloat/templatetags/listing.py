"""Listing checks in words, for the page and the command."""

from decimal import Decimal
from typing import NamedTuple

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.engine.decimals import rounded
from core.presentation import formatting
from freefloat.engine.capitalisation import Price
from freefloat.engine.listing import BILLION, Comparison, Entry, Stay
from market.models.labels import LEVELS

register = template.Library()
register.filter("level_name", lambda level: LEVELS[level])

_SIGNS = {True: "≥", False: "<", None: "/"}


class Verdict(NamedTuple):
    text: str
    tone: str


@register.filter
def billions(roubles: Decimal | None, places: int | None = None) -> str:
    return formatting.number(None if roubles is None else rounded(roubles / BILLION, 3), places)


@register.filter
def unit_price(price: Price | None) -> str:
    return formatting.number(rounded(price.value, 8) if price else None)


@register.filter
def in_percent(comparison: Comparison) -> str:
    figure, threshold = (
        formatting.percent(None if side is None else rounded(side, 6))
        for side in (comparison.figure, comparison.threshold)
    )
    return f"{figure} {_SIGNS[comparison.met]} {threshold}"


@register.filter
def in_billions(comparison: Comparison) -> str:
    sides = f"{billions(comparison.figure)} {_SIGNS[comparison.met]} {billions(comparison.threshold)}"
    return _("%(amount)s bn RUB") % {"amount": sides}


@register.filter
def entry_verdict(entry: Entry) -> Verdict:
    return _verdict(entry.met, Verdict(_("Not met"), "neutral"))


@register.filter
def stay_verdict(stay: Stay) -> Verdict:
    below = Verdict(_("In breach"), "danger") if stay.breached else Verdict(_("Below the threshold"), "warning")
    return _verdict(stay.coefficient.met, below)


@register.filter
def time_below(stay: Stay) -> str:
    if stay.days_below is None:
        return ""
    since = ngettext("Since %(date)s: %(days)d day.", "Since %(date)s: %(days)d days.", stay.days_below)
    if stay.breached:
        term = _("The %(months)d-month term ran out on %(date)s.")
    else:
        term = _("The %(months)d-month term runs out on %(date)s.")
    return " ".join(
        [
            since % {"date": formatting.day(stay.below_since), "days": stay.days_below},
            term % {"date": formatting.day(stay.breach_on), "months": stay.months},
        ]
    )


def _verdict(met: bool | None, otherwise: Verdict) -> Verdict:
    if met is None:
        return Verdict(_("Data missing"), "info")
    return Verdict(_("Met"), "success") if met else otherwise
