"""Applies one action to many proposals."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import TypeVar

from django.db import transaction
from django.utils.translation import gettext as _

from approvals.models import Proposal, Submission
from approvals.selectors.proposal_types import PROPOSAL_TYPES, set_titles
from core.validation.errors import Refused

T = TypeVar("T", Proposal, Submission)


@transaction.atomic
def for_all(items: Iterable[T], action: Callable[[T], object]) -> int:
    """Apply one action to a batch, all or nothing. A refusal names every item that stood in the way."""
    batch = sorted(items, key=_proposal_id)
    if not batch:
        raise Refused(_("Nothing is selected."))
    # All first and in one order, so that it never waits for a proposal while it holds what that one's approver needs.
    proposals = Proposal.objects.filter(pk__in=[_proposal_id(item) for item in batch]).order_by("pk")
    kinds = dict(proposals.select_for_update().values_list("pk", "kind"))
    batch, refusals = _in_order(batch, kinds), []
    for kind, run in groupby(batch, key=lambda item: kinds[_proposal_id(item)]):
        with PROPOSAL_TYPES[kind].in_batch():
            for item in run:
                try:
                    action(item)
                except Refused as refusal:
                    refusals.append((item.proposal if isinstance(item, Submission) else item, refusal))
    if refusals:
        set_titles(proposal for proposal, _refusal in refusals)
        sorts = {type(refusal) for _proposal, refusal in refusals}
        sort = sorts.pop() if len(sorts) == 1 else Refused
        raise sort("\n".join(f"{proposal}: {refusal}" for proposal, refusal in refusals))
    return len(batch)


def _in_order(batch: list[T], kinds: dict[int, str]) -> list[T]:
    """Put each type's items in the order in which they must take effect, within the places that they have.

    Whatever changes facts goes first, so that no figure is passed on facts that its own batch then replaces.
    """
    items = {pk: list(same) for pk, same in groupby(batch, key=_proposal_id)}
    queues = {
        kind: iter(PROPOSAL_TYPES[kind].in_order([pk for pk in items if kinds[pk] == kind]))
        for kind in set(kinds.values())
    }
    places = sorted(items, key=lambda pk: not PROPOSAL_TYPES[kinds[pk]].changes_facts)
    return [item for pk in places for item in items[next(queues[kinds[pk]])]]


def _proposal_id(item: Proposal | Submission) -> int:
    return item.proposal_id if isinstance(item, Submission) else item.pk
