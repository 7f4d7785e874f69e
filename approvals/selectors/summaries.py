"""Proposals as lists show them: each with its title, its figure and its next deadline."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from approvals.models import Proposal
from approvals.models.enums import OPEN, Status
from approvals.selectors.proposal_types import Deadlines, deadlines_of, figures_of, set_titles, type_of

SOON = timedelta(days=5)


@dataclass(frozen=True)
class Due:
    day: date
    today: date

    @property
    def is_late(self) -> bool:
        return self.day < self.today

    @property
    def is_soon(self) -> bool:
        return self.today <= self.day <= self.today + SOON


@dataclass(frozen=True)
class ProposalSummary:
    proposal: Proposal
    figure: str
    deadlines: Deadlines

    @property
    def kind(self) -> Any:
        return type_of(self.proposal).label

    @property
    def due(self) -> Due | None:
        """Return the first deadline that is still to be met."""
        days = []
        if self.proposal.status in OPEN:
            days = [self.deadlines.approve_by, self.deadlines.disclose_by]
        elif self.proposal.status == Status.APPROVED:
            days = [self.deadlines.disclose_by]
        day = min(filter(None, days), default=None)
        return Due(day, self.proposal.today()) if day else None

    @property
    def awaits_disclosure(self) -> bool:
        return self.proposal.status == Status.APPROVED and type_of(self.proposal).disclosable

    @property
    def is_embargoed(self) -> bool:
        return self.proposal.status == Status.APPROVED and not self.deadlines.allow_disclosure_on(self.proposal.today())


def summaries_of(proposals: Iterable[Proposal]) -> list[ProposalSummary]:
    listed = list(proposals)
    set_titles(listed)
    figures, deadlines = figures_of(listed), deadlines_of(listed)
    return [ProposalSummary(proposal, figures.get(proposal.pk, ""), deadlines[proposal.pk]) for proposal in listed]
