"""Daily quotes, and the snapshots that gave their bids and offers."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check
from core.db.fields import ExactField
from core.models import Loaded
from core.presentation.formatting import day
from market.engine.enums import HOME_VENUE
from market.models.replaced import keep_replaced
from market.models.securities import Security

_RESULTS = ("market_price2", "close", "trades", "turnover", "volume")
FIGURES = (
    *("market_price2", "close", "last_bid", "last_offer"),
    *("trades", "turnover", "negotiated_turnover", "volume", "accrued"),
)
_UNSIGNED = (
    *("market_price2", "close", "last_bid", "last_offer"),
    *("turnover", "negotiated_turnover", "volume", "accrued"),
)


class QuoteQuerySet(models.QuerySet["Quote"]):
    def with_results(self) -> Self:
        """Return the quotes that make a day quoted.

        Bids and offers, negotiated turnover and accrued interest may come in files of their own, before the prices.
        """
        return self.exclude(**dict.fromkeys(_RESULTS))

    def of_main_boards(self) -> Self:
        """Return the home exchange's quotes that have results."""
        return self.filter(venue=HOME_VENUE).with_results()

    def with_bids(self) -> Self:
        """Return the quotes that have a bid or an offer."""
        return self.filter(Q(last_bid__gt=0) | Q(last_offer__gt=0))

    def to_date(self) -> Self:
        """Leave out the quotes dated in the future, which can only be slips."""
        return self.filter(date__lte=timezone.localdate())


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


class BidSource(models.Model):
    """The snapshot that gave a quote its bid or its offer, so that a worse one does not replace it."""

    class Timing(models.IntegerChoices):
        LATE = 0, _("After the close")
        IN_SESSION = 1, _("During the main session")
        CLOSING = 2, _("At the close")

    date = models.DateField(_("date"))
    security = models.ForeignKey(Security, models.CASCADE, verbose_name=_("security"), related_name="+")
    side = models.CharField(_("column"), max_length=10)
    # If the quote has another, a table has corrected it since.
    price = ExactField(_("price"))
    board = models.TextField(_("trading board"), blank=True)
    traded = models.BooleanField(_("has trades"))
    standing = models.PositiveSmallIntegerField(_("part of the day"), choices=Timing.choices)
    taken_at = models.DateTimeField(_("taken at"))

    class Meta:
        verbose_name = _("source of a bid or offer")
        verbose_name_plural = _("sources of bids and offers")
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["date", "security", "side"], name="bid_source_once")]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"
