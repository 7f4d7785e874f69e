"""What the search box finds of the market: issuers, other parties and securities."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.engine.registry import ListRegistry
from core.models import User
from core.web.search import Hit, Search, SearchSource, register_search
from market.models import Entity, Security
from market.selectors.search import Match, matching_entities, matching_securities

# An app above may have a better page for an entity than its form. Each returns those addresses, by id.
ENTITY_PAGES: ListRegistry[Callable[[Sequence[Entity], User], dict[int, str]]] = ListRegistry("source of entity pages")


def register() -> None:
    """Let the search box find entities and securities."""
    register_search(SearchSource(_("Issuers"), Entity, partial(_entities, issuers=True), order=10))
    register_search(SearchSource(_("Securities"), Security, _securities, order=20))
    register_search(
        SearchSource(_("Shareholders and other parties"), Entity, partial(_entities, issuers=False), order=50)
    )


def _entities(search: Search, *, issuers: bool) -> Iterator[Hit]:
    matches = list(matching_entities(search.phrase, search.limit, issuers=issuers))
    entities = [each.record for each in matches]
    pages = {pk: url for source in ENTITY_PAGES for pk, url in source(entities, search.user).items()}
    for match, entity in zip(matches, entities, strict=True):
        numbers = [
            f"{label} {number}" for label, number in ((_("INN"), entity.inn), (_("OGRN"), entity.ogrn)) if number
        ]
        details = [entity.get_kind_display(), entity.code, *numbers, _also(match)]
        yield Hit(match.closeness, entity, entity.name, details, pages.get(entity.pk, ""))


def _securities(search: Search) -> Iterator[Hit]:
    for match in matching_securities(search.phrase, search.limit):
        security = match.record
        details = [security.get_type_display(), security.isin, security.issuer, _also(match)]
        yield Hit(match.closeness, security, str(security), details)


def _also(match: Match) -> str:
    return match.known_as and gettext("also known as %(name)s") % {"name": match.known_as}
