"""Warns of decisions that should be taken before a NAV's. It names none, since the NAV's reader may not see them."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from valuation.models import Nav
from valuation.selectors.nav.awaited import navs_awaiting_facts
from valuation.selectors.rules import open_adoptions


def awaited_warnings(navs: QuerySet[Nav]) -> Iterator[tuple[Nav, str]]:
    """Yield a warning for each NAV whose facts may be about to change, or whose approval would bar an adoption."""
    said = _("An amendment, expert input or appraisal that may change this NAV waits for a decision. Decide it first.")
    yield from ((nav, said) for nav in navs_awaiting_facts(navs).only("proposal"))
    said = _(
        "Other valuation rules are being adopted for this date. Decide on them first: "
        "once this NAV is approved, they can no longer be adopted for it."
    )
    barring = navs.filter(date__gte=open_adoptions().values("effective_from")[:1])
    yield from ((nav, said) for nav in barring.only("proposal"))
