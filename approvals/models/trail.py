"""The record of what was submitted, decided and disclosed. Rows are only ever added."""

from collections import Counter

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.bodies import Body
from approvals.models.enums import ApprovalRoute, Majority, StepEvent, Verdict
from approvals.models.proposals import Proposal
from approvals.models.route_triggers import TAKEN_AT_ITS_STAGE
from approvals.models.signed import Signed
from approvals.models.tally import Tally
from approvals.models.triggers import SECOND_PERSON, approved_only
from core.db.constraints import append_only, check
from core.engine import documents
from core.models import User
from core.models.document_field import DocumentField


class Evidence(models.Model):
    """A frozen document, known by its hash. The hash is of its text, however that is stored."""

    sha256 = models.CharField("SHA-256", max_length=64, primary_key=True)
    document = DocumentField(_("document"))

    class Meta:
        verbose_name = _("evidence")
        verbose_name_plural = _("evidence")
        default_permissions = ["view"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def keep(cls, document: str) -> "Evidence":
        return cls.objects.get_or_create(sha256=documents.digest(document), defaults={"document": document})[0]


class Submission(models.Model):
    """One submission of a proposal for approval. A proposal that is returned and submitted again gets a new one."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, verbose_name=_("proposal"), related_name="submissions")
    evidence = models.ForeignKey(Evidence, models.PROTECT, verbose_name=_("evidence"), related_name="+")
    route = models.CharField(_("route"), max_length=20, choices=ApprovalRoute)
    body = models.ForeignKey(
        Body, models.PROTECT, verbose_name=_("governing body"), null=True, blank=True, related_name="+"
    )
    # As they stood when it was submitted, so that nobody changes the terms of a vote that has begun.
    quorum_percent = models.PositiveSmallIntegerField(_("quorum, %"), null=True, blank=True)
    majority = models.CharField(_("majority"), max_length=20, choices=Majority, blank=True)
    may_keep = models.BooleanField(_("the old value may be kept"), default=False)
    preparers = ArrayField(models.BigIntegerField(), verbose_name=_("prepared by"))
    created_at = models.DateTimeField(_("submitted"), default=timezone.now)

    class Meta:
        verbose_name = _("submission")
        verbose_name_plural = _("submissions")
        default_permissions = ["view"]
        constraints = [check("submission_body", Q(route=ApprovalRoute.PERSON.value) | Q(body__isnull=False))]
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.proposal)

    def roll(self) -> set[int] | None:
        """Return the ids of the body's members at the submission or, if it had none, at the first vote."""
        counted = self.steps.filter(tally__has_key="roll").first()
        return set(counted.tally["roll"]) if counted and counted.tally else None


class Step(Signed):
    """One thing that happened to a proposal. With no actor, the system did it."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, verbose_name=_("proposal"), related_name="steps")
    submission = models.ForeignKey(
        Submission, models.PROTECT, verbose_name=_("submission"), null=True, blank=True, related_name="steps"
    )
    event = models.CharField(_("step"), max_length=15, choices=StepEvent)
    verdict = models.CharField(_("verdict"), max_length=10, choices=Verdict, blank=True)
    actor = models.ForeignKey(User, models.PROTECT, verbose_name=_("person"), null=True, blank=True, related_name="+")
    body = models.ForeignKey(
        Body, models.PROTECT, verbose_name=_("governing body"), null=True, blank=True, related_name="+"
    )
    comment = models.TextField(_("comment"), blank=True)
    minutes_number = models.CharField(_("minutes number"), max_length=50, blank=True)
    minutes_date = models.DateField(_("minutes date"), null=True, blank=True)
    # The submitting step fixes the `Roll` of members, and the closing step adds up the `votes`.
    tally = models.JSONField(_("count of votes"), null=True, blank=True)
    facts_changed = models.BooleanField(_("told that the facts had changed"), default=False)
    created_at = models.DateTimeField(_("time"), default=timezone.now)

    class Meta:
        verbose_name = _("step")
        verbose_name_plural = _("steps")
        ordering = ["id"]
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "event"],
                condition=Q(event__in=[StepEvent.REFERRED.value, StepEvent.RECOMMENDED.value, StepEvent.DECIDED.value]),
                name="step_decided_once",
            ),
            models.UniqueConstraint(
                fields=["submission", "actor"], condition=Q(event=StepEvent.VOTED.value), name="step_one_vote_each"
            ),
        ]
        triggers = [append_only(), SECOND_PERSON, TAKEN_AT_ITS_STAGE]

    def __str__(self) -> str:
        return f"{self.proposal} · {self.get_event_display()}"

    @property
    def votes(self) -> list[tuple[Verdict, int]]:
        """Return the count with which a vote closed."""
        return [(Verdict(verdict), count) for verdict, count in (self.tally or {}).get("votes", {}).items()]

    @property
    def lacked_majority(self) -> bool:
        """Say whether a vote returned the proposal only because no verdict had the majority."""
        if self.verdict != Verdict.RETURN or not self.tally or not self.votes:
            return False
        votes, members, majority = Counter(dict(self.votes)), self.tally["members"], Majority(self.tally["majority"])
        return Tally(votes, members, awaited=0, quorum_percent=0, majority=majority).winner is None


class Disclosure(Signed):
    """The disclosure register. The public sees a figure if, and only if, it has a row here."""

    proposal = models.OneToOneField(Proposal, models.PROTECT, verbose_name=_("proposal"), related_name="disclosure")
    actor = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("disclosed by"), null=True, blank=True, related_name="+"
    )
    disclosed_at = models.DateTimeField(_("time"), default=timezone.now)
    disclosed_on = models.DateField(_("disclosed on"))
    due_on = models.DateField(_("due by"), null=True, blank=True)

    class Meta:
        verbose_name = _("disclosure")
        verbose_name_plural = _("disclosures")
        ordering = ["-id"]
        default_permissions = ["view"]
        triggers = [append_only(), approved_only("NEW.proposal_id")]

    def __str__(self) -> str:
        return str(self.proposal)

    @property
    def is_late(self) -> bool:
        return self.due_on is not None and self.disclosed_on > self.due_on
