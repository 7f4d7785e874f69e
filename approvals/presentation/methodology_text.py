"""A methodology version in words: the parts that all kinds of methodology share."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from django.utils.translation import gettext_lazy as _

from approvals.models import Body
from approvals.models.enums import ApprovalRoute

V = TypeVar("V")
Sentences = Iterator[str]

_ROUTES = {
    ApprovalRoute.PERSON: _("An authorised person decides."),
    ApprovalRoute.PERSON_OR_BODY: _("An authorised person decides, or refers the decision to a body: %(body)s."),
    ApprovalRoute.BODY: _("A body decides: %(body)s."),
    ApprovalRoute.COMMITTEE: _("An authorised person decides, on the recommendation of a body: %(body)s."),
}


@dataclass(frozen=True, slots=True)
class MethodologySection:
    """One titled part of a methodology's text. `clause` is blank where the methodology cites none."""

    key: str
    title: str
    clause: str
    sentences: tuple[str, ...]


def sections_of(version: V, writers: Mapping[str, tuple[Any, Callable[[V], Sentences]]]) -> list[MethodologySection]:
    """Return a version's text in sections.

    `writers` has each section's title and what writes it. A section that the version does not use is left out.
    """
    return [
        MethodologySection(key, str(title), "", sentences)
        for key, (title, write) in writers.items()
        if (sentences := tuple(write(version)))
    ]


def route_sentence(route: str, body: Body | None) -> str:
    return str(_ROUTES[ApprovalRoute(route)]) % {"body": body}


def listed(chosen: Collection[str], labels: Mapping[Any, Any]) -> str:
    return ", ".join(str(label).lower() for code, label in labels.items() if code in chosen)
