"""What the engine's terms are called on a page."""

from django.utils.translation import gettext_lazy as _

from indices.engine.rules import Formula, PriceKind

FORMULAS = {
    Formula.DIVISOR: _("Capitalisation over a divisor"),
    Formula.TOTAL_RETURN: _("Chain-linked total return"),
    Formula.COMPOSITE: _("Composite of sub-indices"),
}

PRICE_KINDS = {PriceKind.MARKET_PRICE2: _("Market price (2)"), PriceKind.CLOSE: _("Closing price")}
