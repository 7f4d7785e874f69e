"""The exchange's trading accounts, by which its registers name portfolios."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models import Audited, Loaded
from market.models import Entity
from valuation.models.portfolios import Portfolio


class TradingAccount(Audited, Loaded):
    """A trading account at the exchange, all of whose trades are one portfolio's."""

    code = models.CharField(
        _("trading account"), max_length=64, unique=True, help_text=_("As the exchange's register has it in TrdAccId.")
    )
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="+")
    account = models.ForeignKey(
        Entity,
        models.PROTECT,
        verbose_name=_("account with"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("A bank or a broker. Blank: the portfolio's main account."),
    )

    class Meta:
        verbose_name = _("trading account")
        verbose_name_plural = _("trading accounts")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code
