"""Units that a row states for itself: after a figure, in a column of units, or at the end of a text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from core.importers.reading.headers import Header
from core.importers.reading.rows import Row
from core.importers.reading.units.statements import ONE, Force, Place, Statement, Subjects
from core.importers.schema.columns import Text, word_key
from core.importers.values.cells import Cell, text_of
from core.importers.values.unit_phrases import MAX_PURE, NEXT_CELL, is_only_units, phrases_in

_SIGNS = "$€£¥₽₸"
_AFFIXED = re.compile(rf"([{_SIGNS}]|[A-Z]{{3}} )? ?([-−+]?\d(?:[\d .,'’]*\d)?) ?([^\d%/]*)")
_CLAUSE = re.compile(r"^|[,(] ?| (?=в |in )")
# A quick test that spares most names and notes the full reading.
_MAY_SCALE = re.compile(r"тыс|млн|млрд|милл|трлн|коп|\bт\.|thous|illion|mln|\b(bn|mn|mm|k|m)\b|000", re.IGNORECASE)
_OF_UNITS = re.compile(
    r"|(ед|единиц[аы])( изм\w*)?|units?( of measure\w*)?|uom|масштаб|scale|размерность|примечани[ея]|notes?"
)
# A column of currencies, unless they are plainly those of something else than the row's figures.
_OF_CURRENCIES = re.compile(
    r"(?!сумма|кол|.*\b(номинал|выпуск|бумаг|актив|инструмент|комисс|сбор|налог|курс))"
    r"(?!amount|.*\b(face|nominal|issue|instrument|security|asset|fee|commission|tax|rate))"
    r"((\w+ )?(валюта|валюты|вал|currency|ccy|cur|curr)( \w+){0,2}|денежная единица)"
)
_CURRENCY_OF = re.compile(r"валюта \w+( \w+)?|\w+ (currency|ccy)")
_OF_MULTIPLES = re.compile(r"множитель|масштаб|кратность|multiplier|scale|(код )?(по )?океи|(ед|единица) изм\w*")


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, str]:
    """Split a figure from the unit written with it, as in «600 тыс.» or $5. A cell with no such unit stays whole."""
    if len(text) <= MAX_PURE and (found := _AFFIXED.fullmatch(text)):
        unit = f"{found[1] or ''} {found[3]}".strip()
        if is_only_units(unit) and phrases_in(unit, heading=True):
            return found[2], unit
    return text, ""


def suffix_of(cell: Cell) -> str:
    """Return the unit written with a cell's figure, or a blank."""
    if not isinstance(cell, str) or not cell or (cell[0].isdigit() and cell[-1].isdigit()):
        return ""
    return split_unit(cell)[1]


def units_stated(row: Row, column: str) -> set[str]:
    """Return the units that a column's heading names, with any that stands in the row's cell."""
    if (at := row.part.positions.get(column)) is None:
        return set()
    cell = row.text(column)
    texts = text_of(row.part.header.cells[at]), "%" if cell.endswith("%") else suffix_of(cell)
    return {phrase.unit for text in texts for phrase in phrases_in(text, heading=True) if phrase.unit}


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """Return a line's texts, each once, since a merged cell fills all that it covers."""
    return list(dict.fromkeys(text_of(cell) for cell in cells if cell != ""))


def joined(texts: Iterable[str]) -> str:
    return f" {NEXT_CELL} ".join(texts)


def is_units(row: Row) -> bool:
    """Say whether a row holds only units. A sign alone, such as ₽ or a dash, counts as one."""
    texts = texts_of(row.cells)
    return all(map(is_only_units, texts)) or is_only_units(joined(texts))


class UnitCells:
    """Reads the units in the cells of records. `watched` are the positions, besides the figures', that may have one."""

    def __init__(self, subjects: Subjects) -> None:
        header = subjects.header
        self.subjects = subjects
        self.headings = [text_of(cell) for cell in header.cells]
        columns = {at: header.positions.get(at) for at in range(len(header.cells))}
        unread = {at: word_key(header.cells[at]) for at, column in columns.items() if column is None}
        self.of_units = {at for at, heading in unread.items() if _OF_UNITS.fullmatch(heading)}
        # Beside a currency that is read, another one says nothing of the figures.
        currencies = {at for at, key in unread.items() if _OF_CURRENCIES.fullmatch(key) and not phrases_in(key)}
        self.of_currencies = set() if "currency" in header.names else currencies
        # By position, the sums that have a column of currencies of their own.
        named = {at: subjects.sums_named(key) for at, key in unread.items() if _CURRENCY_OF.fullmatch(key)}
        self.own_currencies = {at: sums for at, sums in named.items() if sums}
        self.of_currencies |= self.own_currencies.keys()
        self.of_units |= self.of_currencies
        headed = {at: phrases_in(self.headings[at], heading=True) for at in subjects.numbers}
        self.headed_by_a_unit = {subjects.numbers[at] for at in headed if any(each.unit for each in headed[at])}
        self.of_multiples = {at for at, heading in unread.items() if _OF_MULTIPLES.fullmatch(heading)}
        # An export's figures are in full, whatever its users have written in their notes.
        texts = () if _is_export(header) else Text
        self.watched = [at for at, column in columns.items() if column is None or isinstance(column, texts)]

    def any_among(self, position: int, cells: Iterable[Cell]) -> bool:
        """Say whether any of these cells of a watched column states a unit."""
        return any(self._unit(position, cell) for cell in set(cells))

    def holds_units(self, position: int, cell: Cell) -> bool:
        """Say whether a cell shows its column to be one of units."""
        return position in self.of_units | self.of_multiples and bool(self._unit(position, cell))

    def statements(self, number: int, cells: Sequence[Cell]) -> Iterator[Statement]:
        """Yield what one record says of its own figures."""
        for at, column in self.subjects.numbers.items():
            if at < len(cells) and (suffix := suffix_of(cells[at])):
                for said in self.subjects.own(Place(suffix), column):
                    place = Place(text_of(cells[at]), number, self.headings[at])
                    yield Statement(place, said.columns, said.scale, said.units, said.force)
        for at in self.watched:
            if at < len(cells) and (unit := self._unit(at, cells[at])):
                place = Place(text_of(cells[at]), number, self.headings[at])
                for said in self.subjects.general(Place(unit)):
                    yield self._in_column(at, replace(said, place=place, force=Force.GENERAL))

    def _in_column(self, position: int, said: Statement) -> Statement:
        """Narrow a column of currencies to the sums that it names, or else to those with no unit of their own."""
        if position in self.own_currencies:
            return replace(said, columns=self.own_currencies[position], force=Force.OWN)
        if position in self.of_currencies and said.scale in (None, ONE):
            return replace(said, columns=tuple(each for each in said.columns if each not in self.headed_by_a_unit))
        return said

    def _unit(self, position: int, cell: Cell) -> str:
        if cell == "":
            return ""
        text = text_of(cell)
        if position in self.of_currencies and text.isdigit():
            return f"Валюта: {text}"
        if position in self.of_multiples and text[0].isdigit():
            return f"Единица измерения: {text}"
        return _unit_in(text, position in self.of_units) if isinstance(cell, str) else ""


def _is_export(header: Header) -> bool:
    try:
        return header.cells == list(header.table.lookups)
    except NotImplementedError:  # a table that is only read
        return False


@lru_cache(maxsize=4096)
def _unit_in(text: str, is_for_units: bool) -> str:
    """Return the unit in a text cell. Outside a column of units, only a scale that is set off in words counts."""
    if is_for_units and is_only_units(text):
        return text if phrases_in(text) else ""
    if (" " not in text and "." not in text) or not _MAY_SCALE.search(text[-MAX_PURE:]):
        return ""
    phrases = phrases_in(text[-MAX_PURE:])
    if not (phrases and phrases[-1].scale and phrases[-1].set_off):
        return ""
    clauses = (text[found.end() :] for found in _CLAUSE.finditer(text, max(len(text) - MAX_PURE, 0)))
    return next((clause for clause in clauses if len(clause) > 3 and is_only_units(clause)), "")
