"""Approved free-float coefficients."""

from datetime import date
from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from approvals.models.triggers import approved_only
from core.db.constraints import append_only, check
from core.db.fields import ExactField
from core.engine import documents
from core.evidence.formats import EvidenceFile, recorded
from core.presentation.formatting import day
from core.public.as_of import disclosed_filter
from freefloat.engine.rules import Segment
from freefloat.models.assessments import Assessment
from freefloat.models.methodologies import Methodology
from market.models import Security

# A correction takes the place of its original, so correcting an old value never displaces a newer one.
_NEWEST_FIRST = ("-stands_from", Coalesce("original", "id", output_field=models.BigIntegerField()).desc(), "-id")


class CoefficientQuerySet(models.QuerySet["Coefficient"]):
    def newest_first(self) -> Self:
        return self.order_by(*_NEWEST_FIRST)

    def latest_of_each(self) -> Self:
        """Return the latest value of each security and methodology.

        Filter first: a later filter would change which one it is.
        """
        pair = ("security_id", "methodology_id")
        return self.order_by(*pair, *_NEWEST_FIRST).distinct(*pair)

    def in_force_on(self, day: date) -> Self:
        """Return the values that were in force on a day."""
        return self.filter(approved_on__lte=day).latest_of_each()

    def disclosed(self) -> Self:
        """Return the values that the public may see."""
        return self.filter(disclosed_filter("assessment__proposal__disclosure__disclosed_at"))


class Coefficient(models.Model):
    """An approved value. It names no holder, so that all of it may be shown once disclosed."""

    assessment = models.OneToOneField(Assessment, models.PROTECT, verbose_name=_("assessment"))
    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="coefficients")
    methodology = models.ForeignKey(
        Methodology, models.PROTECT, verbose_name=_("methodology"), related_name="coefficients"
    )
    value = ExactField(_("coefficient"))
    kept = models.BooleanField(_("old value kept"), default=False)
    approved_on = models.DateField(_("approved on"))
    original = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("corrects"), null=True, blank=True, related_name="corrections"
    )
    stands_from = models.DateField(_("first approved on"))
    calculated = ExactField(_("calculated value"), null=True, blank=True)
    total = ExactField(_("shares placed"), null=True, blank=True)
    free = ExactField(_("shares in free float"), null=True, blank=True)
    excluded = models.JSONField(_("shares not in free float"), default=dict)

    objects = CoefficientQuerySet.as_manager()

    class Meta:
        verbose_name = _("free-float coefficient")
        verbose_name_plural = _("free-float coefficients")
        default_permissions = ["view"]
        indexes = [models.Index(fields=["security", "methodology", "-stands_from"], name="coefficient_latest")]
        constraints = [check("coefficient_range", Q(value__range=(0, 1)))]
        triggers = [
            append_only(),
            approved_only("SELECT proposal_id FROM freefloat_assessment WHERE id = NEW.assessment_id"),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.approved_on)}"

    def shown(self) -> str:
        return self.assessment.version.shown(self.value)

    def evidence_file(self) -> EvidenceFile:
        code, methodology = self.security.code, self.methodology.code
        name = f"free-float-{code}-{methodology}-{self.approved_on}"
        if submission := self.assessment.proposal.submission:
            return EvidenceFile(name, submission.evidence.document)
        return EvidenceFile(
            name, recorded("coefficient", code, self.approved_on, methodology=methodology, value=self.value)
        )

    def segments(self) -> dict[Segment, Decimal]:
        """Return the shares of each segment, in the methodology's order.

        A value that was approved elsewhere has none.
        """
        totals = documents.from_data(self.excluded, dict[Segment, Decimal])
        return {segment: totals[segment] for segment in Segment if segment in totals}
