"""The proposal type of a free-float assessment."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.models.enums import APPROVED_STATUSES, OPEN, ApprovalRoute, Status
from approvals.selectors.attachments import documents_of, with_attachments
from approvals.selectors.inputs import Inputs
from approvals.selectors.paper_items import PaperItem
from approvals.selectors.proposal_types import Deadlines, FigureChange, Notice, ProposalType, Round, SubmissionData
from approvals.services.attachments import copy_attachments
from core.engine import documents
from core.engine.notes import CannotCalculate
from core.models import User
from core.validation.errors import Refused
from freefloat.engine.evidence import Evidence
from freefloat.engine.packing import as_stored, from_document, to_document
from freefloat.engine.plausibility import Limits, doubts_about
from freefloat.models import Assessment, Calculation
from freefloat.presentation.duplicates import duplicate_warnings
from freefloat.presentation.explanation import points
from freefloat.presentation.messages import doubt_text, note_text, obstacle_text
from freefloat.presentation.papers import assessment_items
from freefloat.selectors import deadlines
from freefloat.selectors.assessments import (
    calculation_of,
    fresh_evidence,
    previous_values,
    register_dates,
    stored_evidence,
)
from freefloat.selectors.documents import records_behind
from freefloat.selectors.duplicates import PossibleDuplicate, duplicates_in
from freefloat.selectors.facts_behind import inputs_of
from freefloat.selectors.order import out_of_order, overtaking
from freefloat.selectors.requests.pending import request_notices, request_warnings
from freefloat.services import assessments, coefficients

SEARCHED_UP_TO = 5000  # holders, among whom the result's own page seeks duplicates
_UNSEARCHED = _("The register is long, so possible duplicates among its holders are shown on submission and decision.")
_OVERTAKES = _(
    "An assessment of this security as of an earlier date is still open. Once this one is approved, "
    "that one cannot be. Decide on that one first, or on both in one batch."
)


class AssessmentProposalType(ProposalType[Assessment]):
    name = assessments.PROPOSAL_TYPE
    label = _("Free-float coefficient")
    prepare_permission = assessments.PREPARE
    titled_by = ("security", "version__methodology")
    has_papers = True
    model = Assessment

    def title(self, subject: Assessment) -> str:
        return f"{subject} · {subject.version.methodology}"

    def freeze(self, subject: Assessment) -> SubmissionData:
        if why := out_of_order([subject]).get(subject.proposal_id):
            raise Refused(why)
        try:
            evidence = fresh_evidence(subject)
        except CannotCalculate as problem:
            raise Refused(note_text(problem.note)) from problem
        calculation = calculation_of(subject)
        if calculation is None or calculation.document not in _spellings(evidence):
            raise Refused(_("The result on the page does not match current data. Recalculate and check it first."))
        _check_complete(evidence, subject.version.plausibility())
        route = ApprovalRoute(subject.version.route)
        sources = documents_of([subject.proposal, *self.rests_on(subject)])
        return SubmissionData(
            _with_sources(calculation.document, [each.sha256 for each in sources]),
            route,
            subject.version.body,
            frozenset({calculation.actor_id}),
            evidence.result.may_keep,
            sources,
        )

    def inputs(self, subject: Assessment, document: str) -> Inputs:
        return inputs_of(subject, from_document(document).facts)

    def follows(self, subject: Assessment) -> QuerySet[Proposal]:
        earlier = Assessment.objects.filter(
            security=subject.security_id,
            version__methodology=subject.version.methodology_id,
            date__lte=subject.date,
            proposal__status__in=APPROVED_STATUSES,
        )
        last = earlier.exclude(proposal__corrections=subject.proposal_id).order_by("-date", "-pk")
        return Proposal.objects.filter(pk__in=last.values("proposal")[:1])

    def rests_on(self, subject: Assessment) -> Iterable[Model]:
        return records_behind(subject)

    def facts_have_changed(self, subject: Assessment, submission: Submission) -> bool:
        submitted = submission.documents.values_list("sha256", flat=True)  # the workflow itself compares these
        try:
            evidence = replace(fresh_evidence(subject), source_documents=tuple(sorted(set(submitted))))
        except CannotCalculate:
            return True
        return submission.evidence_id not in map(documents.digest, _spellings(evidence))

    def take_effect(self, subject: Assessment, submission: Submission, *, keep_old: bool) -> None:
        coefficients.record_approval(subject, submission, keep_old=keep_old)

    def correct(self, subject: Assessment, actor: User, reason: str) -> Assessment:
        correction = assessments.correct(subject, actor, reason)
        copies = {each.holder_id: each for each in correction.judgements.all()}
        for judgement in with_attachments(subject.judgements.all()):
            copy_attachments(judgement, copies[judgement.holder_id], actor, reason)
        assessments.start_calculation([correction], actor)
        return correction

    def paper_items(self, proposals: Sequence[Proposal]) -> dict[int, PaperItem]:
        return assessment_items(proposals)

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        return {
            assessment.proposal_id: assessment.version.shown(assessment.figure)
            for assessment in Assessment.objects.filter(proposal__in=proposals).with_figures()
        }

    def old_figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        previous = previous_values(Assessment.objects.filter(proposal__in=proposals).with_figures())
        return {each.proposal_id: each.version.shown(old.value) for each, old in previous.items() if old}

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        drafts = Assessment.objects.filter(proposal__in=proposals).with_figures()
        return {draft.proposal_id: why for draft in drafts if (why := obstacle_text(draft))} | out_of_order(drafts)

    def bars(self, proposals: Sequence[Proposal], day: date | None = None) -> dict[int, str]:
        return out_of_order(
            Assessment.objects.filter(proposal__in=proposals).select_related("proposal", "version"), day
        )

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        duplicates = [each for found in _duplicates([proposal]).values() for each in found]
        return self._warnings(proposal, duplicate_warnings(duplicates))

    def page_warnings(self, proposal: Proposal, *, on_form: bool = False) -> Sequence[str]:
        evidence = None if on_form else stored_evidence(self.subject(proposal))
        if evidence and len(evidence.result.holders) > SEARCHED_UP_TO:
            return self._warnings(proposal, [str(_UNSEARCHED)])
        return self.warnings(proposal)

    def _warnings(self, proposal: Proposal, of_duplicates: Sequence[str]) -> list[str]:
        order = [str(_OVERTAKES)] if overtaking([proposal]) else []
        doubts, requests = self.doubts([proposal]).get(proposal.pk, []), request_warnings([proposal])[proposal.pk]
        return [*order, *doubts, *of_duplicates, *requests]

    def doubts(self, proposals: Sequence[Proposal]) -> dict[int, list[str]]:
        """Return the explained doubts. One that has no explanation yet is an obstacle instead."""
        doubted = Calculation.objects.filter(assessment__proposal__in=proposals).exclude(doubts=[])
        return {
            each.assessment.proposal_id: [doubt_text(doubt) for doubt in each.listed_doubts() if doubt.explanation]
            for each in doubted.select_related("assessment").defer("document")
        }

    def with_warnings(self, proposals: Sequence[Proposal]) -> Iterable[int]:
        doubled = (assessment.proposal_id for assessment, found in _duplicates(proposals).items() if found)
        return {*overtaking(proposals), *request_warnings(proposals), *doubled}

    def in_order(self, proposal_ids: list[int]) -> list[int]:
        by_date = Assessment.objects.filter(proposal__in=proposal_ids).order_by("date", "proposal_id")
        return list(by_date.values_list("proposal", flat=True))

    def undisclosed_versions(self, proposals: Sequence[Proposal]) -> dict[int, Proposal]:
        early = Assessment.objects.filter(proposal__in=proposals, version__proposal__status=Status.APPROVED)
        return {each.proposal_id: each.version.proposal for each in early.select_related("version__proposal")}

    def changes(self, proposals: Sequence[Proposal]) -> dict[int, FigureChange]:
        listed = list(Assessment.objects.filter(proposal__in=proposals).with_figures())
        dates, changes = register_dates(listed), {}
        for each, previous in previous_values(listed).items():
            old, new = previous.value if previous else None, each.figure
            difference = "" if old is None or new is None else points(new - old)
            changes[each.proposal_id] = FigureChange(each.version.shown(old), difference, dates.get(each.pk))
        return changes

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        return deadlines.assessment_deadlines(proposals)

    def rounds(self, proposals: Sequence[Proposal]) -> dict[int, Round]:
        return deadlines.assessment_rounds(proposals)

    def notices(self, user: User) -> Iterable[Notice]:
        return [*deadlines.unopened_work(), *request_notices()] if user.has_perm(self.prepare_permission) else ()


def _spellings(evidence: Evidence) -> Iterator[str]:
    """Yield the document as it is stored today, and then as it was before long chains were packed."""
    yield to_document(evidence)
    if evidence.result.has_long_chains:
        yield documents.dumps(evidence)


def _with_sources(document: str, hashes: Sequence[str]) -> str:
    """Return the document to submit: the calculation's, with the hashes of its source documents."""
    sources = tuple(sorted(set(hashes)))
    return documents.dumps(replace(as_stored(document), source_documents=sources)) if sources else document


def _check_complete(evidence: Evidence, limits: Limits) -> None:
    def names(codes: Sequence[str]) -> dict[str, str]:
        return {"holders": "; ".join(evidence.facts.parties[code].name for code in codes)}

    problems = []
    if evidence.result.unconfirmed:
        problems.append(_("Confirm the kind of these holders: %(holders)s.") % names(evidence.result.unconfirmed))
    if evidence.result.undecided:
        problems.append(_("Record a decision on these holders: %(holders)s.") % names(evidence.result.undecided))
    problems += [doubt_text(doubt) for doubt in doubts_about(evidence, limits) if not doubt.explanation]
    if problems:
        raise Refused("\n".join(problems))


def _duplicates(proposals: Sequence[Proposal]) -> dict[Assessment, list[PossibleDuplicate]]:
    undecided = Assessment.objects.filter(proposal__in=proposals, proposal__status__in=OPEN)
    return duplicates_in(list(undecided.select_related("security", "version__methodology")))
