"""Who may do what to a proposal. Services enforce it, and pages and the API ask it which actions to offer."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from django.utils.translation import gettext as _

from approvals.models import HandChange, Proposal, Seat, Step, Submission
from approvals.models.enums import APPROVED_STATUSES, EDITABLE, Action, ApprovalRoute, Stage, Status, StepEvent
from approvals.models.roll import Roll
from approvals.selectors.proposal_types import PROPOSAL_TYPES, obstacles_of, type_of
from core.models import User
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused

_PERMISSIONS = {
    Action.DECIDE: "approvals.decide_proposal",
    Action.REFER: "approvals.decide_proposal",
    Action.VOTE: Seat.PERMISSIONS[Seat.Capacity.MEMBER],
    Action.CLOSE_VOTE: Seat.PERMISSIONS[Seat.Capacity.SECRETARY],
    Action.RECORD_MINUTES: Seat.PERMISSIONS[Seat.Capacity.SECRETARY],
    Action.DISCLOSE: "approvals.disclose_proposal",
}
_STATUSES = {
    Action.SUBMIT: EDITABLE,
    Action.ABANDON: EDITABLE,
    Action.DISCLOSE: (Status.APPROVED,),
    Action.CORRECT: APPROVED_STATUSES,
}
_CAPACITIES = {
    Action.VOTE: Seat.Capacity.MEMBER,
    Action.CLOSE_VOTE: Seat.Capacity.SECRETARY,
    Action.RECORD_MINUTES: Seat.Capacity.SECRETARY,
}
JUDGING = (Action.DECIDE, Action.REFER, *_CAPACITIES)


def statuses_for(action: Action) -> Sequence[Status]:
    """Return the statuses in which an action can be taken."""
    return _STATUSES.get(action, (Status.SUBMITTED,))


def takes_part(user: User) -> bool:
    """Say whether a person's roles allow any action at all, on any proposal."""
    return any(
        map(user.has_perm, {*_PERMISSIONS.values(), *(kind.prepare_permission for kind in PROPOSAL_TYPES.values())})
    )


class FourEyesViolation(NotAllowed):
    """A person tried to decide on what they had prepared."""


class ProposalPermissions:
    """The actions that one person may take on proposals.

    Asking about many proposals costs no more queries, given `select_related("submission")`. With `hand_changes_of`
    them, it also bars one who has changed their facts since the submission. The services always give that.
    """

    def __init__(self, user: User, hand_changes: Mapping[int, Sequence[HandChange]] | None = None) -> None:
        self.user = user
        self._changed = {
            pk for pk, made in (hand_changes or {}).items() if any(each.user_id == user.pk for each in made)
        }
        self._visible: dict[str, set[int] | None] = {}  # by kind; None is all of them
        self._granted: set[str] = set()  # a review has thousands of proposals that all need the same

    def actions(self, proposal: Proposal) -> list[Action]:
        return [action for action in Action if self.allow(action, proposal)]

    def allow(self, action: Action, proposal: Proposal) -> bool:
        return self.refusal(action, proposal) is None

    def refusal(self, action: Action, proposal: Proposal) -> Refused | None:
        try:
            self.check(action, proposal)
        except Refused as refusal:
            return refusal
        return None

    def obstacles(self, proposals: Iterable[Proposal]) -> dict[int, str]:
        """Return why each draft that this person might submit cannot be submitted yet, by its id."""
        return obstacles_of(proposal for proposal in proposals if self.allow(Action.SUBMIT, proposal))

    def is_barred_as_preparer(self, proposal: Proposal) -> bool:
        """Say whether this person's role would let them decide on it, had they not prepared it."""
        return any(isinstance(self.refusal(action, proposal), FourEyesViolation) for action in JUDGING)

    def check(self, action: Action, proposal: Proposal) -> None:
        if (needed := _PERMISSIONS.get(action) or type_of(proposal).prepare_permission) not in self._granted:
            require(self.user, needed)
            self._granted.add(needed)
        if not self._sees(proposal):
            raise NotAllowed(_("Your role does not allow this."))
        if proposal.status not in statuses_for(action):
            raise Refused(
                _("This cannot be done in the status “%(status)s”.") % {"status": proposal.get_status_display()}
            )
        if action == Action.CORRECT and not type_of(proposal).correctable:
            raise Refused(_("This is changed by a new version, not by a correction."))
        if action == Action.DISCLOSE and not type_of(proposal).disclosable:
            raise Refused(_("This is internal to the fund, and is never disclosed."))
        if action in JUDGING and proposal.submission:
            if self.user.pk in proposal.submission.preparers or proposal.pk in self._changed:
                raise FourEyesViolation(_("You took part in preparing this, so someone else must decide on it."))
            if action in _CAPACITIES:
                self._check_seat(action, proposal, proposal.submission)
            else:
                self._check_authority(action, proposal, proposal.submission)

    def _sees(self, proposal: Proposal) -> bool:
        if proposal.kind not in self._visible:
            only = type_of(proposal).visible_to(self.user)
            ids = Proposal.objects.filter(only, kind=proposal.kind).values_list("pk", flat=True)
            self._visible[proposal.kind] = set(ids) if only else None
        visible = self._visible[proposal.kind]
        return visible is None or proposal.pk in visible

    def _check_authority(self, action: Action, proposal: Proposal, submission: Submission) -> None:
        if proposal.stage != Stage.PERSON:
            raise Refused(_("A governing body decides on this, not the authorised person."))
        if action == Action.REFER and submission.route != ApprovalRoute.PERSON_OR_BODY:
            raise Refused(_("The methodology does not allow a referral."))

    def _check_seat(self, action: Action, proposal: Proposal, submission: Submission) -> None:
        if proposal.stage == Stage.PERSON:
            raise Refused(_("The authorised person decides on this, not a governing body."))
        seats = (
            seat for seat in self._seats if (seat.body_id, seat.capacity) == (submission.body_id, _CAPACITIES[action])
        )
        roll, today = self._rolls.get(submission.pk) if action == Action.VOTE else None, proposal.today()
        if not (any(seat.is_held_on(today) for seat in seats) or (roll and roll.seats(self.user.pk, today))):
            raise NotAllowed(_("You do not hold this seat on the governing body today."))
        if action == Action.VOTE and submission.pk in self._voted_on:
            raise Refused(_("You have already voted on this."))
        if roll and self.user.pk not in roll.members:
            raise Refused(_("This vote began before you took your seat, so you have no part in it."))

    @cached_property
    def _seats(self) -> list[Seat]:
        return list(Seat.objects.filter(user=self.user))

    @cached_property
    def _voted_on(self) -> set[int | None]:
        votes = Step.objects.filter(actor=self.user, event=StepEvent.VOTED, proposal__status=Status.SUBMITTED)
        return set(votes.values_list("submission", flat=True))

    @cached_property
    def _rolls(self) -> dict[int | None, Roll]:
        rolls = Step.objects.filter(tally__has_key="roll", proposal__status=Status.SUBMITTED)
        return {pk: Roll.of_data(tally) for pk, tally in rolls.values_list("submission", "tally") if tally}
