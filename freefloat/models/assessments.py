"""Assessments, with their calculations and expert judgements."""

from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models import Proposed
from approvals.models.triggers import editable_only
from core.db.constraints import check, one_of
from core.db.fields import ExactField
from core.engine import documents
from core.engine.notes import Note
from core.models import Audited, User
from core.presentation.formatting import day
from freefloat.engine.evidence import Evidence
from freefloat.engine.facts import Doubt
from freefloat.engine.packing import from_document
from freefloat.models.methodologies import MethodologyVersion
from market.models import Entity, Security

WITH_ITS_ASSESSMENT = "SELECT proposal_id FROM freefloat_assessment WHERE id = {row}.assessment_id"


class Occasion(models.TextChoices):
    """Why an assessment was opened."""

    FIRST = "first", pgettext_lazy("assessment", "First")
    REGULAR = "regular", pgettext_lazy("assessment", "Regular")
    EXTRAORDINARY = "extraordinary", pgettext_lazy("assessment", "Extraordinary")
    IMPORTED = "imported", pgettext_lazy("assessment", "Approved elsewhere")


class AssessmentQuerySet(models.QuerySet["Assessment"]):
    def with_figures(self) -> Self:
        """Select all that a list shows, without the document, which may be very long."""
        related = ("proposal", "security", "version__methodology", "calculation", "coefficient")
        return self.select_related(*related).defer("calculation__document")


class Assessment(Audited, Proposed):
    """The work of finding one security's coefficient on one date."""

    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="assessments")
    version = models.ForeignKey(MethodologyVersion, models.PROTECT, verbose_name=_("methodology"), related_name="+")
    date = models.DateField(_("calculation date"))
    occasion = models.CharField(_("occasion"), max_length=15, choices=Occasion)
    review = models.ForeignKey(
        "Review", models.PROTECT, verbose_name=_("review"), null=True, blank=True, related_name="assessments"
    )

    objects = AssessmentQuerySet.as_manager()

    class Meta:
        verbose_name = _("assessment")
        verbose_name_plural = _("assessments")
        ordering = ["-id"]
        default_permissions = ["view"]
        permissions = [("prepare_assessment", "Can prepare assessments and open reviews")]
        constraints = [one_of("assessment_occasion", "occasion", Occasion)]
        triggers = [editable_only()]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"

    @property
    def figure(self) -> Decimal | None:
        """Return the approved value or, until there is one, the calculated one."""
        if hasattr(self, "coefficient"):
            return self.coefficient.value
        return self.calculation.coefficient if hasattr(self, "calculation") else None


class Calculation(models.Model):
    """An assessment's latest result, or why it has none. Submitting freezes this very document."""

    assessment = models.OneToOneField(Assessment, models.PROTECT, verbose_name=_("assessment"))
    document = models.TextField(_("document"), blank=True)
    coefficient = ExactField(_("coefficient"), null=True, blank=True)
    problem = models.JSONField(_("problem"), null=True, blank=True)
    open_questions = models.PositiveIntegerField(_("holders that need a decision or a confirmed kind"), default=0)
    doubts = models.JSONField(_("doubts"), default=list, blank=True)  # for lists, which do not read the document
    actor = models.ForeignKey(User, models.PROTECT, verbose_name=_("calculated by"), related_name="+")
    calculated_at = models.DateTimeField(_("calculated"), auto_now=True)

    class Meta:
        verbose_name = _("calculation")
        verbose_name_plural = _("calculations")
        default_permissions = ["view"]
        triggers = [editable_only(WITH_ITS_ASSESSMENT, inserts=True)]

    def __str__(self) -> str:
        return str(self.assessment)

    def evidence(self) -> Evidence | None:
        return from_document(self.document) if self.document else None

    def listed_doubts(self) -> list[Doubt]:
        return [documents.from_data(each, Doubt) for each in self.doubts]

    def problem_note(self) -> Note | None:
        return documents.from_data(self.problem, Note) if self.problem else None


class Judgement(Audited):
    """The decision on one holder that is open to expert judgement. Deducting nothing leaves its shares free."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, verbose_name=_("assessment"), related_name="judgements")
    holder = models.ForeignKey(Entity, models.PROTECT, verbose_name=_("holder"), related_name="+")
    deduct = ExactField(_("deduct"))
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("expert judgement")
        verbose_name_plural = _("expert judgements")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["assessment", "holder"], name="judgement_once"),
            check("judgement_complete", Q(deduct__gte=0) & ~Q(reason="")),
        ]
        triggers = [editable_only(WITH_ITS_ASSESSMENT, inserts=True)]

    def __str__(self) -> str:
        return f"{self.holder} · {self.assessment}"
