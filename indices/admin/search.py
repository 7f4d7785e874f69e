"""Lets the search box find indices."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from core.db.search import Terms
from core.web.search import Hit, Search, SearchSource
from indices.models import Index


def _indices(search: Search) -> Iterator[Hit]:
    for terms in (Terms("name", "code"), Terms("name_en")):
        for closeness, index in terms.matches(Index.objects.all(), search.phrase, search.limit):
            yield Hit(closeness, index, index.coded_name())


INDEX_SEARCH = SearchSource(_("Indices"), Index, _indices, order=30)
