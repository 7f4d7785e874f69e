"""Finds entities and securities by any name or code that they have, or once had."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.db.search import Closeness, Phrase
from market.models import Alias, Entity, OtherName, Security
from market.models.entities import ENTITY_TERMS, OTHER_NAME_TERMS
from market.models.securities import ALIAS_TERMS, SECURITY_TERMS

_LABELS = ("инн", "огрнип", "огрн", "inn", "ogrn")  # a number is often copied with the word before it


class Match(NamedTuple):
    """A record that matches. `known_as` is the other name or code that matched, if its own did not."""

    closeness: Closeness
    record: Any
    known_as: str = ""


def matching_entities(phrase: Phrase, limit: int, *, issuers: bool) -> Iterator[Match]:
    """Yield the entities that match: those that have issued a security, or else all the others.

    A record that was merged away gives its survivor.
    """

    def of_kind(path: str) -> Q:
        issues = Q(Exists(Security.objects.filter(issuer=OuterRef(path))))
        return issues if issuers else ~issues

    own = Entity.objects.filter(of_kind("pk")).order_by()  # to sort a million namesakes would take too long
    merged = Entity.merged().filter(of_kind("merged_into")).order_by()
    if number := _number_in(phrase):
        numbered = Q(inn=number) | Q(ogrn=number)
        yield from (Match(Closeness.EXACT, each) for each in own.filter(numbered))
        yield from (Match(Closeness.EXACT, each.merged_into, each.name) for each in merged.filter(numbered))
    yield from (Match(*each) for each in sorted(ENTITY_TERMS.matches(own, phrase, limit), key=lambda x: x[1].name))
    names = OtherName.objects.filter(of_kind("entity"), entity__merged_into=None).select_related("entity")
    for closeness, name in OTHER_NAME_TERMS.matches(names, phrase, limit):
        yield Match(closeness, name.entity, name.name)
    for closeness, former in ENTITY_TERMS.matches(merged, phrase, limit):
        yield Match(closeness, former.merged_into, former.name)


def matching_securities(phrase: Phrase, limit: int) -> Iterator[Match]:
    """Yield the securities that match. A record that was merged away gives its survivor."""
    own = Security.objects.select_related("issuer")
    yield from (Match(*each) for each in SECURITY_TERMS.matches(own, phrase, limit))
    aliases = Alias.objects.filter(security__merged_into=None).select_related("security__issuer").order_by("code")
    for closeness, alias in ALIAS_TERMS.matches(aliases, phrase, limit):
        yield Match(closeness, alias.security, alias.code)
    for closeness, former in SECURITY_TERMS.matches(
        Security.merged().select_related("merged_into__issuer"), phrase, limit
    ):
        yield Match(closeness, former.merged_into, former.code)
    yield from (Match(Closeness.EXACT, each, phrase.typed) for each in _once_coded(own, phrase.typed)[:limit])


def _once_coded(securities: QuerySet[Security], code: str) -> QuerySet[Security]:
    """Return the securities that had a code until it was edited."""
    return securities.filter(pk__in=Security.history.filter(code__iexact=code).values("id"))


def _number_in(phrase: Phrase) -> str:
    label = next((each for each in _LABELS if phrase.whole.startswith(each)), "")
    number = phrase.whole.removeprefix(label)
    return number if number.isdecimal() else ""
