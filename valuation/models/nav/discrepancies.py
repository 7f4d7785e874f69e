"""Approved NAVs that facts learnt since would change."""

from decimal import Decimal
from functools import cached_property
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import APPROVED_STATUSES, OPEN
from core.db.fields import ExactField
from core.engine import documents
from core.engine.decimals import CONTEXT
from core.models import User
from valuation.engine.nav.revisions import Revision, Revisions
from valuation.models.nav.navs import Nav
from valuation.models.portfolios import in_own_time


class DiscrepancyQuerySet(models.QuerySet["NavDiscrepancy"]):
    def seen_by(self, user: User) -> Self:
        """Keep the discrepancies of the approved NAVs that still stand and that a user may see."""
        return self.filter(
            in_own_time(user, "nav__portfolio", "nav__date"), nav__proposal__status__in=APPROVED_STATUSES
        )

    def unanswered(self) -> Self:
        """Keep those for which no restatement is under way."""
        return self.exclude(nav__proposal__corrections__status__in=OPEN)

    def for_lists(self) -> Self:
        return self.select_related("nav__portfolio").defer("nav__document", "nav__valuations")


class NavDiscrepancy(models.Model):
    """An approved NAV as the last check recalculated it, where that differs. With no value, it is incomplete."""

    nav = models.OneToOneField(Nav, models.CASCADE, verbose_name=_("net asset value"), related_name="discrepancy")
    assets = ExactField(_("assets"), null=True, blank=True)
    liabilities = ExactField(_("liabilities"), null=True, blank=True)
    value = ExactField(_("net asset value"), null=True, blank=True)
    document = models.TextField()
    checked_at = models.DateTimeField()

    objects = DiscrepancyQuerySet.as_manager()

    class Meta:
        ordering = ["nav__date", "nav__portfolio__code"]
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.nav)

    @property
    def difference(self) -> Decimal | None:
        return None if self.value is None or self.nav.value is None else CONTEXT.subtract(self.value, self.nav.value)

    @property
    def percent(self) -> Decimal | None:
        if self.difference is None or not self.nav.value:
            return None
        return CONTEXT.divide(CONTEXT.multiply(self.difference, 100), abs(self.nav.value))

    @cached_property
    def lines(self) -> tuple[Revision, ...]:
        return documents.loads(self.document, Revisions).lines
