"""Approved bases and their constituents."""

from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models import Evidence, Proposal
from approvals.models.enums import APPROVED_STATUSES
from approvals.models.triggers import approved_only
from core.db.constraints import append_only, check, one_of
from core.db.fields import ExactField
from core.evidence.formats import EvidenceFile, recorded
from core.models import Loaded
from core.presentation.formatting import day
from core.public.as_of import disclosed_filter
from freefloat.models import Coefficient
from indices.models.definitions import Index
from market.models import Security


class BaseQuerySet(models.QuerySet["Base"]):
    def standing(self) -> Self:
        """Keep one base for each index and first day: the last approved that no correction has superseded."""
        key = ("index_id", "first_day")
        return self.filter(proposal__status__in=APPROVED_STATUSES).order_by(*key, "-id").distinct(*key)

    def disclosed(self) -> Self:
        return self.filter(disclosed_filter("proposal__disclosure__disclosed_at"))


class Base(Loaded):
    """An approved list of constituents. One proposal may bring several, as a change to two indices does."""

    class Occasion(models.TextChoices):
        REGULAR = "regular", pgettext_lazy("base", "Regular")
        EXTRAORDINARY = "extraordinary", pgettext_lazy("base", "Extraordinary")
        RECORDED = "recorded", pgettext_lazy("base", "Approved elsewhere")

    index = models.ForeignKey(Index, models.PROTECT, verbose_name=_("index"), related_name="bases")
    proposal = models.ForeignKey(Proposal, models.PROTECT, verbose_name=_("proposal"), related_name="bases")
    occasion = models.CharField(pgettext_lazy("base", "occasion"), max_length=15, choices=Occasion)
    first_day = models.DateField(_("first day"))
    counted_on = models.DateField(_("quantities as of"))
    # Only where the daily run made it of an exclusion. Any other has the evidence that was submitted, or none.
    evidence = models.ForeignKey(
        Evidence, models.PROTECT, verbose_name=_("evidence"), null=True, blank=True, related_name="+"
    )

    objects = BaseQuerySet.as_manager()

    class Meta:
        verbose_name = _("index base")
        verbose_name_plural = _("index bases")
        default_permissions = ["view"]
        constraints = [one_of("base_occasion", "occasion", ("regular", "extraordinary", "recorded"))]
        triggers = [append_only(), approved_only("NEW.proposal_id")]

    def __str__(self) -> str:
        return f"{self.index.code} · {day(self.first_day)}"

    def evidence_file(self) -> EvidenceFile:
        code, submission = self.index.code, self.proposal.submission
        name = f"index-base-{code}-{self.first_day}"
        if evidence := submission.evidence if submission else self.evidence:
            return EvidenceFile(name, evidence.document)
        rows = self.constituents.order_by("pk").values("quantity", "freefloat", "factor", code=F("security__code"))
        return EvidenceFile(
            name, recorded("base", code, self.first_day, counted_on=self.counted_on, members=list(rows))
        )


class Constituent(models.Model):
    """One security of an approved base."""

    base = models.ForeignKey(Base, models.PROTECT, verbose_name=_("index base"), related_name="constituents")
    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="+")
    quantity = ExactField(_("quantity"), decimal_places=30)
    freefloat = ExactField(_("free-float coefficient"))
    coefficient = models.ForeignKey(
        Coefficient, models.PROTECT, verbose_name=_("approved value"), null=True, blank=True, related_name="+"
    )
    factor = ExactField(_("weight factor"), decimal_places=20)
    weight = ExactField(_("weight on the weighting day"), null=True, blank=True)

    class Meta:
        verbose_name = _("constituent")
        verbose_name_plural = _("constituents")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["base", "security"], name="constituent_once"),
            check(
                "constituent_figures",
                Q(quantity__gt=0, freefloat__range=(0, 1), factor__gte=0),
                _("A quantity is above zero, a coefficient is from 0 to 1, and a factor is not negative."),
            ),
        ]
        triggers = [append_only(), approved_only("SELECT proposal_id FROM indices_base WHERE id = NEW.base_id")]

    def __str__(self) -> str:
        return f"{self.security.code} · {self.base}"
