"""Regular reviews of bases, with the exchange's decisions on their dates and securities."""

from dataclasses import asdict, fields
from datetime import date
from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposed
from approvals.models.triggers import editable_only
from core.db.constraints import check
from core.db.fields import ExactField
from core.engine import documents
from core.engine.notes import Note
from core.models import Audited, User
from indices.engine.reviews import ReviewEvidence
from indices.engine.timetable import ReviewDays
from indices.models.definitions import Index, IndexVersion
from market.models import Security


def month_name(month: date) -> str:
    return formats.date_format(month, "YEAR_MONTH_FORMAT")


class Scheduled(models.Model):
    """The dates of one index's review. Its month is kept as that month's first day."""

    index = models.ForeignKey(Index, models.PROTECT, verbose_name=_("index"), related_name="+")
    month = models.DateField(_("month of the review"))
    cutoff = models.DateField(_("cut-off"))
    weighting_day = models.DateField(_("weighting day"))
    announce_by = models.DateField(_("announcement deadline"))
    last_day = models.DateField(_("last day of the old base"))
    first_day = models.DateField(_("first day"))

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.index.code} · {month_name(self.month)}"

    def days(self) -> ReviewDays:
        return ReviewDays(*(getattr(self, field.name) for field in fields(ReviewDays)))

    def set_days(self, days: ReviewDays) -> None:
        for name, day in asdict(days).items():
            setattr(self, name, day)


class DecidedDates(Audited, Scheduled):
    """Dates that the exchange chose in place of the timetable's. They are approved with the base."""

    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("decided dates of a review")
        verbose_name_plural = _("decided dates of reviews")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["index", "month"], name="decided_dates_once"),
            check(
                "decided_dates_in_order",
                Q(cutoff__lte=F("weighting_day"), weighting_day__lt=F("announce_by"), announce_by__lt=F("first_day")),
                _(
                    "The dates must follow in this order: cut-off, weighting day, announcement, first day. "
                    "Only the first two may be the same day."
                ),
            ),
            check("decided_dates_reason", ~Q(reason=""), _("Give the reason.")),
        ]


class BaseReviewQuerySet(models.QuerySet["BaseReview"]):
    def for_lists(self) -> Self:
        """Fetch what a list shows, without the document, which may be very long."""
        return self.select_related("index", "proposal", "calculated_by").defer("document")


class BaseReview(Proposed, Scheduled):
    """A proposed regular base. Submitting freezes this very document; `problem` says why it has no base."""

    version = models.ForeignKey(IndexVersion, models.PROTECT, verbose_name=_("methodology"), related_name="+")
    document = models.TextField(_("document"), blank=True)
    problem = models.JSONField(_("problem"), null=True, blank=True)
    undecided = ArrayField(models.TextField(), default=list, blank=True)  # as in the document, which lists do not read
    constituents = models.PositiveIntegerField(_("constituents"), null=True, blank=True)
    turnover = ExactField(_("turnover of the base"), null=True, blank=True)
    calculated_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("calculated by"), null=True, blank=True, related_name="+"
    )
    calculated_at = models.DateTimeField(_("calculated"), null=True, blank=True)

    objects = BaseReviewQuerySet.as_manager()

    class Meta:
        verbose_name = _("review of a base")
        verbose_name_plural = _("reviews of bases")
        ordering = ["-month", "index", "-id"]
        default_permissions = ["view"]
        permissions = [("prepare_basereview", "Can propose a regular base and decide a review's dates")]
        triggers = [editable_only()]

    def evidence(self) -> ReviewEvidence | None:
        return documents.loads(self.document, ReviewEvidence) if self.document else None

    def problem_note(self) -> Note | None:
        return documents.from_data(self.problem, Note) if self.problem else None


class ReviewChoice(Audited):
    """A decision on one security that the rules leave to the exchange."""

    review = models.ForeignKey(BaseReview, models.PROTECT, verbose_name=_("review of a base"), related_name="choices")
    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="+")
    include = models.BooleanField(_("include in the base"))
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("decision on a security")
        verbose_name_plural = _("decisions on securities")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["review", "security"], name="review_choice_once"),
            check("review_choice_reason", ~Q(reason=""), _("Give the reason.")),
        ]
        triggers = [
            editable_only("SELECT proposal_id FROM indices_basereview WHERE id = {row}.review_id", inserts=True)
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {self.review}"
