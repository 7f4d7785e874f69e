"""Proposals as lists show them: each with its title, its figure and its next deadline."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db.models import prefetch_related_objects

from approvals.models import Proposal
from approvals.models.enums import OPEN, Status
from approvals.selectors.order import bars_of, version_first, versions_awaited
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
    """A proposal as a list shows it.

    `bar` says why it can no longer be approved, and `version_awaited` is what must be disclosed before it.
    """

    proposal: Proposal
    figure: str
    deadlines: Deadlines
    bar: str = ""
    version_awaited: Proposal | None = None

    @property
    def hindrance(self) -> str:
        """Return why its next step would be refused, where that is another proposal's doing."""
        return version_first(self.version_awaited) if self.version_awaited else self.bar

    @property
    def kind(self) -> Any:
        return type_of(self.proposal).label

    @cached_property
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
    return worded(outlines_of(proposals))


def outlines_of(proposals: Iterable[Proposal]) -> list[ProposalSummary]:
    """Return summaries with no titles or figures yet, which is enough to sort and count them."""
    listed = list(proposals)
    deadlines, bars, awaited = deadlines_of(listed), bars_of(listed), versions_awaited(listed)
    return [ProposalSummary(x, "", deadlines[x.pk], bars.get(x.pk, ""), awaited.get(x.pk)) for x in listed]


def worded(outlines: Sequence[ProposalSummary]) -> list[ProposalSummary]:
    """Return outlines with their titles and figures, ready to be shown."""
    listed = [each.proposal for each in outlines]
    set_titles(listed)
    prefetch_related_objects(listed, "corrections")
    figures = figures_of(listed)
    return [replace(each, figure=figures.get(each.proposal.pk, "")) for each in outlines]
