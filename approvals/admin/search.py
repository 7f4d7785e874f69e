"""Lets the search box find proposals."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal
from approvals.selectors.proposal_types import set_titles, type_of
from approvals.selectors.search import matching_proposals
from core.web.search import Hit, Search, SearchSource


def _proposals(search: Search) -> Iterator[Hit]:
    matches = matching_proposals(search.phrase, search.user, search.found, search.limit)
    set_titles(proposal for _closeness, proposal in matches)
    for closeness, proposal in matches:
        yield Hit(closeness, proposal, str(proposal), [type_of(proposal).label, proposal.get_status_display()])


# Last, since it also finds those about what the others have found.
PROPOSAL_SEARCH = SearchSource(_("Proposals"), Proposal, _proposals, order=90)
