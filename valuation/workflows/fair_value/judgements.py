"""The proposal types of expert inputs and appraisals."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.selectors.proposal_types import Announcement
from approvals.tasks import send_announcements
from core.models import User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from core.web.links import admin_url
from market.models import FactChange
from valuation.models import Appraisal, ExpertInput, Input
from valuation.models.fair_value.judgements import Judgement
from valuation.presentation.fair_value.shared_inputs import announcement_of
from valuation.selectors.access import only_seen_property
from valuation.selectors.fair_value.shared_inputs import inputs_shared_with
from valuation.selectors.rules import version_on
from valuation.workflows.entries import EntryProposalType

J = TypeVar("J", bound=Judgement)

FORMAT = "fairfloat.judgement/1"


class JudgementProposalType(EntryProposalType[J]):
    """The approval of an expert input or an appraisal, which is a fact of fair values and NAVs."""

    evidence_format = FORMAT
    changes_facts = True

    def take_effect(self, subject: J, submission: Submission, *, keep_old: bool) -> None:
        super().take_effect(subject, submission, keep_old=keep_old)
        FactChange.objects.record(self.model, self.first_day_reached(subject))


class ExpertInputProposalType(JudgementProposalType[ExpertInput]):
    name = "expert_input"
    label = _("Expert input")
    prepare_permission = "valuation.prepare_expertinput"
    titled_by = ("security", "entity")
    model = ExpertInput

    def end(self, record: ExpertInput, actor: User, until: date, reason: str) -> ExpertInput:
        """Draft the correction that takes it out of force from `until`."""
        ending = ExpertInput(**record.stated() | {"until": until})
        return self.draft(ending, actor, corrects=record.proposal, reason=reason)

    def take_effect(self, subject: ExpertInput, submission: Submission, *, keep_old: bool) -> None:
        super().take_effect(subject, submission, keep_old=keep_old)
        transaction.on_commit(lambda: send_announcements.delay(), robust=True)

    def announcements(self, user: User, since: date) -> Iterator[Announcement]:
        today = timezone.localdate()
        recent = inputs_shared_with(user, today).filter(proposal__approved_on__gte=since)
        for each in recent.order_by("-proposal__approved_on", "-pk"):
            url = admin_url(ExpertInput, "in_force", date=max(each.date, today).isoformat())
            yield Announcement(each.proposal_id, each.proposal.approved_on, announcement_of(each), url)

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return each input's figure with its type, which the stored title, and so the API's, does not give."""
        records = ExpertInput.objects.filter(proposal__in=proposals).select_related("source")
        return {
            each.proposal_id: each.get_input_display() + ("" if each.entity_id else f": {each.figure()}")
            for each in records
        }

    def _check(self, record: ExpertInput, corrects: Proposal | None) -> None:
        super()._check(record, corrects)
        if record.input == Input.GROUP:
            names = [group.name for group in version_on(record.date).groups.all()]
            if record.group not in names:
                raise Refused(_("The rating groups on that date are: %(names)s.") % {"names": ", ".join(names)})


class AppraisalProposalType(JudgementProposalType[Appraisal]):
    name = "appraisal"
    label = _("Appraisal")
    prepare_permission = "valuation.prepare_appraisal"
    titled_by = ("security", "estate")
    model = Appraisal

    def visible_to(self, user: User) -> Q:
        return super().visible_to(user) & only_seen_property(user, "appraisal__estate")

    def draft(self, record: Appraisal, actor: User, **options: Any) -> Appraisal:
        if record.estate_id:
            require(actor, "valuation.view_estate")
        return super().draft(record, actor, **options)

    def amend(self, record: Appraisal, actor: User, changes: Mapping[str, Any], reason: str = "") -> Appraisal:
        if changes.get("estate"):
            require(actor, "valuation.view_estate")
        return super().amend(record, actor, changes, reason)

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        values = Appraisal.objects.filter(proposal__in=proposals).values_list("proposal", "value")
        return {proposal: formatting.price(value) for proposal, value in values}


expert_inputs = ExpertInputProposalType()
appraisals = AppraisalProposalType()
