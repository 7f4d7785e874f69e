"""Published index values."""

from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal
from core.db.constraints import append_only, check
from core.db.fields import ExactField
from core.engine import documents
from core.evidence.formats import EvidenceFile, recorded
from core.presentation.formatting import day
from core.public.as_of import disclosed_filter
from indices.engine.closes import Close
from indices.engine.values import ValueEvidence
from indices.models.definitions import Index


class ValueQuerySet(models.QuerySet["Value"]):
    def published(self) -> Self:
        """Keep the values that the public may see."""
        return self.filter(disclosed_filter("published_at"))

    def current(self) -> Self:
        """Keep the last version of each day's value, oldest day first.

        Filter first: a later filter changes which it is.
        """
        return self.order_by("index_id", "date", "-number").distinct("index_id", "date")

    def with_replaced(self) -> Self:
        """Annotate whether a later version has replaced each value."""
        later = Value.objects.filter(index=OuterRef("index"), date=OuterRef("date"), number__gt=OuterRef("number"))
        return self.annotate(is_replaced=Exists(later))

    def with_superseded(self) -> Self:
        """Annotate the figure of the version that each value restated."""
        earlier = Value.objects.filter(index=OuterRef("index"), date=OuterRef("date"), number=OuterRef("number") - 1)
        return self.annotate(superseded=Subquery(earlier.values("value")))

    def with_previous(self) -> Self:
        """Annotate the previous trading day's value: its first version, or the last published by this one's time."""
        known = Q(number=1) | Q(published_at__lte=OuterRef("published_at"))
        earlier = Value.objects.filter(known, index=OuterRef("index"), date__lt=OuterRef("date"))
        return self.annotate(previous=Subquery(earlier.order_by("-date", "-number").values("value")[:1]))

    def divisor_changes(self) -> Self:
        """Keep the days on which a divisor was set, an opening one included."""
        set_anew = Q(adjusted=True) | Q(document="", divisor__isnull=False)
        return self.with_replaced().filter(set_anew, Q(is_replaced=False))


class Value(models.Model):
    """A published value: having a row here is its disclosure. A restatement adds a new version beside it."""

    index = models.ForeignKey(Index, models.PROTECT, verbose_name=_("index"), related_name="values", db_index=False)
    date = models.DateField(_("date"))
    number = models.PositiveSmallIntegerField(_("version"), default=1)
    value = ExactField(_("value"))
    divisor = ExactField(_("divisor"), null=True, blank=True)
    adjusted = models.BooleanField(_("the divisor changed"), default=False)
    document = models.TextField(_("document"), blank=True)  # blank for the opening value
    restatement = models.ForeignKey(
        Proposal, models.PROTECT, verbose_name=_("restatement"), null=True, blank=True, related_name="+"
    )
    published_at = models.DateTimeField(_("published"), default=timezone.now)
    due_at = models.DateTimeField(_("due by"), null=True, blank=True)

    is_replaced: bool  # from `with_replaced`
    previous: Decimal | None  # from `with_previous`

    objects = ValueQuerySet.as_manager()

    class Meta:
        verbose_name = _("index value")
        verbose_name_plural = _("index values")
        default_permissions = ["view"]
        permissions = [("prepare_value", "Can start the calculation of the index values that are due")]
        constraints = [
            models.UniqueConstraint(fields=["index", "date", "number"], name="index_value_once"),
            check("index_value_restated", Q(number=1) ^ Q(restatement__isnull=False)),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.index.code} · {day(self.date)}"

    @property
    def is_late(self) -> bool:
        return self.due_at is not None and self.published_at > self.due_at

    def evidence(self) -> ValueEvidence | None:
        return documents.loads(self.document, ValueEvidence) if self.document else None

    def evidence_file(self) -> EvidenceFile:
        code = self.index.code
        document = self.document or recorded("opening value", code, self.date, value=self.value, divisor=self.divisor)
        return EvidenceFile(f"index-value-{code}-{self.date}-v{self.number}", document)

    def close(self) -> Close:
        evidence = self.evidence()
        return evidence.close if evidence else Close(self.date, self.value, self.divisor)
