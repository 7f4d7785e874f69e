"""The quick way through a long text file: where lines are faultless, they are read a column at a time.

It only ever accepts. Lines with anything unusual among them go to the ordinary reader, which says what is wrong.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from itertools import chain, islice
from operator import attrgetter
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.core.validators import DecimalValidator

from core.importers.files.sheets import Line
from core.importers.files.sources import BadFile
from core.importers.reading.reader import HANDFUL, Reader
from core.importers.reading.rows import Part, Row
from core.importers.reading.units.cells import suffix_of
from core.importers.saving.model_table import storable
from core.importers.schema.columns import Column, Number
from core.importers.values.cells import BadCell, Cell

REMEMBERED_CELLS = 10_000  # for each column
_EITHER_WAY = {mark: re.compile(rf"\n([1-9]\d?\d?[{mark}]\d\d\d)\n") for mark in ".,"}


@dataclass(slots=True, eq=False)
class Block(Row):
    """A run of faultless rows. `stored` has each column's values as the database takes them."""

    numbers: Sequence[int] = ()
    stored: dict[str, Iterable[Any]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.numbers)


class BlockReader(Reader):
    """A reader that parses faultless lines a column at a time. `fields` has the model's field for each column."""

    def __init__(self, part: Part, fields: dict[str, Any]) -> None:
        super().__init__(part)
        self.fields = fields
        self.converters: dict[Column, Callable[[str], Any]] = {
            column: lru_cache(REMEMBERED_CELLS)(partial(self._storable, column)) for column in self.parsers
        }

    def _rows(self, lines: Iterator[Line]) -> Iterator[Row]:
        while True:
            chunk: list[Line] = []
            try:
                chunk.extend(islice(lines, HANDFUL))
            except BadFile:
                yield from super()._rows(iter(chunk))
                raise
            if not chunk:
                return
            if block := self._block(chunk):
                yield block
                continue
            # What a gap or a total means depends on the lines after it, up to the next good row.
            for row in super()._rows(chain(chunk, lines)):
                yield row
                if row.number >= chunk[-1][0]:
                    break

    def _texts_among(self, cells: Sequence[Cell]) -> Sequence[str]:
        return cast("Sequence[str]", cells)  # a text file has no other cells

    def _block(self, chunk: Sequence[Line]) -> Block | None:
        numbers, rows = zip(*chunk, strict=True)
        if set(map(len, rows)) != {len(self.header.cells)} or not all(map(any, rows)):
            return None
        texts = list(zip(*rows, strict=True))
        if any(any(texts[position]) for position in {*self.unread, *range(self.width, len(texts))}):
            return None
        try:
            stored = {name: [storable(self.fields[name], value)] * len(rows) for name, value in self.given.items()}
            for position, column in self.header.in_reading_order:
                stored[column.name] = self._column(column, texts[position], stored)
        except (BadCell, ValidationError):
            return None
        self.units.hear_records(numbers[0], numbers[-1], texts)
        return Block(self.part, numbers[0], [], numbers=numbers, stored=dict(stored))

    def _column(self, column: Column, cells: Sequence[str], stored: dict[str, list[Any]]) -> list[Any]:
        if column.dated:
            return self._keys(column, cells, stored["date"])
        convert = self.converters[column]
        if (digits := self._plain_figures(column, cells)) is None:
            return list(map(convert, cells))
        blank = convert("") if "" in cells else None
        return [text.rstrip("0").rstrip(".") if "." in text else text or blank for text in digits]

    def _keys(self, column: Column, cells: Sequence[str], days: Sequence[date]) -> list[Any]:
        if column.required and column.name not in self.given and all(cells):
            key_of = attrgetter(self.fields[column.name].target_field.attname)
            return list(map(key_of, map(self.parsers[column], cells, days)))
        records = (self._value(column, cell, {"date": day}) for cell, day in zip(cells, days, strict=True))
        return [storable(self.fields[column.name], record) for record in records]

    def _plain_figures(self, column: Column, cells: Sequence[str]) -> Sequence[str] | None:
        """Return the cells with decimal points, if each is blank or is digits that its field takes as they are."""
        limits, *others = self.fields[column.name].validators or [None]
        only_digits_count = isinstance(limits, DecimalValidator) and not others and column.name not in self.given
        if column.name in self.part.scales or type(column) is not Number or not only_digits_count:
            return None
        places = limits.decimal_places
        whole = limits.max_digits - places
        text = "\n{}\n".format("\n".join(cells))
        if not places or not re.fullmatch(rf"(?:(?:[0-9]{{1,{whole}}}+(?:[.,][0-9]{{1,{places}}}+)?+)?+\n)++", text):
            return None
        # 1.234 may be a thousand and more. A column settles all such cells alike, so one of them tells.
        for mark, spelling in _EITHER_WAY.items():
            found = mark in text and spelling.search(text)
            if found and self.converters[column](found[1]) != Decimal(_pointed(found[1])):
                return None
        return _pointed(text[1:-1]).split("\n") if "," in text else cells

    def _storable(self, column: Column, cell: str) -> Any:
        if isinstance(column, Number) and suffix_of(cell):
            self.units.in_cells = True
        return storable(self.fields[column.name], self._value(column, cell, {}))


def _pointed(text: str) -> str:
    return text.replace(",", ".")
