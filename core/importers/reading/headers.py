"""Finding which table a sheet holds, and where its header is."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import PurePath

from django.utils.translation import gettext as _

from core.importers.files.sheets import HEAD_ROWS, Line, Sheet, possible_headings
from core.importers.files.sources import BadFile
from core.importers.reading.dated_columns import named_by_title, of_other_dates
from core.importers.reading.heading_rows import Stack, stacks_in
from core.importers.schema.columns import Column, Number, word_key
from core.importers.schema.tables import Table
from core.importers.values.cells import BadCell, Cell, text_of
from core.importers.values.unit_phrases import MAX_PURE, is_only_units, plain_words
from core.models import Installation

# One familiar word may be a title's.
LEAST_HEADINGS = 2


class UnknownSheet(BadFile):
    pass


class FaultyHeader(BadFile):
    def __init__(self, message: str, header: "Header") -> None:
        super().__init__(message, header.number)
        self.table = header.table


@dataclass(frozen=True)
class Header:
    table: Table
    number: int
    cells: list[Cell]
    positions: dict[int, Column]
    titles: list[str]
    # The rows of a header that takes several. `number` is then the last, and `cells` has the joined headings.
    stacked: Sequence[list[Cell]] = ()

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.positions.values()}

    @cached_property
    def in_reading_order(self) -> list[tuple[int, Column]]:
        """Return the columns by position, with those that need the row's date last."""
        return sorted(self.positions.items(), key=lambda placed: placed[1].dated)

    def missing(self, given: Collection[str]) -> list[Sequence[Column]]:
        return self.table.missing(self.names | {name for name in self.table.suppliable if name in given})


def find_header(sheet: Sheet, tables: Sequence[Table], given: Mapping[str, Cell]) -> Header:
    """Find a sheet's table and header, by the sheet's name or its file's, or else by its headings."""
    head = list(islice(sheet.lines(), HEAD_ROWS))
    stacks = list(stacks_in(head, sheet.markup))
    named = table_named(sheet.name, tables) or table_named(PurePath(sheet.source.name).stem, tables)
    by_name = _best_line(named, head, stacks, given) if named and head else None
    own = by_name if by_name and by_name.names else None
    if own and not own.missing(given):
        return _checked(own, given)
    headers = [_best_line(table, head, stacks, given) for table in tables] if head else []
    headers.sort(key=lambda header: (not header.missing(given), len(header.names)), reverse=True)
    likely = [header for header in headers if len(header.names) >= LEAST_HEADINGS]
    if own and (not sheet.name or not likely or likely[0].missing(given)):
        return _checked(own, given)
    if not likely or (likely[0].missing(given) and len(likely[0].names) * 2 <= sum(map(bool, likely[0].cells))):
        if len(headers) == 1 and headers[0].missing(given):
            raise UnknownSheet(_what_it_lacks(headers[0], given))
        raise UnknownSheet(
            _("No table has this name or header. The tables are: %(names)s.")
            % {"names": ", ".join(table.name for table in _used_here(tables))}
        )
    best = {each.table: each for each in likely if not each.missing(given) and len(each.names) == len(likely[0].names)}
    rivals = _used_here(list(best)) if len(best) > 1 else list(best)
    if len(rivals) > 1:
        raise BadFile(
            _("This header fits several tables. Name the file or sheet after one: %(names)s.")
            % {"names": ", ".join(table.name for table in rivals)}
        )
    return _checked(best[rivals[0]] if rivals else likely[0], given)


def _used_here(tables: Sequence[Table]) -> Sequence[Table]:
    """Leave out the tables of a business that is not done here. If all are such, keep one for the loader to refuse."""
    installation = Installation.objects.current()
    return [table for table in tables if installation.does(table.business)] or tables[:1]


def table_named(name: str, tables: Sequence[Table]) -> Table | None:
    return next((table for table in tables if word_key(name) in map(word_key, (table.name, *table.aliases))), None)


def _best_line(table: Table, head: list[Line], stacks: list[Stack], given: Collection[str]) -> Header:
    """Return the line, or the two or three lines together, that best fit a table."""
    headers, titles = [], list[str]()
    for number, cells in head:
        texts = dict(possible_headings(cells))
        positions = {at: column for at, text in texts.items() if (column := table.column_for(word_key(text)))}
        if len(positions) == 1:
            positions |= named_by_title(table, cells, titles[-1] if titles else "")
        headers.append(Header(table, number, cells, _with_units(table, texts, positions), titles))
        if title := " ".join(text_of(cell) for cell in cells if cell != ""):
            titles = [*titles, title]
    # The first complete header wins, so that no row above a fuller one is taken for a title.
    complete = (header for header in headers if len(header.names) >= LEAST_HEADINGS and not header.missing(given))
    single = next(complete, None) or max(headers, key=lambda header: len(header.names))
    above = {header.number: header.titles for header in headers}
    near = [stack for stack in stacks if single.missing(given) or stack.top <= single.number <= stack.bottom]
    stacked = [(stack, _stacked(table, stack, above[stack.top])) for stack in near]
    better = [header for stack, header in stacked if _says_more(header, stack, single, given)]
    return max(better, key=lambda each: (len(each.names), len(each.positions), len(each.stacked)), default=single)


def _stacked(table: Table, stack: Stack, titles: list[str]) -> Header:
    """Read each column by its whole heading, or else by the lower part of it, or by what stands over its unit."""
    positions = {}
    for at, parts in enumerate(stack.parts):
        named = [text for text in parts if not is_only_units(text)]
        texts = [" ".join(each[top:]) for top in range(len(parts)) for each in (parts, named)]
        if column := next(filter(None, (table.column_for(word_key(text)) for text in texts if text)), None):
            positions[at] = column
    cells = stack.cells
    positions = _with_units(table, dict(possible_headings(cells)), positions)
    return Header(table, stack.bottom, cells, positions, titles, [own for _number, own in stack.lines])


def _says_more(header: Header, stack: Stack, single: Header, given: Collection[str]) -> bool:
    """Say whether several lines make a better header than one. A title, a row of units or a record does not."""
    if len(header.names) < LEAST_HEADINGS or header.missing(given):
        return False
    if single.missing(given):
        return True
    if not single.positions.keys() <= header.positions.keys():
        return False
    if stack.top == single.number:
        return header.positions != single.positions or (stack.is_tied and not stack.ends_in_units)
    return stack.is_tied or len(header.names) > len(single.names) or (stack.has_gaps and stack.has_groups)


def _with_units(table: Table, texts: Mapping[int, str], positions: Mapping[int, Column]) -> dict[int, Column]:
    """Add the columns of figures whose headings are known once their units are set aside, as «Сумма, тыс. руб.» is."""
    found = dict(positions)
    for at, cell in texts.items() if positions else ():
        if at not in found and len(cell) <= MAX_PURE:
            column = table.column_for(" ".join(plain_words(cell)))
            if isinstance(column, Number) and column not in found.values():
                found[at] = column
    return dict(sorted(found.items()))


def _what_it_lacks(header: Header, given: Collection[str]) -> str:
    missing = header.missing(given)
    names = "; ".join(" / ".join(column.heading for column in group) for group in missing)
    message = _("The table “%(table)s” also needs these columns: %(names)s.")
    message %= {"table": header.table.title, "names": names}
    if suppliable := [group[0] for group in missing if group[0].name in header.table.suppliable]:
        instead = _("The upload page can give one value for all rows: %(names)s. The command line takes %(options)s.")
        headings = "; ".join(column.heading for column in suppliable)
        message += " " + instead % {"names": headings, "options": ", ".join(f"--{each.name}" for each in suppliable)}
    return message


def _of_the_date(header: Header, given: Mapping[str, Cell]) -> Header:
    """Return a header without the columns that are headed by another date than the one given."""
    try:
        others = of_other_dates(header.cells, header.positions, given.get("date"))
    except BadCell as fault:
        raise FaultyHeader(str(fault), header) from fault
    return replace(header, positions={at: column for at, column in header.positions.items() if at not in others})


def _checked(header: Header, given: Mapping[str, Cell]) -> Header:
    if header.missing(given):
        raise FaultyHeader(_what_it_lacks(header, given), header)
    if "date" in header.table.suppliable:
        header = _of_the_date(header, given)
    first: dict[Column, int] = {}
    for position, column in header.positions.items():
        if first.setdefault(column, position) != position:
            pair = {"one": header.cells[first[column]], "other": header.cells[position]}
            raise FaultyHeader(_("The columns “%(one)s” and “%(other)s” mean the same. Keep one.") % pair, header)
    return header
