"""Proposal types, by which an app puts its own subjects through the workflow. It registers them in `workflows`."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, ClassVar, Generic, TypeVar

from django.db.models import JSONField, Model, Q, QuerySet, TextField
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Body, Proposal, Proposed, Submission, SubmittedDocument
from approvals.models.enums import OPEN, ApprovalRoute, Status
from approvals.models.roles import OUTSIDE_ROLES
from approvals.selectors.attachments import Document, documents_have_changed, documents_of
from approvals.selectors.inputs import Inputs
from approvals.selectors.paper_items import PaperItem
from core.db.locks import advisory_lock
from core.engine.registry import Registry
from core.models import User
from core.security.permissions import permission_to
from core.validation.errors import Refused

S = TypeVar("S", bound=Proposed)


@dataclass(frozen=True)
class SubmissionData:
    """The frozen document of a subject and the route of its approval.

    `contributors` are the ids of any who calculated it that `approvals.selectors.preparers` cannot know of. A type
    whose document names its source documents passes them on as `source_documents`, so that the submission is bound to
    the very same ones.
    """

    document: str
    route: ApprovalRoute
    body: Body | None
    contributors: frozenset[int] = frozenset()
    may_keep: bool = False
    source_documents: Sequence[Document] | None = None


@dataclass(frozen=True)
class Deadlines:
    """The days by which a proposal is to be approved and disclosed.

    `embargoed` means that the first day on which it may be disclosed is not known yet.
    """

    approve_by: date | None = None
    disclose_from: date | None = None
    disclose_by: date | None = None
    embargoed: bool = False
    calendar_unknown: bool = False

    def allow_disclosure_on(self, day: date) -> bool:
        return not self.embargoed and day >= (self.disclose_from or day)


@dataclass(frozen=True)
class Notice:
    """Work that is not a proposal yet, such as a review that nobody has opened.

    One that is due joins the calendar. `key` names it there, if its `url` does not, and `brief` stands for a text
    that has figures.
    """

    text: str
    url: str
    due: date | None = None
    key: str = field(default="", compare=False)
    brief: str = field(default="", compare=False)


@dataclass(frozen=True)
class Round:
    """Proposals that the calendar shows as one, such as a review's. `key` stays the same when their days move."""

    key: str
    title: str
    url: str


@dataclass(frozen=True)
class Announcement:
    """The news of an approval, for somebody who takes no part in the workflow."""

    proposal_id: int
    approved_on: date | None
    text: str
    url: str


@dataclass(frozen=True)
class FigureChange:
    """How a proposed figure differs from the one before it, and the date of the register behind it."""

    old: str
    difference: str
    register_date: date | None


class ProposalType(ABC, Generic[S]):
    """A type of subject that goes through the workflow: how it is frozen, checked and put into effect."""

    name: ClassVar[str]
    label: ClassVar[Any]
    prepare_permission: ClassVar[str]
    correctable: ClassVar[bool] = True
    disclosable: ClassVar[bool] = True
    has_papers: ClassVar[bool] = False
    changes_facts: ClassVar[bool] = False  # of other types' figures, so that a batch takes it before them
    dry_run_on_page: ClassVar[bool] = True  # whether it is worth a draft's page trying `freeze`, after `obstacles`
    titled_by: ClassVar[tuple[str, ...]] = ()  # the relations that `title` reads
    model: type[S]

    def subject(self, proposal: Proposal) -> S:
        return self.model._default_manager.get(proposal=proposal)

    def title(self, subject: S) -> str:
        """Return the title of a subject's proposal, in the reader's language."""
        return str(subject)

    def titles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return the titles by proposal id, in one query that does not read long documents."""
        long = [each.name for each in self.model._meta.fields if isinstance(each, TextField | JSONField)]
        subjects = self.model._default_manager.filter(proposal__in=proposals).defer(*long)
        return {each.proposal_id: self.title(each) for each in subjects.select_related("proposal", *self.titled_by)}

    def visible_to(self, user: User) -> Q:
        """Return the condition for the proposals of this type that a person may see.

        An empty condition means all of them.
        """
        return Q() if user.has_perm(permission_to("view", self.model)) else Q(pk__in=[])

    def url(self, subject: S) -> str:
        """Return the address of the subject's page, which shows `{% proposal_panel %}`. Every action returns to it."""
        return reverse(f"admin:{subject._meta.app_label}_{subject._meta.model_name}_change", args=[subject.pk])

    @abstractmethod
    def freeze(self, subject: S) -> SubmissionData:
        """Freeze the subject, or raise `Refused` if it may not be submitted. It writes nothing."""

    def inputs(self, subject: S, document: str) -> Inputs:
        """Return the facts behind a frozen document. Whoever changed one by hand is among its preparers.

        Only a subject that states everything itself, and has a history of its own, has none.
        """
        return Inputs()

    def follows(self, subject: S) -> QuerySet[Proposal]:
        """Return the approved proposals before this one, whose approvers have answered for the facts behind them."""
        return Proposal.objects.none()

    def rests_on(self, subject: S) -> Iterable[Model]:
        """Return the records whose source documents count as the proposal's, beside those attached to it."""
        return ()

    def in_batch(self) -> AbstractContextManager[None]:
        """Return a context in which a batch's consecutive proposals of this type may share what they read."""
        return nullcontext()

    def hold_facts(self) -> None:
        """Keep the facts from changing between their last check and the approval.

        What one approval decides is a fact of its rivals, so approvals of a type go one at a time.
        """
        advisory_lock("approvals", self.name)

    @abstractmethod
    def facts_have_changed(self, subject: S, submission: Submission) -> bool:
        """Say whether today's facts would give another document than the submitted one."""

    def is_slow_to_compare(self, proposal: Proposal) -> bool:
        """Say whether calculating it again takes too long for a page. Submitting and deciding do that all the same."""
        return False

    @abstractmethod
    def take_effect(self, subject: S, submission: Submission, *, keep_old: bool) -> None:
        """Put an approved subject into effect. It runs inside the approving transaction, which `Refused` undoes."""

    @abstractmethod
    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        """Return the deadlines by proposal id, in a fixed number of queries.

        Never stored, since the calendar and listings may change.
        """

    def rounds(self, proposals: Sequence[Proposal]) -> dict[int, Round]:
        """Return the round of each proposal that belongs to one. By proposal id, in a fixed number of queries."""
        return {}

    def after_submission(self, subject: S) -> None:
        """React to a submission, inside its transaction."""

    def after_rejection(self, subject: S) -> None:
        """React to a rejection, inside the transaction of that decision."""

    def correct(self, subject: S, actor: User, reason: str) -> S:
        """Open the draft that will supersede an approved subject. A type that is `correctable` defines it."""
        raise NotImplementedError

    def paper_items(self, proposals: Sequence[Proposal]) -> dict[int, PaperItem]:
        """Return the wording of submitted proposals for the Word papers, by id. A type that `has_papers` defines it."""
        raise NotImplementedError

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return the headline figure of each proposal, for lists. By proposal id, in a fixed number of queries."""
        return {}

    def old_figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return the figures that would apply if the old value were kept.

        By proposal id, in a fixed number of queries.
        """
        return {}

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return why `freeze` would refuse these drafts. By proposal id, in a fixed number of queries."""
        return {}

    def bars(self, proposals: Sequence[Proposal], day: date | None = None) -> dict[int, str]:
        """Return why these can no longer be approved on a day, by default today, such as being overtaken.

        By proposal id, in a fixed number of queries.
        """
        return {}

    def undisclosed_versions(self, proposals: Sequence[Proposal]) -> dict[int, Proposal]:
        """Return the proposal of the methodology version that each rests on, where that is approved but not public."""
        return {}

    def in_order(self, proposal_ids: list[int]) -> list[int]:
        """Return these ids in the order in which a batch must take them."""
        return proposal_ids

    def changes(self, proposals: Sequence[Proposal]) -> dict[int, FigureChange]:
        """Return what a batch shows beside each figure. By proposal id, in a fixed number of queries."""
        return {}

    def with_warnings(self, proposals: Sequence[Proposal]) -> Iterable[int]:
        """Return the ids of the proposals that have warnings, which a list of figures would hide. In one query."""
        return ()

    def doubts(self, proposals: Sequence[Proposal]) -> dict[int, list[str]]:
        """Return what is implausible in each proposal, with its explanation. By proposal id, in one query.

        A batch shows it beside the figure, and leaves the proposal unticked for whoever judges it.
        """
        return {}

    def assurances(self, proposals: Sequence[Proposal]) -> dict[int, list[str]]:
        """Return what was checked and found in order, for whoever decides. By proposal id, in one query."""
        return {}

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        """Return what its author and its approver should read first. The panel shows it until the decision."""
        return ()

    def page_warnings(self, proposal: Proposal, *, on_form: bool = False) -> Sequence[str]:
        """Return the panel's warnings. Where they take too long for a page, it must say where they are.

        The panel is `on_form` when it heads an action, such as a decision, with little else to work out.
        """
        return self.warnings(proposal)

    def notices(self, user: User) -> Iterable[Notice]:
        return ()

    def announcements(self, user: User, since: date) -> Iterable[Announcement]:
        """Return the approvals from a day on of which a manager or the depository must be told, newest first."""
        return ()


NEWS_FOR = timedelta(days=30)
PROPOSAL_TYPES: Registry[ProposalType[Any]] = Registry("type of proposal")
K = TypeVar("K", bound=type[ProposalType[Any]])


def register_proposal_type(kind: K) -> K:
    """Let proposals of this type be opened."""
    PROPOSAL_TYPES.add(kind.name, kind())
    return kind


def type_of(proposal: Proposal) -> ProposalType[Any]:
    return PROPOSAL_TYPES[proposal.kind]


def announcements_for(user: User) -> list[Announcement]:
    """Return the recent approvals of which a user must be told. Only managers and the depository are."""
    if not user.groups.filter(name__in=OUTSIDE_ROLES).exists():
        return []
    since = timezone.localdate() - NEWS_FOR
    return [each for kind in PROPOSAL_TYPES.values() for each in kind.announcements(user, since)]


def proposals_seen_by(user: User) -> QuerySet[Proposal]:
    """Return the proposals that a person may see. Every list, title, trail and piece of evidence goes through it."""
    seen = Q(pk__in=[])
    for name, kind in PROPOSAL_TYPES.items():
        seen |= Q(kind=name) & kind.visible_to(user)
    return Proposal.objects.filter(seen)


def unfinished() -> Q:
    """Return the condition for proposals that are still to be decided or disclosed.

    What was loaded as approved elsewhere waits for nobody.
    """
    disclosable = [name for name, kind in PROPOSAL_TYPES.items() if kind.disclosable]
    return Q(status__in=OPEN) | Q(status=Status.APPROVED, kind__in=disclosable, submission__isnull=False)


def url_of(proposal: Proposal) -> str:
    kind = type_of(proposal)
    return kind.url(kind.subject(proposal))


def deadlines_of(proposals: Iterable[Proposal]) -> defaultdict[int, Deadlines]:
    deadlines: defaultdict[int, Deadlines] = defaultdict(Deadlines)
    for kind, of_kind in by_type(proposals).items():
        deadlines.update(kind.deadlines(of_kind))
    return deadlines


def figures_of(proposals: Iterable[Proposal]) -> dict[int, str]:
    return {pk: figure for kind, of_kind in by_type(proposals).items() for pk, figure in kind.figures(of_kind).items()}


def old_figures_of(proposals: Iterable[Proposal]) -> dict[int, str]:
    return {pk: old for kind, of_kind in by_type(proposals).items() for pk, old in kind.old_figures(of_kind).items()}


def changes_of(proposals: Iterable[Proposal]) -> dict[int, FigureChange]:
    return {pk: each for kind, of_kind in by_type(proposals).items() for pk, each in kind.changes(of_kind).items()}


def obstacles_of(proposals: Iterable[Proposal]) -> dict[int, str]:
    drafts = by_type(proposal for proposal in proposals if proposal.is_editable)
    return {pk: why for kind, of_kind in drafts.items() for pk, why in kind.obstacles(of_kind).items()}


def doubts_by_proposal(proposals: Iterable[Proposal]) -> dict[int, list[str]]:
    return {pk: said for kind, of_kind in by_type(proposals).items() for pk, said in kind.doubts(of_kind).items()}


def assurances_of(proposals: Iterable[Proposal]) -> dict[int, list[str]]:
    return {pk: said for kind, of_kind in by_type(proposals).items() for pk, said in kind.assurances(of_kind).items()}


def ids_with_warnings(proposals: Iterable[Proposal]) -> set[int]:
    return {pk for kind, of_kind in by_type(proposals).items() for pk in kind.with_warnings(of_kind)}


def dry_run(draft: Proposal) -> str:
    """Return why submitting a draft would be refused, or "".

    Too slow for a list, but only this finds a stored result to be out of date.
    """
    kind = type_of(draft)
    if not kind.dry_run_on_page:
        return ""
    try:
        kind.freeze(kind.subject(draft))
    except Refused as refusal:
        return str(refusal)
    return ""


def set_titles(proposals: Iterable[Proposal]) -> None:
    """Give each proposal its title in the reader's language.

    Until then it prints its stored title, which is made of codes.
    """
    for kind, of_kind in by_type(proposals).items():
        titles = kind.titles(of_kind)
        for proposal in of_kind:
            title = titles.get(proposal.pk, proposal.title)
            proposal.shown_title = _("%(title)s (correction)") % {"title": title} if proposal.corrects_id else title


def facts_have_changed(submission: Submission) -> bool:
    kind = type_of(submission.proposal)
    subject = kind.subject(submission.proposal)
    documents = documents_of([submission.proposal, *kind.rests_on(subject)])
    return documents_have_changed(submission, documents) or kind.facts_have_changed(subject, submission)


def records_behind(proposal: Proposal) -> list[Model]:
    """Return a proposal and the records that it rests on today."""
    kind = type_of(proposal)
    return [proposal, *kind.rests_on(kind.subject(proposal))]


def current_documents(proposal: Proposal) -> list[Document]:
    return documents_of(records_behind(proposal))


def submitted_documents_seen_by(user: User) -> QuerySet[SubmittedDocument]:
    return SubmittedDocument.objects.filter(submission__proposal__in=proposals_seen_by(user))


def by_type(proposals: Iterable[Proposal]) -> dict[ProposalType[Any], list[Proposal]]:
    by_kind = defaultdict(list)
    for proposal in proposals:
        by_kind[type_of(proposal)].append(proposal)
    return by_kind
