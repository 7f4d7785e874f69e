"""Other parties' statements, and the settlements of their differences."""

from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import append_only, check, one_of
from core.db.fields import ExactField
from core.engine import documents
from core.models import User
from core.presentation.formatting import day
from valuation.engine.reconciliation import ComparedLine, Difference
from valuation.models.nav.navs import Nav
from valuation.models.portfolios import Manager, Portfolio


class Sender(models.TextChoices):
    MANAGER = "manager", pgettext_lazy("sender", "Management company")
    DEPOSITORY = "depository", pgettext_lazy("sender", "Specialised depository")


class ReconciliationQuerySet(models.QuerySet["Reconciliation"]):
    def for_lists(self) -> Self:
        same = {name: OuterRef(name) for name in ("portfolio", "date", "sender", "quantities_only")}
        later = Reconciliation.objects.filter(**same, pk__gt=OuterRef("pk"))
        return self.annotate(is_replaced=Exists(later)).select_related("portfolio", "author").defer("content")


class Reconciliation(models.Model):
    """A statement as another party sent it. It is always set against our NAV as that now stands."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="+")
    date = models.DateField(_("date"), db_index=True)
    sender = models.CharField(_("whose statement"), max_length=10, choices=Sender)
    quantities_only = models.BooleanField(_("quantities only"), default=False)
    # Whose it is, if a manager's. It stays that company's, whoever is later found to have managed the day.
    manager = models.ForeignKey(
        Manager, models.PROTECT, verbose_name=_("management company"), null=True, blank=True, related_name="+"
    )
    value = ExactField(_("their NAV"), null=True, blank=True)  # a statement of quantities has none
    document = models.TextField(_("lines"))
    name = models.CharField(_("file"), max_length=255)
    content = models.BinaryField(_("file"))
    layout = models.JSONField(_("file layout"), null=True, blank=True)  # as it was used
    author = models.ForeignKey(User, models.PROTECT, verbose_name=_("uploaded by"), related_name="+")
    created_at = models.DateTimeField(_("time"), auto_now_add=True)

    objects = ReconciliationQuerySet.as_manager()
    is_replaced: bool  # by a corrected statement; set by `for_lists`

    class Meta:
        verbose_name = _("reconciliation")
        verbose_name_plural = _("reconciliations")
        ordering = ["-date", "portfolio__code", "sender", "-id"]
        default_permissions = ["view", "add"]
        permissions = [
            ("send_as_manager", "Can upload a management company's statement"),
            ("send_as_depository", "Can upload the depository's statement"),
        ]
        constraints = [one_of("reconciliation_sender", "sender", Sender)]
        triggers = [append_only()]

    def __str__(self) -> str:
        title = f"{self.portfolio} · {day(self.date)} · {self.get_sender_display()}"
        return " · ".join((title, str(_("quantities only")))) if self.quantities_only else title

    @property
    def subject(self) -> tuple[int, object, str, bool]:
        """What a statement shares with those that correct it."""
        return self.portfolio_id, self.date, self.sender, self.quantities_only

    @cached_property
    def entries(self) -> tuple[ComparedLine, ...]:
        return documents.loads(self.document, tuple[ComparedLine, ...])


class SettlementOutcome(models.TextChoices):
    """Who was found to be right about a difference."""

    OURS = "ours", _("The fund is right")
    THEIRS = "theirs", _("The other party is right")
    NEITHER = "neither", _("Both are wrong")
    TOLERATED = "tolerated", _("Accepted as immaterial")


class Settlement(models.Model):
    """How one difference was settled. It holds while both sides' figures stay the same; a later one overrides it."""

    reconciliation = models.ForeignKey(
        Reconciliation, models.PROTECT, verbose_name=_("reconciliation"), related_name="settlements"
    )
    nav = models.ForeignKey(Nav, models.PROTECT, verbose_name=_("net asset value"), related_name="+")
    key = models.CharField(_("difference"), max_length=80)
    document = models.TextField(_("evidence"))
    finding = models.CharField(_("who is right"), max_length=10, choices=SettlementOutcome)
    comment = models.TextField(_("comment"))
    author = models.ForeignKey(User, models.PROTECT, verbose_name=_("author"), related_name="+")
    created_at = models.DateTimeField(_("time"), auto_now_add=True)

    class Meta:
        verbose_name = _("settlement of a difference")
        verbose_name_plural = _("settlements of differences")
        ordering = ["id"]
        default_permissions = ["add"]
        constraints = [
            one_of("settlement_finding", "finding", SettlementOutcome),
            check("settlement_comment", ~Q(comment=""), _("Give the reason.")),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.get_finding_display()

    @cached_property
    def difference(self) -> Difference:
        return documents.loads(self.document, Difference)
