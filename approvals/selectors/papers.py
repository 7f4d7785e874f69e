"""Which papers there are for some proposals. Each act of a person or a body gets a paper of its own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

from django.db.models import Prefetch, QuerySet

from approvals.models import PaperKind, Proposal, Step
from approvals.models.enums import EDITABLE, Stage, Status, StepEvent
from approvals.selectors.proposal_types import PROPOSAL_TYPES
from approvals.selectors.summaries import summaries_of

DRAFT, UNDISCLOSED, EMBARGOED = "draft", "undisclosed", "embargoed"


@dataclass(frozen=True)
class Matter:
    """A submitted proposal, with the steps of its latest submission."""

    proposal: Proposal
    steps: Sequence[Step]

    def step(self, event: StepEvent) -> Step | None:
        return next((each for each in self.steps if each.event == event), None)

    @property
    def decision(self) -> Step | None:
        return self.step(StepEvent.DECIDED)

    def day_of(self, step: Step) -> date:
        if step.event == StepEvent.DECIDED and self.proposal.approved_on:
            return self.proposal.approved_on
        return step.minutes_date or step.created_at.astimezone(ZoneInfo(self.proposal.time_zone)).date()


@dataclass(frozen=True)
class Paper:
    """One Word file. `part` tells it from others of its kind, and `event` is the step that it records.

    `left_out` are the proposals that are still with their authors, and so have no frozen figures.
    """

    kind: PaperKind
    part: str
    matters: Sequence[Matter]
    event: StepEvent = StepEvent.DECIDED
    left_out: Sequence[Proposal] = ()

    @property
    def is_draft(self) -> bool:
        return bool(self.left_out) or any(each.decision is None for each in self.matters)

    @property
    def act(self) -> Step | None:
        """Return the first step that an order or an extract records. The others share its author, day and minutes."""
        return self.matters[0].step(self.event) if self.kind in (PaperKind.ORDER, PaperKind.EXTRACT) else None

    @property
    def day(self) -> date | None:
        first = self.matters[0]
        if self.kind == PaperKind.MEMORANDUM:
            return max(each.day_of(step) for each in self.matters if (step := each.step(StepEvent.SUBMITTED)))
        if self.kind == PaperKind.NOTICE:
            return first.proposal.disclosure.disclosed_on if hasattr(first.proposal, "disclosure") else None
        return first.day_of(self.act) if self.act else None


def papers_of(proposals: QuerySet[Proposal]) -> list[Paper]:
    """Return the papers of proposals of one type, in a fixed number of queries."""
    steps = Prefetch("steps", Step.objects.select_related("actor", "body"))
    kinds = [name for name, kind in PROPOSAL_TYPES.items() if kind.has_papers]
    own = proposals.filter(kind__in=kinds).order_by("title", "pk")
    sent = own.exclude(status__in=EDITABLE).select_related("submission__body", "disclosure", "prepared_by")
    found = sent.prefetch_related(steps)
    matters = [matter for each in found if (matter := _matter(each))]
    if not matters:
        return []
    left_out = list(own.filter(status__in=EDITABLE))
    memorandum = Paper(PaperKind.MEMORANDUM, "", matters, left_out=left_out)
    return [memorandum, *_acts(matters), *_notices(matters)]


def _matter(proposal: Proposal) -> Matter | None:
    """Return a proposal that awaits a decision or has one. One that was abandoned or approved elsewhere has none."""
    if proposal.is_editable or proposal.submission_id is None:
        return None
    matter = Matter(proposal, [each for each in proposal.steps.all() if each.submission_id == proposal.submission_id])
    return None if matter.step(StepEvent.ABANDONED) else matter


def _acts(matters: Sequence[Matter]) -> Iterator[Paper]:
    groups: defaultdict[tuple[PaperKind, StepEvent, object], list[Matter]] = defaultdict(list)
    for matter in matters:
        for step in filter(None, (matter.step(StepEvent.RECOMMENDED), matter.decision)):
            by = (step.body_id, step.minutes_number) if step.body_id else step.actor_id
            kind = PaperKind.EXTRACT if step.body_id else PaperKind.ORDER
            groups[kind, StepEvent(step.event), (by, matter.day_of(step))].append(matter)
        if matter.decision is None and (submission := matter.proposal.submission):
            stage = matter.proposal.stage
            if stage != Stage.PERSON:
                event = StepEvent.DECIDED if stage == Stage.BODY else StepEvent.RECOMMENDED
                groups[PaperKind.EXTRACT, event, f"{DRAFT}-{stage}-{submission.body_id}"].append(matter)
            if stage != Stage.BODY:
                groups[PaperKind.ORDER, StepEvent.DECIDED, DRAFT].append(matter)
    for (kind, event, key), members in groups.items():
        recorded = [taken.pk for each in members if (taken := each.step(event))]
        yield Paper(kind, str(min(recorded) if recorded else key), members, event)


def _notices(matters: Sequence[Matter]) -> Iterator[Paper]:
    """Yield a notice for each day of disclosure, and keep apart what is not public yet. A rejection is never told."""
    waiting = summaries_of(each.proposal for each in matters if each.proposal.status == Status.APPROVED)
    held = {
        each.proposal.pk for each in waiting if each.is_embargoed or each.hindrance or each.proposal.is_being_corrected
    }
    groups = defaultdict(list)
    for matter in matters:
        proposal = matter.proposal
        if hasattr(proposal, "disclosure"):
            groups[proposal.disclosure.disclosed_on.isoformat()].append(matter)
        elif proposal.status == Status.APPROVED:
            groups[EMBARGOED if proposal.pk in held else UNDISCLOSED].append(matter)
        elif proposal.status == Status.SUBMITTED:
            groups[DRAFT].append(matter)
    return (Paper(PaperKind.NOTICE, part, members) for part, members in sorted(groups.items()))
