"""A layout: how a sheet with unfamiliar headings and words is read as one of the tables."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from django.utils.translation import gettext as _

from core.engine.names import name_key
from core.importers.schema.columns import Column, Number, word_key
from core.importers.schema.references import Reference
from core.importers.schema.tables import Table
from core.importers.values.cells import Cell, text_of, tidy
from core.validation.errors import Refused

UNREAD = ""
# As the meaning of a word, it leaves out the rows that have that word.
SKIP = "(skip)"
MAX_CHOICES = 2000
SCALES = (10**3, 10**6, 10**9)


def text_key(text: Cell) -> str:
    """Normalise a heading or a word. Unlike `word_key`, it keeps every unit and sign."""
    return name_key(tidy(text_of(text)))


@dataclass(frozen=True)
class Layout:
    """The choices by which a sheet is read. It is plain data, so that a load can keep it as it was used."""

    table: str = ""
    # Each heading's column, or `UNREAD`.
    columns: Mapping[str, str] = field(default_factory=dict)
    # By column, one value for all rows.
    values: Mapping[str, str] = field(default_factory=dict)
    # By column, what each of the file's words means. A blank empties the cell, and `SKIP` leaves the row out.
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # By column, the unit of its figures, such as 1000.
    scales: Mapping[str, int] = field(default_factory=dict)
    # Whether to leave out the rows about what is not on record.
    skip_unknown: bool = False
    # The columns whose one value is given anew with each file.
    asked: list[str] = field(default_factory=list)
    # Where one file has its header. With none, it is found by its headings.
    header_row: int | None = None
    # The saved layout that it comes from.
    name: str = ""
    version: int | None = None

    def as_data(self) -> dict[str, Any]:
        return asdict(self)

    def unnamed(self) -> Self:
        return replace(self, name="", version=None)

    def overlaid(self, other: "Layout") -> Self:
        """Return this layout with another's choices put over its own."""
        headings, taken = set(map(text_key, other.columns)), set(other.columns.values()) - {UNREAD}
        kept = {
            heading: UNREAD if column in taken else column
            for heading, column in self.columns.items()
            if text_key(heading) not in headings
        }
        return replace(
            self,
            table=other.table or self.table,
            columns={**kept, **other.columns},
            values={**self.values, **other.values},
            words={
                column: {**self.words.get(column, {}), **other.words.get(column, {})}
                for column in {**self.words, **other.words}
            },
            scales={**self.scales, **other.scales},
            skip_unknown=self.skip_unknown or other.skip_unknown,
            header_row=other.header_row or self.header_row,
        )

    def checked(self, table: Table) -> Self:
        """Return the layout with its columns under their own names, or refuse what the table cannot take."""
        if len(self.columns) > MAX_CHOICES or sum(map(len, self.words.values())) > MAX_CHOICES:
            raise Refused(_("A layout has at most %(limit)s headings, and as many words.") % {"limit": MAX_CHOICES})
        columns = {heading: name and column_named(table, name).name for heading, name in self.columns.items()}
        _refuse_repeats(columns)
        values = _by_column(table, self.values)
        if blank := [name for name, value in values.items() if not tidy(value)]:
            raise Refused(_("Give a value for the column “%(column)s”.") % {"column": blank[0]})
        scales = _by_column(table, self.scales)
        for name, scale in scales.items():
            if not takes_scale(column_named(table, name)) or scale not in SCALES:
                message = _("A scale is 1000, 1000000 or 1000000000, and is for a sum or a count: %(column)s.")
                raise Refused(message % {"column": name})
        if self.skip_unknown and not table.may_skip_unknown:
            raise Refused(_("No row of the table “%(table)s” may be left out.") % {"table": table.title})
        return replace(
            self,
            table=table.name,
            columns=columns,
            values={name: tidy(value) for name, value in values.items()},
            words=_by_column(table, self.words),
            scales=scales,
            asked=[column_named(table, name).name for name in self.asked],
        )


def column_named(table: Table, name: str) -> Column:
    """Return a table's column by its name or any of its headings."""
    if column := table.headings.get(word_key(name)):
        return column
    message = _("The table “%(table)s” has no column “%(name)s”. Its columns are: %(names)s.")
    names = ", ".join(column.name for column in table.columns)
    raise Refused(message % {"table": table.name, "name": name, "names": names})


def takes_scale(column: Column) -> bool:
    return isinstance(column, Number)


def is_about_one_file(table: Table, column: Column) -> bool:
    """Say whether a column's one value could be wrong for the next file: a date, a figure, a portfolio, a security."""
    names_a_record = column.dated or isinstance(column, Reference)
    return column.holds_figures or names_a_record or column.name in table.suppliable


def unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return pairs as a dictionary, and refuse a key that is given two meanings."""
    seen: dict[str, tuple[str, str]] = {}
    for key, value in pairs:
        if seen.setdefault(text_key(key), (key, value))[1] != value:
            raise Refused(_("“%(name)s” is given twice. Keep one.") % {"name": key})
    return dict(seen.values())


def _by_column(table: Table, choices: Mapping[str, Any]) -> dict[str, Any]:
    return unique((column_named(table, name).name, choice) for name, choice in choices.items())


def _refuse_repeats(columns: Mapping[str, str]) -> None:
    unique(columns.items())
    first: dict[str, str] = {}
    for heading, name in columns.items():
        if name and first.setdefault(name, heading) != heading:
            message = _("Both “%(one)s” and “%(other)s” are pointed at the column “%(column)s”. Keep one.")
            raise Refused(message % {"one": first[name], "other": heading, "column": name})
