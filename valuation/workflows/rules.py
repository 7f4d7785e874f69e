"""The proposal type of a version of the valuation rules."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.selectors.inputs import Inputs, own
from approvals.selectors.proposal_types import Deadlines
from approvals.services.disclosures import record_disclosure
from approvals.workflows.versions import VersionProposalType
from core.models import User
from core.presentation import change_reasons
from market.engine.enums import Agency
from market.models import FactChange
from market.selectors.inputs import load_calendar
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.nav.locks import hold_books
from valuation.models.rules import PROPOSAL_TYPE
from valuation.presentation.rules.warnings import warnings_of
from valuation.selectors.rules import groups_of, last_approved_nav, replaced_version, too_early
from valuation.services.rules.rating_groups import set_groups


class RulesVersionProposalType(VersionProposalType[PolicyVersion]):
    """The approval of a version of the valuation rules, with its rating groups."""

    name = PROPOSAL_TYPE
    label = _("Valuation rules")
    prepare_permission = "valuation.prepare_policyversion"
    changes_facts = True
    titled_by = ("policy",)
    model = PolicyVersion

    @transaction.atomic
    def draft(self, source: PolicyVersion, actor: User, methodology: Model | None = None) -> PolicyVersion:
        version = super().draft(source, actor, methodology)
        set_groups(version, actor, groups_of(source), change_reasons.COPIED % {"source": source})
        return version

    def disclosure_days(self, versions: Sequence[PolicyVersion]) -> dict[int, date]:
        """Return the last day to disclose each version, by its proposal's id.

        A version cannot shorten its own notice: that of the one that it was copied from holds too.
        """
        calendar = load_calendar()
        notices = dict(PolicyVersion.objects.values_list("pk", "notice_working_days"))
        return {
            each.proposal_id: calendar.add_working_days(
                each.effective_from, -max(each.notice_working_days, notices.get(each.based_on_id or 0, 0))
            )
            for each in versions
            if each.effective_from and not each.approved_elsewhere
        }

    def predecessor(self, version: PolicyVersion) -> PolicyVersion | None:
        """Return the version that this one replaces on its first day. Adopted ones are not numbered by date."""
        return replaced_version(version)

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        """Return what bars each version's approval.

        One that was approved elsewhere needs no notice, but must start after every NAV approved here.
        """
        drafts = PolicyVersion.objects.filter(proposal__in=proposals)
        adopted = {each.proposal_id: each for each in drafts if each.approved_elsewhere}
        found = super().obstacles([each for each in proposals if each.pk not in adopted])
        last_nav = last_approved_nav() if adopted else None
        found |= {pk: why for pk, each in adopted.items() if (why := _obstacle_to_adopting(each, last_nav))}
        return found | self._outranked(proposals)

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        """Return a version's warnings. Once submitted, they begin with whatever has come to bar its approval since."""
        barred = [] if proposal.is_editable else list(self.obstacles([proposal]).values())
        return [*barred, *super().warnings(proposal), *warnings_of(self.subject(proposal))]

    def with_warnings(self, proposals: Sequence[Proposal]) -> Iterable[int]:
        """Return the ids of the proposals with warnings.

        It reads each in turn, since a fund has one or two drafts at a time.
        """
        return [proposal.pk for proposal in proposals if self.warnings(proposal)]

    def hold_facts(self) -> None:
        """Lock the facts, and keep any NAV from being approved too, since it would bar an adoption."""
        super().hold_facts()
        hold_books()

    def take_effect(self, subject: PolicyVersion, submission: Submission, *, keep_old: bool) -> None:
        super().take_effect(subject, submission, keep_old=keep_old)
        FactChange.objects.record(PolicyVersion, subject.effective_from)
        if subject.approved_elsewhere:  # it is public already, and may be in force
            record_disclosure(subject.proposal, None, Deadlines())

    def inputs(self, subject: PolicyVersion, document: str) -> Inputs:
        return Inputs(facts=(own(RatingGroup, version=[subject.pk]),))

    def options(self, version: PolicyVersion) -> dict[str, Any]:
        # The agencies added later are named only where they have a floor, so an older version keeps its digest.
        groups = [
            {name: value for name, value in group.items() if value or name not in (Agency.NKR, Agency.NRA)}
            for group in groups_of(version)
        ]
        adopted = {"approved_elsewhere": True} if version.approved_elsewhere else {}
        return super().options(version) | {"groups": groups} | adopted


versions = RulesVersionProposalType()


def _obstacle_to_adopting(version: PolicyVersion, last_nav: date | None) -> str:
    if version.effective_from is None:
        return str(_("Give the day from which this version is in force."))
    if not version.note.strip():
        return str(_("Say in “What is new” who approved these rules, and where they were published."))
    return too_early(version.effective_from, last_nav)
