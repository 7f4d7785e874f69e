"""Who had a hand in a proposal, and in the facts behind it. A submission freezes them all as its `preparers`."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models.proposals import Proposal
from approvals.models.trail import Submission
from core.db.constraints import append_only
from core.models import Load, User
from core.models.document_field import DocumentField


class Contribution(models.Model):
    """A note that a person edited or calculated a draft. The next calculation does not take it away."""

    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="contributions", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ()
        triggers = [append_only()]
        constraints = [models.UniqueConstraint(fields=["proposal", "user"], name="contribution_once")]

    def __str__(self) -> str:
        return f"{self.proposal} · {self.user}"


class SubmittedInputs(models.Model):
    """The facts that a submission rests on, as a document of `approvals.selectors.inputs.Inputs`."""

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="+")
    document = DocumentField()

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.submission)


class HandChange(models.Model):
    """A person's change of a fact behind a submission. One that came after the submission is found anew, and not saved.

    The row `key` of `table` tells it: a version in a history, a replaced value or a row of a daily series. The many
    `rows` that one file added are one change.
    """

    class Action(models.TextChoices):
        ADDED = "+", pgettext_lazy("change by hand", "Entered")
        CHANGED = "~", pgettext_lazy("change by hand", "Changed")
        DELETED = "-", pgettext_lazy("change by hand", "Deleted")

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    fact = models.CharField(max_length=63)  # the label of the fact's own model
    table = models.CharField(max_length=63)
    key = models.BigIntegerField()
    action = models.CharField(max_length=1, choices=Action)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(_("time"))
    load = models.ForeignKey(Load, models.PROTECT, null=True, blank=True, related_name="+")
    rows = models.PositiveIntegerField(default=1)

    is_late = False

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.table} · {self.key}"
