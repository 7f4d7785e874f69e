from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.constraints import check
from core.fields import ExactField
from core.formatting import day
from core.models import Loaded
from market.models.replaced import keep_replaced
from market.models.securities import Security
from market.terms import HOME_VENUE

_OF_MAIN_BOARDS = ("market_price2", "close", "last_bid", "last_offer", "trades", "turnover", "volume", "accrued")
_UNSIGNED = (
    *("market_price2", "close", "last_bid", "last_offer"),
    *("turnover", "negotiated_turnover", "volume", "accrued"),
)


class QuoteQuerySet(models.QuerySet["Quote"]):
    def of_main_boards(self) -> Self:
        """At home. Negotiated turnover comes in a file of its own, so it alone does not make a day quoted."""
        return self.filter(venue=HOME_VENUE).exclude(
            negotiated_turnover__isnull=False, **dict.fromkeys(_OF_MAIN_BOARDS)
        )


class Quote(Loaded):
    """One security's trading on one venue on one day. Prices are as they were: bonds in percent, no split applied."""

    date = models.DateField(_("date"), db_index=True)
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), related_name="quotes", db_index=False
    )
    venue = models.CharField(_("venue"), max_length=20, default=HOME_VENUE)
    market_price2 = ExactField(_("market price (2)"), null=True, blank=True)
    close = ExactField(_("closing price"), null=True, blank=True)
    last_bid = ExactField(_("last bid"), null=True, blank=True)
    last_offer = ExactField(_("last offer"), null=True, blank=True)
    trades = models.PositiveIntegerField(_("trades"), null=True, blank=True)
    turnover = ExactField(_("turnover"), null=True, blank=True)
    negotiated_turnover = ExactField(
        _("negotiated turnover"),
        null=True,
        blank=True,
        help_text=_("It counts in selecting an index's base, and never makes a market active."),
    )
    volume = ExactField(_("volume"), null=True, blank=True)
    accrued = ExactField(_("accrued interest"), null=True, blank=True)

    objects = QuoteQuerySet.as_manager()

    class Meta:
        verbose_name = _("quote")
        verbose_name_plural = _("quotes")
        triggers = [keep_replaced()]
        constraints = [
            models.UniqueConstraint(fields=["security", "venue", "date"], name="quote_once"),
            check("quote_not_negative", Q(**{f"{name}__gte": 0 for name in _UNSIGNED}), _("It cannot be negative.")),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"
