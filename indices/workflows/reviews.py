"""How a regular base goes through the workflow."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.models.enums import ApprovalRoute
from approvals.selectors.inputs import Inputs
from approvals.selectors.paper_items import PaperItem
from approvals.selectors.proposal_types import Deadlines, Notice, ProposalType, SubmissionData
from core.engine import documents
from core.jobs.runner import start_job
from core.models import User
from core.presentation import formatting
from core.validation.errors import Refused
from indices.engine.reviews import ReviewEvidence
from indices.models import Base, BaseReview
from indices.models.messages import note_text
from indices.models.reviews import month_name
from indices.presentation.papers import review_item
from indices.selectors.bases import undisclosed_versions
from indices.selectors.facts_behind import last_reviews, review_inputs
from indices.selectors.later_bases import later_bases_of
from indices.selectors.review_calendar import unopened_slots
from indices.selectors.reviews import is_large, is_outdated, issuers_in_default, why_too_early, why_too_late
from indices.services import discrepancies, reviews
from indices.services.bases import record_base
from indices.services.changes import record_extraordinary
from indices.services.values import lock_values
from market.selectors.inputs import load_calendar


class BaseReviewProposalType(ProposalType[BaseReview]):
    """A regular base, approved as the review's page shows it."""

    name = reviews.PROPOSAL_TYPE
    label = _("Regular index base")
    prepare_permission = reviews.PREPARE
    titled_by = ("index",)
    has_papers = True
    model = BaseReview

    def subject(self, proposal: Proposal) -> BaseReview:
        """Return the review, leaving its document, which may be very long, until something reads it."""
        return BaseReview.objects.defer("document").get(proposal=proposal)

    def title(self, subject: BaseReview) -> str:
        return f"{subject.index} · {month_name(subject.month)}"

    def freeze(self, subject: BaseReview) -> SubmissionData:
        if is_outdated(subject):
            raise Refused(_("The result on the page does not match current data. Recalculate and check it first."))
        if why := _what_blocks(subject):
            raise Refused(why)
        _check_in_time(subject)
        version, calculators = subject.version, frozenset(filter(None, [subject.calculated_by_id]))
        return SubmissionData(subject.document, ApprovalRoute(version.route), version.body, calculators)

    def inputs(self, subject: BaseReview, document: str) -> Inputs:
        return review_inputs(subject, documents.loads(document, ReviewEvidence))

    def follows(self, subject: BaseReview) -> QuerySet[Proposal]:
        return last_reviews(before=subject.first_day).filter(basereview__index=subject.index_id)

    def facts_have_changed(self, subject: BaseReview, submission: Submission) -> bool:
        return is_outdated(subject)

    def is_slow_to_compare(self, proposal: Proposal) -> bool:
        return is_large(proposal)

    def take_effect(self, subject: BaseReview, submission: Submission, *, keep_old: bool) -> None:
        evidence = documents.loads(submission.evidence.document, ReviewEvidence)
        base, weighing = evidence.outcome.base, evidence.outcome.weighing
        assert base is not None and weighing is not None  # noqa: S101, PT018 - nothing else can be submitted
        lock_values()
        _check_in_time(subject)
        later = later_bases_of(subject, base)
        if (later.bases if later else ()) != evidence.later_bases or (later and later.problem):
            raise Refused(_("Today's data give different bases from those submitted. Return it for rework."))
        members = [each for each in evidence.facts.candidates if each.code in weighing.weights]
        barred = issuers_in_default(subject) if subject.version.bars_defaults else ()
        if defaulted := [each.code for each in members if each.issuer in barred]:
            raise Refused(
                _("The issuers of these bonds are in default on the day of approval: %(codes)s. Return it for rework.")
                % {"codes": ", ".join(defaulted)}
            )
        record_base(
            subject.index,
            base,
            subject.proposal,
            Base.Occasion.REGULAR,
            weights={code: each.weight for code, each in weighing.weights.items()},
            coefficient_ids={each.code: each.coefficient.value.key for each in members if each.coefficient},
        )
        for each in evidence.later_bases:
            record_extraordinary(subject.index, each, subject.proposal)
        if subject.proposal.corrects_id:  # it may reach under published values
            start_job(discrepancies.CHECK, None)

    def correct(self, subject: BaseReview, actor: User, reason: str) -> BaseReview:
        return reviews.correct(subject, actor, reason)

    def paper_items(self, proposals: Sequence[Proposal]) -> dict[int, PaperItem]:
        subjects = BaseReview.objects.filter(proposal__in=proposals).select_related(
            "index", "version__index", "proposal__submission__evidence"
        )
        return {each.proposal_id: review_item(each, sent) for each in subjects if (sent := each.proposal.submission)}

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        made = BaseReview.objects.filter(proposal__in=proposals).exclude(constituents=None)
        return {
            pk: _("Securities: %(count)s") % {"count": formatting.number(count)}
            for pk, count in made.values_list("proposal", "constituents")
        }

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        drafts = list(BaseReview.objects.for_lists().filter(proposal__in=proposals))
        late = why_too_early(drafts) | why_too_late(drafts)
        return {each.proposal_id: why for each in drafts if (why := _what_blocks(each) or late.get(each))}

    def bars(self, proposals: Sequence[Proposal], day: date | None = None) -> dict[int, str]:
        late = why_too_late(list(BaseReview.objects.for_lists().filter(proposal__in=proposals)))
        return {review.proposal_id: why for review, why in late.items()}

    def undisclosed_versions(self, proposals: Sequence[Proposal]) -> dict[int, Proposal]:
        return undisclosed_versions(proposals)

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        calendar = load_calendar()
        return {
            review.proposal_id: _deadlines(review, calendar_unknown=not calendar.knows(review.announce_by.year))
            for review in BaseReview.objects.for_lists().filter(proposal__in=proposals)
        }

    def notices(self, user: User) -> Iterator[Notice]:
        for slot in unopened_slots(timezone.localdate()) if user.has_perm(self.prepare_permission) else ():
            yield Notice(
                _("Propose the base of %(index)s (%(month)s) on the prices of %(date)s")
                % {
                    "index": slot.index.code,
                    "month": month_name(slot.month),
                    "date": formatting.day(slot.days.weighting_day),
                },
                reverse("admin:indices_basereview_add", query={"month": str(slot.month)}),
                slot.days.announce_by,
                key=f"unopened-index-review-{slot.index.pk}-{slot.month}",
            )


def _what_blocks(review: BaseReview) -> str:
    """Return what keeps a review from being submitted, by its last calculation."""
    if review.calculated_at is None:
        return gettext("It has not been calculated yet.")
    if problem := review.problem_note():
        return note_text(problem)
    if codes := ", ".join(review.undecided):
        return gettext("Decide on each of these issues of one class: %(codes)s.") % {"codes": codes}
    return ""


def _check_in_time(review: BaseReview) -> None:
    if why := why_too_late([review]).get(review) or why_too_early([review]).get(review):
        raise Refused(why)


def _deadlines(review: BaseReview, *, calendar_unknown: bool) -> Deadlines:
    """Return a review's deadlines.

    A correction that comes after the announcement is disclosed on the day of its approval.
    """
    proposal, due = review.proposal, review.announce_by
    if proposal.corrects_id:
        return Deadlines(disclose_by=proposal.approved_on and max(due, proposal.approved_on))
    return Deadlines(approve_by=due, disclose_by=due, calendar_unknown=calendar_unknown)
