from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

import pytest

from core.engine import documents

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Line:
    price: Decimal
    note: str = ""
    margin: Decimal | None = documents.added(None)


@dataclass(frozen=True, slots=True)
class Page:
    lines: tuple[Line, ...]


RELEASED = '{"lines":[{"note":"","price":"1.5"}]}'


def test_a_field_added_later_leaves_a_released_document_as_it_was():
    assert documents.dumps(Page((Line(Decimal("1.5")),))) == RELEASED
    assert documents.dumps(documents.loads(RELEASED, Page)) == RELEASED


def test_a_field_added_later_is_kept_once_it_says_something():
    page = Page((Line(Decimal("1.5"), margin=Decimal(2)),))
    assert documents.dumps(page) == '{"lines":[{"margin":"2","note":"","price":"1.5"}]}'
    assert documents.loads(documents.dumps(page), Page) == page


@dataclass(frozen=True)
class Box(Generic[T]):
    content: T
    label: str = documents.added("")


@dataclass(frozen=True)
class Shelf:
    box: Box[Decimal]


def test_a_generic_record_can_gain_a_field_too():
    assert documents.dumps(Shelf(Box(Decimal("1.50")))) == '{"box":{"content":"1.5"}}'
    assert documents.dumps(Shelf(Box(Decimal(1), "new"))) == '{"box":{"content":"1","label":"new"}}'


@pytest.mark.parametrize(
    ("today", "is_same"),
    [
        ({"days": 1, "groups": [{"acra": "A"}]}, True),
        ({"days": 1, "groups": [{"acra": "A", "nkr": ""}], "spreads": "index"}, True),
        ({"days": 2, "groups": [{"acra": "A"}]}, False),
        ({"days": True, "groups": [{"acra": "A"}]}, False),
        ({"days": 1, "groups": [{"acra": "B"}]}, False),
        ({"days": 1, "groups": [{"acra": "A"}, {"acra": "B"}]}, False),
        ({"groups": [{"acra": "A"}]}, False),
    ],
)
def test_a_new_column_is_no_change_to_what_was_submitted(today, is_same):
    assert documents.still_says(documents.dumps(today), '{"days":1,"groups":[{"acra":"A"}]}') is is_same
