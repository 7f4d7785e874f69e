"""Finding a layout's headings in a sheet, and pointing them at their columns."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from django.utils.translation import gettext as _

from core.importers.files.sheets import HEAD_ROWS, MAX_HEADING_LENGTH, Sheet, possible_headings
from core.importers.layouts.layout import UNREAD, Layout, column_named, text_key
from core.importers.reading.headers import FaultyHeader, Header, UnknownSheet
from core.importers.reading.heading_rows import stacks_in
from core.importers.schema.columns import Column, Number, word_key
from core.importers.schema.tables import Table
from core.importers.values.cells import Cell, text_of
from core.importers.values.unit_phrases import MAX_PURE, plain_words

MAX_HEADINGS = 200


def possible_headers(sheet: Sheet, table: Table) -> Iterator[Header]:
    """Yield each of a sheet's first rows as a header that points at no column yet.

    A row under headings that are merged down to it, or that name groups of its columns, also comes joined with them.
    """
    titles: list[str] = []
    head, above = list(islice(sheet.lines(), HEAD_ROWS)), dict[int, list[str]]()
    stacks = [
        stack for stack in stacks_in(head, sheet.markup) if stack.is_tied or (stack.has_groups and stack.has_gaps)
    ]
    for number, cells in head:
        above[number] = titles
        if title := " ".join(text_of(cell) for cell in cells if cell != ""):
            yield Header(table, number, cells, {}, titles)
            for stack in reversed(stacks):
                if stack.bottom == number and not stack.ends_in_units:
                    yield Header(table, number, stack.cells, {}, above[stack.top], [own for _at, own in stack.lines])
            titles = [*titles, title]


def labels_of(cells: Sequence[Cell]) -> list[str]:
    """Return a name for each heading: its text, followed by its place (#3) if it is blank or repeated."""
    texts = [text_of(cell)[:MAX_HEADING_LENGTH] for cell in cells[:MAX_HEADINGS]]
    times = Counter(map(text_key, texts))
    return [
        text if text and times[text_key(text)] == 1 else f"{text} #{at}".strip() for at, text in enumerate(texts, 1)
    ]


def keys_of(cells: Sequence[Cell]) -> set[str]:
    """Return the keys of the headings that are not blank."""
    return {text_key(label) for label, cell in zip(labels_of(cells), cells, strict=False) if cell != ""}


def is_placeholder(label: str) -> bool:
    return label.startswith("#") and label[1:].isdecimal()


def places_of(heading: str, cells: Sequence[Cell]) -> list[int]:
    """Return the positions that a heading may mean. One that matches exactly is the only one."""
    exact, alike = _index(tuple(cells[:MAX_HEADINGS]))
    heading = heading[: 2 * MAX_HEADING_LENGTH]
    return [exact[key]] if (key := text_key(heading)) in exact else alike.get(word_key(heading), [])


@lru_cache(maxsize=2)
def _index(cells: tuple[Cell, ...]) -> tuple[dict[str, int], dict[str, list[int]]]:
    """Return the headings' positions by their labels and places, and by their words alone."""
    labels, alike = labels_of(cells), dict[str, list[int]]()
    for at, cell in enumerate(cells):
        if words := word_key(text_of(cell)[:MAX_HEADING_LENGTH]):
            alike.setdefault(words, []).append(at)
    places = {f"#{at + 1}": at for at in range(len(cells))}
    return places | {text_key(label): at for at, label in enumerate(labels)}, alike


def mapped_header(sheet: Sheet, table: Table, layout: Layout, given: Collection[str]) -> Header:
    """Return a sheet's header as a layout reads it. A heading that the layout does not name keeps its usual meaning."""
    headers = [header for header in possible_headers(sheet, table) if layout.header_row in (None, header.number)]
    if not headers:
        raise UnknownSheet(_("Row %(number)s has no headings.") % {"number": layout.header_row or 1})
    header = max(headers, key=lambda each: _fit(each, layout, given))
    # A saved layout lists every heading that it has met, and does not miss one that it would not read.
    wanted = [heading for heading, name in layout.columns.items() if name or not layout.name]
    if absent := [heading for heading in wanted if not places_of(heading, header.cells)]:
        message = _("There is no heading %(absent)s. Row %(number)s has: %(headings)s.")
        found = _quoted([label for label in labels_of(header.cells) if not is_placeholder(label)])
        message %= {"absent": _quoted(absent), "number": header.number, "headings": found}
        raise UnknownSheet(message) if len(absent) == len(wanted) else FaultyHeader(message, header)
    header = replace(header, positions=_positions(header, layout))
    _refuse_doubt(header, layout)
    if missing := table.missing({*header.names, *given}):
        names = "; ".join(" / ".join(column.heading for column in group) for group in missing)
        message = _("The table “%(table)s” also needs these columns: %(names)s.")
        message %= {"table": table.title, "names": names}
        message += " " + _("Point a heading at each, or give one value for all rows.")
        raise FaultyHeader(message, header) if wanted or len(header.names) > 1 else UnknownSheet(message)
    return header


def columns_of(header: Header, left_out: Collection[int] = ()) -> dict[str, str]:
    """Return a header as a layout's `columns`."""
    return {
        label: header.positions[at].name if at in header.positions else UNREAD
        for at, label in enumerate(labels_of(header.cells))
        if at not in left_out and (at in header.positions or not is_placeholder(label))
    }


def _fit(header: Header, layout: Layout, given: Collection[str]) -> tuple[int, bool, int]:
    """Rank a row as the header. Of those that are complete the first wins, so that no row is taken for a title."""
    found = sum(bool(places_of(heading, header.cells)) for heading in layout.columns)
    names = {column.name for column in _positions(header, layout).values()}
    is_complete = bool(names) and not header.table.missing({*names, *given})
    return found, is_complete, min(len(names), 2) if is_complete else len(names)


def _positions(header: Header, layout: Layout) -> dict[int, Column]:
    table = header.table
    chosen = {at: name for heading, name in layout.columns.items() for at in places_of(heading, header.cells)}
    positions = {at: column_named(table, name) for at, name in chosen.items() if name}
    taken = set(positions.values())
    others = {at: text for at, text in possible_headings(header.cells[:MAX_HEADINGS]) if at not in chosen}
    for at, text in others.items():
        if (column := table.column_for(word_key(text))) and column not in taken:
            positions[at] = column
    # A usual heading with a unit added, such as «Оборот, тыс. руб.».
    for at, text in others.items() if positions else ():
        if at not in positions and len(text) <= MAX_PURE:
            column = table.column_for(" ".join(plain_words(text)))
            if isinstance(column, Number) and column not in positions.values():
                positions[at] = column
    return dict(sorted(positions.items()))


def _refuse_doubt(header: Header, layout: Layout) -> None:
    labels, named = labels_of(header.cells), dict[int, str]()
    for heading, name in layout.columns.items():
        places = places_of(heading, header.cells)
        if name and len(places) > 1:
            message = _("Several headings read “%(heading)s”. Name one of them: %(headings)s.")
            found = _quoted([labels[at] for at in places])
            raise FaultyHeader(message % {"heading": heading, "headings": found}, header)
        if any(named.setdefault(at, name) != name for at in places):
            raise FaultyHeader(_("“%(name)s” is given twice. Keep one.") % {"name": heading}, header)
    first: dict[Column, int] = {}
    for at, column in header.positions.items():
        if first.setdefault(column, at) != at:
            pair = {"one": labels[first[column]], "other": labels[at]}
            raise FaultyHeader(_("The columns “%(one)s” and “%(other)s” mean the same. Keep one.") % pair, header)


def _quoted(headings: Sequence[str]) -> str:
    return ", ".join(_("“%(text)s”") % {"text": heading} for heading in headings)
