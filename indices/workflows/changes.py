"""How an extraordinary change goes through the workflow."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.models.enums import ApprovalRoute
from approvals.selectors.inputs import Inputs
from approvals.selectors.paper_items import PaperItem
from approvals.selectors.proposal_types import Deadlines, Notice, ProposalType, SubmissionData
from core.db.reading import one_reading
from core.engine import documents
from core.engine.notes import CannotCalculate
from core.models import User
from core.validation.errors import Refused
from indices.engine.impact_preview import Preview
from indices.models import Change, IndexVersion, Value
from indices.models.messages import note_text
from indices.presentation.change_links import form_for
from indices.presentation.papers import change_item
from indices.selectors.bases import undisclosed_versions
from indices.selectors.change_checks import contradicted_changes, lateness, unconfirmed, unrecorded_defaults
from indices.selectors.change_events import Records
from indices.selectors.changes import (
    PROPOSAL_TYPE,
    current_preview,
    facts_for,
    fresh_preview,
    is_large,
    outlooks_for,
    preview_on,
)
from indices.selectors.facts_behind import change_inputs, last_reviews
from indices.selectors.index_values import IndexBook
from indices.selectors.stated_events import stated_facts
from indices.selectors.waiting import unanswered_events
from indices.services import changes
from indices.services.values import lock_values
from market.selectors.inputs import load_calendar

_NOT_HELD = _("No index holds this security on that day, so there is nothing to approve.")
_ENTER_AS_EVENT = _("No index holds this security on that day. Record it as an event: that needs no index approval.")


class ChangeProposalType(ProposalType[Change]):
    """A corporate action or a decision of the exchange, approved with the bases that it makes."""

    name = PROPOSAL_TYPE
    label = _("Extraordinary index change")
    prepare_permission = changes.PREPARE
    dry_run_on_page = False  # `obstacles` has already made the same preview
    titled_by = ("security", "index")
    has_papers = True
    model = Change

    def freeze(self, subject: Change) -> SubmissionData:
        preview = current_preview(subject)
        if not preview.indices:
            raise Refused(_not_held(subject))
        begun = IndexVersion.objects.approved().exclude(effective_from__gt=max(subject.date, timezone.localdate()))
        version = begun.filter(index__code=preview.indices[0].index).latest("number")
        return SubmissionData(documents.dumps(preview), ApprovalRoute(version.route), version.body)

    def inputs(self, subject: Change, document: str) -> Inputs:
        return change_inputs(subject, documents.loads(document, Preview))

    def follows(self, subject: Change) -> QuerySet[Proposal]:
        return last_reviews(before=subject.date)

    def facts_have_changed(self, subject: Change, submission: Submission) -> bool:
        try:
            return not fresh_preview(subject).decides_the_same(_submitted(submission))
        except CannotCalculate:
            return True

    def is_slow_to_compare(self, proposal: Proposal) -> bool:
        return is_large(self.subject(proposal))

    def take_effect(self, subject: Change, submission: Submission, *, keep_old: bool) -> None:
        lock_values()
        approved = _submitted(submission)
        if not current_preview(subject).decides_the_same(approved):
            raise Refused(_("Today's data give different bases from those submitted. Return it for rework."))
        changes.apply_change(subject, approved)

    def correct(self, subject: Change, actor: User, reason: str) -> Change:
        return changes.correct(subject, actor, reason)

    def paper_items(self, proposals: Sequence[Proposal]) -> dict[int, PaperItem]:
        subjects = Change.objects.filter(proposal__in=proposals).select_related("proposal__submission__evidence")
        return {each.proposal_id: change_item(each, sent) for each in subjects if (sent := each.proposal.submission)}

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        return {each.proposal_id: each.label for each in Change.objects.filter(proposal__in=proposals)}

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        drafts = list(
            Change.objects.filter(proposal__in=proposals).with_securities().select_related("proposal__corrects__change")
        )
        published = Value.objects.aggregate(last=Max("date"))["last"] or date.min
        on_time = [each for each in drafts if each.date > published and not each.proposal.corrects_id]
        groups = [on_time, *([each] for each in drafts if each not in on_time)]
        with one_reading():
            return {draft.proposal_id: why for group in groups if group for draft, why in _obstacles(group) if why}

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        change = self.subject(proposal)
        return [note_text(note) for note in (*lateness(change), *unconfirmed(change))]

    def notices(self, user: User) -> Iterator[Notice]:
        if not user.has_perm(self.prepare_permission):
            return
        asked = {
            (each.event, each.security): Notice(
                note_text(each.note),
                form_for(each.event, each.security),
                each.date,
                key=f"event-{each.event.pk}-{each.security.pk}",
                brief=_("A corporate action needs a change of the indices: %(code)s") % {"code": each.security.code},
            )
            for each in unanswered_events(IndexBook())
            if each.event and each.security
        }
        yield from asked.values()
        for change in unrecorded_defaults():
            text = _("“%(change)s” is approved, but the default is not on record. Correct the change to record it")
            yield Notice(text % {"change": change}, self.url(change))
        for change in contradicted_changes():
            text = _("The event on record no longer agrees with “%(change)s”. Correct or cancel the change")
            yield Notice(text % {"change": change}, self.url(change))

    def undisclosed_versions(self, proposals: Sequence[Proposal]) -> dict[int, Proposal]:
        return undisclosed_versions(proposals)

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        """Return the deadlines: a change is approved and disclosed by its effective date."""
        calendar = load_calendar()
        return {
            pk: Deadlines(approve_by=day, disclose_by=day, calendar_unknown=not calendar.knows(day.year))
            for pk, day in Change.objects.filter(proposal__in=proposals).values_list("proposal", "date")
        }


def _obstacles(drafts: list[Change]) -> Iterator[tuple[Change, str]]:
    """Yield what stops each of drafts that can share their facts. A large one is previewed only on submission."""
    outlooks = outlooks_for(min(drafts, key=lambda each: each.since))
    if len(drafts) == 1 and not is_large(drafts[0]):
        yield drafts[0], _obstacle(drafts[0], partial(fresh_preview, drafts[0]))  # which its own page has made already
        return
    records, quick = Records(drafts), [each for each in drafts if not is_large(each, outlooks)]
    facts = facts_for(quick) if quick else None
    for draft in drafts:
        plan = records.plan(draft)
        if facts and draft in quick:
            yield draft, _obstacle(draft, partial(preview_on, draft, plan, *facts))
        elif plan.obstacle:
            yield draft, note_text(plan.obstacle)


def _obstacle(draft: Change, preview: Callable[[], Preview]) -> str:
    try:
        return "" if preview().indices else _not_held(draft)
    except CannotCalculate as problem:
        return note_text(problem.note)


def _submitted(submission: Submission) -> Preview:
    return documents.loads(submission.evidence.document, Preview)


def _not_held(change: Change) -> str:
    return str(_ENTER_AS_EVENT if stated_facts(change) else _NOT_HELD)
