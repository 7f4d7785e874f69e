"""The kind, manager and bank that a portfolio had before they changed."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import one_of
from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.models import Entity
from valuation.models.portfolios import BANKS, NOT_A_BANK, Manager, Pool, Portfolio


class FormerTerms(Audited, Loaded):
    """A portfolio's kind, manager and bank through the day before `until`.

    They hold from the `until` of the row before, or from the start. The portfolio's own fields hold after the last row.
    """

    portfolio = models.ForeignKey(
        Portfolio, models.CASCADE, verbose_name=_("portfolio"), related_name="former_terms", db_index=False
    )
    until = models.DateField(_("replaced on"))
    kind = models.CharField(pgettext_lazy("portfolio", "kind"), max_length=10, choices=Pool)
    manager = models.ForeignKey(
        Manager, models.PROTECT, verbose_name=_("management company"), null=True, blank=True, related_name="+"
    )
    bank = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("bank of the main account"), null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name = _("portfolio's former terms")
        verbose_name_plural = _("portfolios' former terms")
        ordering = ["portfolio_id", "until"]
        default_permissions = ["view"]
        constraints = [
            one_of("former_terms_kind", "kind", Pool),
            models.UniqueConstraint(fields=["portfolio", "until"], name="former_terms_once"),
        ]

    def __str__(self) -> str:
        return _("%(portfolio)s before %(date)s") % {"portfolio": self.portfolio, "date": day(self.until)}

    def clean(self) -> None:
        if self.bank and self.bank.kind not in BANKS:
            raise ValidationError({"bank": NOT_A_BANK})
