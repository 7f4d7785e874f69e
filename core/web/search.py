"""The search box. Each app registers what it offers, in `navigation.register`:

register_search(SearchSource(_("Portfolios"), Portfolio, find_portfolios, order=40))
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from django.db.models import Model

from core.db.search import Closeness, Phrase
from core.engine.registry import ListRegistry
from core.models import User
from core.security.permissions import permission_to
from core.web.links import admin_url
from core.web.loading import load_pages

SHOWN = 10  # of each source


@dataclass(frozen=True)
class Hit:
    """A record that was found. It leads to the record's own page, unless `page` gives another address."""

    closeness: Closeness
    record: Model
    title: str
    details: Iterable[Any] = ()
    page: str = ""

    @property
    def url(self) -> str:
        return self.page or admin_url(self.record)

    @property
    def summary(self) -> str:
        return " · ".join(str(each) for each in self.details if each)


@dataclass(frozen=True)
class Search:
    """One search, as a source gets it. `found` has what the sources before it have found."""

    phrase: Phrase
    user: User
    limit: int = SHOWN + 1  # one more tells that there are more
    found: list[Model] = field(default_factory=list)


@dataclass(frozen=True)
class SearchSource:
    """A kind of record that can be found. It is asked only where the model is offered, for those who may view it.

    `find` must keep to the records that the user may see.
    """

    label: Any
    model: type[Model]
    find: Callable[[Search], Iterable[Hit]]
    order: int

    def is_open_to(self, user: User) -> bool:
        return user.installation.offers(self.model) and user.has_perm(permission_to("view", self.model))


@dataclass(frozen=True)
class HitGroup:
    label: Any
    hits: list[Hit]
    has_more: bool


@dataclass(frozen=True)
class Results:
    """The exact matches, each with its source's label, and then the others by source."""

    exact: list[tuple[Any, Hit]]
    groups: list[HitGroup]


_sources: ListRegistry[SearchSource] = ListRegistry("source of search results", attrgetter("order"))


def register_search(source: SearchSource) -> None:
    """Let the search box find a kind of record, at the place that its `order` gives."""
    _sources.append(source)


def find(text: str, user: User) -> Results:
    """Return what a user may open that matches a text. A record is listed once, by the first source to find it."""
    load_pages()
    search, results = Search(Phrase.of(text), user), Results([], [])
    for source in sorted(_sources, key=attrgetter("order")):
        if not (search.phrase.words and source.is_open_to(user)):
            continue
        closest: dict[Model, Hit] = {}
        for hit in sorted(source.find(search), key=attrgetter("closeness")):
            closest.setdefault(hit.record, hit)
        hits = [hit for record, hit in closest.items() if record not in search.found][:SHOWN]
        search.found.extend(hit.record for hit in hits)
        results.exact.extend((source.label, hit) for hit in hits if hit.closeness == Closeness.EXACT)
        others, has_more = [hit for hit in hits if hit.closeness != Closeness.EXACT], len(closest) > SHOWN
        if others or has_more:
            results.groups.append(HitGroup(source.label, others, has_more))
    return results
