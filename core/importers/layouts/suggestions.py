"""Guesses at a layout, which a person must see before they count."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from core.importers.files.sheets import Sheet
from core.importers.layouts.headings import MAX_HEADINGS, possible_headers
from core.importers.reading.headers import Header
from core.importers.schema.columns import Choice, Column, Date, Parser, word_key
from core.importers.schema.references import DatedReference, Reference
from core.importers.schema.tables import Table
from core.importers.values.cells import Ambiguous, BadCell, Cell, text_of

SAMPLE_ROWS = 20
STEM = 5
CERTAIN = 10.0
# Beginnings of words that mean the same in a heading.
_KINDRED = [
    re.compile(pattern)
    for pattern in (
        r"дат[аы]|день|обновл|присво|date|day|updated",
        r"сумм|оплате|стоимост|amount|sum$|consideration|proceeds",
        r"количеств|кол$|штук|шт$|число|quantity|qty|units",
        r"вид$|тип$|направлен|type|side|direction|kind",
        r"бумаг|цб$|инструмент|выпуск|isin|тикер|security|instrument|symbol|ticker",
        r"номер|no$|идентиф|id$|ref|number",
        r"рейтинг|уровень|rating|grade",
        r"расчет|оплаты|settle|paid",
        r"организац|эмитент|компани|entity|issuer|company",
    )
]


def likely_header(sheet: Sheet, table: Table) -> Header | None:
    """Return the first of the rows that have the most cells of different words and no figures."""

    def headings(header: Header) -> int:
        texts = {text_of(cell) for cell in header.cells[:MAX_HEADINGS] if cell != ""}
        return sum(1 if any(map(str.isalpha, text)) else -1 for text in texts)

    headers = list(possible_headers(sheet, table))
    most = max(map(headings, headers), default=0)
    # A row of data may have a word under a blank heading.
    first = next((header for header in headers if headings(header) >= min(most, most * 0.75)), None)
    return next((header for header in reversed(headers) if first and first.cells in header.stacked), first)


def rows_under(sheet: Sheet, header: Header, count: int = SAMPLE_ROWS) -> list[list[Cell]]:
    filled = (cells for number, cells in sheet.lines() if number > header.number and any(each != "" for each in cells))
    return list(islice(filled, count))


def likely_table(sheet: Sheet, header: Header, tables: Sequence[Table], given: Collection[str]) -> Table:
    """Return the table that has a place for most of the headings, and lacks the fewest columns."""
    rows = rows_under(sheet, header)

    def fit(table: Table) -> float:
        matched = _matched(sheet, replace(header, table=table), rows)
        lacking = table.missing({*given, *(column.name for column, _score in matched.values())})
        return sum(min(score, 2) for _column, score in matched.values()) - len(lacking)

    return max(tables, key=fit)


def likely_columns(sheet: Sheet, header: Header) -> dict[int, Column]:
    """Return, by position, the column that each heading seems to be, from its words and the cells under it."""
    return {at: column for at, (column, _score) in _matched(sheet, header, rows_under(sheet, header)).items()}


def likely_meaning(word: str, parse: Parser) -> str:
    """Return the one choice that a part of a phrase names, as “Покупка ЦБ” names a purchase, or else a blank."""
    words, found = word_key(word).split(), set()
    for phrase in (" ".join(words[at : at + size]) for size in (1, 2) for at in range(len(words))):
        with suppress(BadCell):
            found.add(parse(phrase))
    is_denied = not {"не", "not", "отмена", "сторно", "cancelled"}.isdisjoint(words)
    return str(found.pop()) if len(found) == 1 and not is_denied else ""


def can_read(parse: Parser, cell: Cell) -> bool:
    try:
        parse(cell)
    except BadCell as fault:
        return isinstance(fault, Ambiguous)
    return True


def _matched(sheet: Sheet, header: Header, rows: list[list[Cell]]) -> dict[int, tuple[Column, float]]:
    scores = []
    for column in header.table.columns:
        parse, meanings = column.parser(sheet), [_ideas(heading) for heading in column.headings]
        for at, heading in enumerate(header.cells[:MAX_HEADINGS]):
            if header.table.column_for(word_key(heading)) is column:
                scores.append((CERTAIN, at, column))
            elif heading != "" and (cells := [row[at] for row in rows if at < len(row) and row[at] != ""]):
                scores.append((_score(column, parse, _likeness(_ideas(heading), meanings), cells), at, column))
    matched: dict[int, tuple[Column, float]] = {}
    for score, at, column in sorted(scores, key=lambda each: (-each[0], each[1])):
        if score and at not in matched and all(column is not taken for taken, _score in matched.values()):
            matched[at] = column, score
    return matched


def _score(column: Column, parse: Parser, likeness: float, cells: Sequence[Cell]) -> float:
    is_needed = column.required or column.name == "security"
    # Only these are so particular that the cells alone can tell.
    is_telling = isinstance(column, Choice | Reference | DatedReference | Date) and (is_needed or likeness > 0)
    if likeness < 0.5 and not is_telling:
        return 0
    readable = sum(can_read(parse, cell) for cell in cells) * 2 > len(cells)
    if not readable and (column.holds_figures or likeness < 0.5):
        return 0
    return likeness + (0.75 if readable and is_telling else 0) + (0.2 if is_needed else 0)


def _ideas(heading: Cell) -> set[str]:
    return {
        next((kindred.pattern for kindred in _KINDRED if kindred.match(word)), word[:STEM])
        for word in word_key(heading).split()
        if len(word) > 1
    }


def _likeness(ideas: set[str], meanings: Iterable[set[str]]) -> float:
    return max((len(ideas & each) / len(ideas | each) for each in meanings if each), default=0)
