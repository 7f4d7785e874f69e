from dataclasses import dataclass
from decimal import Decimal

from core import documents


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
