"""The proposal type of an amendment to facts, and the guard that opens one."""

import json
from collections.abc import Sequence
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from approvals.models import Amendment, Proposal, Submission
from approvals.models.enums import OPEN, ApprovalRoute, StepEvent
from approvals.selectors import amendments as selectors
from approvals.selectors.amendments import OVERTAKEN
from approvals.selectors.proposal_types import Deadlines, ProposalType, SubmissionData, register_proposal_type
from approvals.selectors.reliance import Figures, figures_resting_on
from approvals.services import amendments
from approvals.services.approved_loads import load_approved
from approvals.services.load_screens import FeedScreen, UploadScreen
from core.db.locks import advisory_lock
from core.engine import documents
from core.importers.reading.screen import FEED, SCREENS, UPLOAD
from core.models import User
from core.validation.errors import Refused
from core.web.guards import GUARDS
from market.models.edits import WATCHED

FORMAT = "fairfloat.amendment/1"


class AmendmentProposalType(ProposalType[Amendment]):
    """A change to facts. The authorised person decides, and the checks of each domain then find what to restate."""

    name = selectors.PROPOSAL_TYPE
    label = _("Amendment of facts")
    prepare_permission = selectors.PREPARE
    correctable = disclosable = dry_run_on_page = False
    changes_facts = True
    model = Amendment

    def titles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        named = Amendment.objects.filter(proposal__in=proposals).only("proposal", "subject")
        return {each.proposal_id: str(each) for each in named}

    def visible_to(self, user: User) -> Q:
        return Q(pk__in=selectors.amendments_seen_by(user).values("proposal"))

    def freeze(self, subject: Amendment) -> SubmissionData:
        if selectors.overtaken([subject]):
            raise Refused(str(OVERTAKEN))
        figures = figures_resting_on(selectors.reaches_of_edits(subject.edits))
        stated = {"reason": subject.reason, "edits": subject.content, "figures": figures}
        stated |= {"loading": subject.loading} if subject.loading else {}
        return SubmissionData(documents.dumps({"format": FORMAT, **stated}), ApprovalRoute.PERSON, None)

    def facts_have_changed(self, subject: Amendment, submission: Submission) -> bool:
        """Say no: a changed record bars the approval outright."""
        return False

    def take_effect(self, subject: Amendment, submission: Submission, *, keep_old: bool) -> None:
        if subject.loading:
            advisory_lock("load")  # before any row, as every load takes them
        if selectors.overtaken([subject], lock=True):
            raise Refused(str(OVERTAKEN))
        approver = submission.steps.filter(event=StepEvent.DECIDED).latest("pk").actor
        assert approver is not None  # noqa: S101 - only a person decides
        (load_approved if subject.loading else amendments.apply)(subject, approver)

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        return self.bars(proposals)

    def bars(self, proposals: Sequence[Proposal], day: date | None = None) -> dict[int, str]:
        undecided = list(Amendment.objects.undecided().filter(proposal__in=proposals))
        return {each.proposal_id: str(OVERTAKEN) for each in selectors.overtaken(undecided)}

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        return {}


def figures_behind(amendment: Amendment) -> list[Figures]:
    """Return the figures that rest on its facts today or, once it is decided, those that did when it was submitted."""
    submission = amendment.proposal.submission
    if submission is None or amendment.proposal.status in OPEN:
        return figures_resting_on(selectors.reaches_of_edits(amendment.edits))
    return [documents.from_data(each, Figures) for each in json.loads(submission.evidence.document)["figures"]]


def register() -> None:
    """Register the proposal type, and guard files, feeds, and the pages and endpoints of every watched table."""
    register_proposal_type(AmendmentProposalType)
    SCREENS.add(UPLOAD, UploadScreen)
    SCREENS.add(FEED, FeedScreen)
    for model in WATCHED:
        GUARDS.add(model._meta.label_lower, amendments.SecondPerson())
