from datetime import date
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import APPROVED_STATUSES, EDITABLE, OPEN, Stage, Status
from approvals.models.route_triggers import STAGE_FOLLOWS_ROUTE
from approvals.models.triggers import PROPOSAL_TRIGGERS
from core.db.constraints import check, one_of
from core.db.search import Terms
from core.models import User

PROPOSAL_TERMS = Terms("title")


class Proposal(models.Model):
    """One figure or document on its way through the workflow. Only `approvals.services` changes it."""

    kind = models.CharField(_("kind"), max_length=50)
    title = models.CharField(_("subject"), max_length=300)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT, db_index=True)
    stage = models.CharField(_("stage"), max_length=10, choices=Stage, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=50)
    prepared_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("prepared by"), null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    submission = models.OneToOneField(
        "Submission", models.PROTECT, verbose_name=_("latest submission"), null=True, blank=True, related_name="+"
    )
    approved_on = models.DateField(_("approved on"), null=True, blank=True)
    corrects = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("corrects"), null=True, blank=True, related_name="corrections"
    )
    correction_reason = models.TextField(_("reason for the correction"), blank=True)

    shown_title = ""  # see `approvals.selectors.proposal_types.set_titles`

    class Meta:
        verbose_name = _("proposal")
        verbose_name_plural = _("proposals")
        ordering = ["-id"]
        indexes = [
            PROPOSAL_TERMS.index("proposal_search"),
            models.Index(fields=["status", "kind"], name="proposal_by_status"),
        ]
        default_permissions = ["view"]
        permissions = [
            ("decide_proposal", "Can decide as the authorised person"),
            ("vote_proposal", "Can vote as a member of a body"),
            ("minute_proposal", "Can record the decision of a body as its secretary"),
            ("disclose_proposal", "Can disclose"),
        ]
        constraints = [
            one_of("proposal_status", "status", Status),
            check(
                "proposal_approval_date",
                Q(status__in=[status.value for status in (*OPEN, Status.REJECTED)]) ^ Q(approved_on__isnull=False),
            ),
            check("proposal_correction_reason", Q(corrects=None) | ~Q(correction_reason="")),
            models.UniqueConstraint(
                fields=["corrects"], condition=~Q(status=Status.REJECTED.value), name="proposal_corrected_once"
            ),
        ]
        triggers = [*PROPOSAL_TRIGGERS, STAGE_FOLLOWS_ROUTE]

    def __str__(self) -> str:
        return self.shown_title or self.title

    @property
    def is_editable(self) -> bool:
        return self.status in EDITABLE

    @property
    def is_being_corrected(self) -> bool:
        """Say whether a correction of it is not decided yet. A list should prefetch `corrections`."""
        return self.status in APPROVED_STATUSES and any(each.status in OPEN for each in self.corrections.all())

    def today(self) -> date:
        """Return today's date in the time zone of its deadlines."""
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))


class Proposed(models.Model):
    """The subject of a proposal. Give its Meta the `editable_only` trigger, and register its `ProposalType`."""

    proposal = models.OneToOneField(Proposal, models.PROTECT, verbose_name=_("proposal"), editable=False)

    class Meta:
        abstract = True
