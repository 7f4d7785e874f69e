"""Lets the search box find portfolios."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from core.db.search import Terms
from core.web.search import Hit, Search, SearchSource
from valuation.models import Portfolio


def _portfolios(search: Search) -> Iterator[Hit]:
    seen = Portfolio.objects.seen_by(search.user)
    for closeness, portfolio in Terms("name", "code").matches(seen, search.phrase, search.limit):
        yield Hit(closeness, portfolio, portfolio.name, [portfolio.code])


PORTFOLIO_SEARCH = SearchSource(_("Portfolios"), Portfolio, _portfolios, order=40)
