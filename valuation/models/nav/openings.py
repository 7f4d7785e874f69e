"""The cache of month-end openings."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from valuation.models.portfolios import Portfolio


class StoredOpening(models.Model):
    """A cache of a portfolio's books as closed at a month's end. Deleting any row loses nothing.

    It is used only while `fingerprint` is still that of the facts that it was worked out from, as it was at the
    journal's `position`.
    """

    portfolio = models.ForeignKey(
        Portfolio, models.CASCADE, verbose_name=_("portfolio"), related_name="+", db_index=False
    )
    date = models.DateField(_("date"))
    fingerprint = models.TextField()
    position = models.BigIntegerField(default=0)
    document = models.TextField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["portfolio", "date"], name="opening_once")]

    def __str__(self) -> str:
        return f"{self.portfolio_id} · {self.date}"
