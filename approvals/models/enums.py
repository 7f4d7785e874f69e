"""The workflow's statuses, routes, verdicts, actions and majorities."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("status", "Draft")
    SUBMITTED = "submitted", pgettext_lazy("status", "Submitted")
    RETURNED = "returned", pgettext_lazy("status", "Returned")
    REJECTED = "rejected", pgettext_lazy("status", "Rejected")
    APPROVED = "approved", pgettext_lazy("status", "Approved")
    DISCLOSED = "disclosed", pgettext_lazy("status", "Disclosed")
    SUPERSEDED = "superseded", pgettext_lazy("status", "Superseded")


EDITABLE = (Status.DRAFT, Status.RETURNED)
OPEN = (*EDITABLE, Status.SUBMITTED)
APPROVED_STATUSES = (Status.APPROVED, Status.DISCLOSED)

TRANSITIONS = [
    (Status.DRAFT, Status.SUBMITTED),
    (Status.DRAFT, Status.REJECTED),
    (Status.RETURNED, Status.SUBMITTED),
    (Status.RETURNED, Status.REJECTED),
    (Status.SUBMITTED, Status.DRAFT),
    (Status.SUBMITTED, Status.RETURNED),
    (Status.SUBMITTED, Status.REJECTED),
    (Status.SUBMITTED, Status.APPROVED),
    (Status.APPROVED, Status.DISCLOSED),
    (Status.APPROVED, Status.SUPERSEDED),
    (Status.DISCLOSED, Status.SUPERSEDED),
]


class ApprovalRoute(models.TextChoices):
    PERSON = "person", _("An authorised person decides")
    PERSON_OR_BODY = "person_or_body", _("An authorised person decides, or refers it to a body")
    BODY = "body", _("A body decides")
    COMMITTEE = "committee", _("A committee recommends, then an authorised person decides")


class Stage(models.TextChoices):
    """The stage of a submitted proposal, which says who is to decide next."""

    PERSON = "person", _("With the authorised person")
    BODY = "body", _("Awaiting the body's decision")
    COMMITTEE = "committee", _("Awaiting the committee's recommendation")


FIRST_STAGE = {
    ApprovalRoute.PERSON: Stage.PERSON,
    ApprovalRoute.PERSON_OR_BODY: Stage.PERSON,
    ApprovalRoute.BODY: Stage.BODY,
    ApprovalRoute.COMMITTEE: Stage.COMMITTEE,
}


class Verdict(models.TextChoices):
    APPROVE = "approve", _("Approve")
    KEEP = "keep", _("Keep the old value")
    RETURN = "return", _("Return for rework")
    REJECT = "reject", _("Reject")
    ABSTAIN = "abstain", _("Abstain")


APPROVING = (Verdict.APPROVE, Verdict.KEEP)


class Action(models.TextChoices):
    """An action that a person can take on a proposal."""

    SUBMIT = "submit", _("Submit for approval")
    WITHDRAW = "withdraw", _("Withdraw")
    ABANDON = "abandon", _("Abandon")
    DECIDE = "decide", _("Decide")
    REFER = "refer", _("Refer to the body")
    VOTE = "vote", _("Vote")
    CLOSE_VOTE = "close_vote", _("Close the vote")
    RECORD_MINUTES = "record_minutes", _("Record the minutes")
    DISCLOSE = "disclose", _("Disclose")
    CORRECT = "correct", _("Correct")


# The actions that a proposal waits for, as against those that are merely possible.
NEXT_STEPS = (Action.SUBMIT, Action.DECIDE, Action.VOTE, Action.RECORD_MINUTES, Action.DISCLOSE)


class StepEvent(models.TextChoices):
    """The event that a step of the trail records."""

    CREATED = "created", pgettext_lazy("step", "Created")
    IMPORTED = "imported", pgettext_lazy("step", "Recorded as approved elsewhere")
    SUBMITTED = "submitted", pgettext_lazy("step", "Submitted")
    WITHDRAWN = "withdrawn", pgettext_lazy("step", "Withdrawn")
    ABANDONED = "abandoned", pgettext_lazy("step", "Abandoned")
    REFERRED = "referred", pgettext_lazy("step", "Referred to the body")
    VOTED = "voted", pgettext_lazy("step", "Vote")
    RECOMMENDED = "recommended", pgettext_lazy("step", "Recommendation")
    DECIDED = "decided", pgettext_lazy("step", "Decision")
    DISCLOSED = "disclosed", pgettext_lazy("step", "Disclosed")
    SUPERSEDED = "superseded", pgettext_lazy("step", "Superseded")


JUDGING_EVENTS = (StepEvent.REFERRED, StepEvent.VOTED, StepEvent.RECOMMENDED, StepEvent.DECIDED)


class Majority(models.TextChoices):
    SIMPLE = "simple", _("More than half of those who vote")
    ABSOLUTE = "absolute", _("More than half of all members")
    TWO_THIRDS = "two_thirds", _("At least two thirds of those who vote")
    THREE_QUARTERS = "three_quarters", _("At least three quarters of those who vote")
    UNANIMOUS = "unanimous", _("All who vote")
