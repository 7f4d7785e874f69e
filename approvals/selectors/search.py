"""Finds proposals by their titles, and by what they are about."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Model, QuerySet

from approvals.models import Proposal
from approvals.models.proposals import PROPOSAL_TERMS
from approvals.selectors.proposal_types import PROPOSAL_TYPES, ProposalType, proposals_seen_by
from core.db.search import Closeness, Phrase
from core.models import User
from market.models import Entity, Security


def matching_proposals(
    phrase: Phrase, user: User, about: Sequence[Model], limit: int
) -> list[tuple[Closeness, Proposal]]:
    """Return the newest proposals whose title matches, and those about some records: a title has codes, not names."""
    kinds = [kind for kind in PROPOSAL_TYPES.values() if user.installation.offers(kind.model)]
    seen = proposals_seen_by(user).filter(kind__in=[kind.name for kind in kinds])
    found = PROPOSAL_TERMS.matches(seen, phrase, limit)
    if ids := [each for kind in kinds for each in _ids_about(kind, about)]:
        found += [(Closeness.BEGINNINGS, each) for each in seen.filter(pk__in=ids[0].union(*ids[1:]))[:limit]]
    return found


def _ids_about(kind: ProposalType[Any], records: Sequence[Model]) -> Iterator[QuerySet[Any]]:
    """Yield the queries for a type's proposals that are titled by one of the records, or by an issuer's security."""
    paths = {path: kind.model._meta.get_field(path).related_model for path in kind.titled_by if "__" not in path}
    paths |= {f"{path}__issuer": Entity for path, model in paths.items() if model is Security}
    for path, model in paths.items():
        if named := [each for each in records if type(each) is model]:
            yield kind.model._default_manager.filter(**{f"{path}__in": named}).order_by().values("proposal")
