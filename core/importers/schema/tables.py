"""The base class of importable tables, and their registry."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _

from core.engine.registry import Deferred, Registry
from core.importers.schema.columns import Column, word_key
from core.models import Business, Installation, User
from core.models.installation import business_of
from core.security.permissions import permission_to
from core.validation.errors import Refused

if TYPE_CHECKING:
    from core.importers.files.sheets import Sheet
    from core.importers.reading.rows import Part, Row, Run

T = TypeVar("T", bound="type[Table]")

_TOTAL = re.compile(
    r"(общий |промежуточный |под)?(итого?|всего)\b.*|(grand |sub ?)?totals?( (for|of|shares)\b.*)?|.*\b(итого|всего)"
    r"|(.* )?(в том числе|в т ч|из них|of which|including)"
)
_tables: Registry["Table"] = Registry("table")
_titled: Registry[type["Table"]] = Registry("titled table")
# The apps' functions that register their tables and file formats. Whatever reads either runs these first.
IMPORTERS = Deferred()


class Table:
    """A file layout, and how its rows are saved."""

    name: str
    title: Any
    # Other names of its file or sheet, besides `name`; the Russian one first.
    aliases: Sequence[str] = ()
    columns: Sequence[Column]
    # The header must have at least one of these columns.
    one_of: Sequence[str] = ()
    # The tables that it refers to, which are saved before it.
    after: Sequence[str] = ()
    # A table that it adds to. It is saved straight after that one, before any that refers to it.
    completes = ""
    # The columns by which other rows may name a row's record, each with the record's model.
    introduces: Mapping[str, type[Model]] = {}
    # The columns whose value may be given for the whole file, as by --security.
    suppliable: Sequence[str] = ()
    # Whether `save` also gets total and subtotal rows, marked `is_total`, in their places.
    reads_totals = False
    # Whether `save` multiplies counts by their part's `scaling`. For any other table, a file's scale is a fault.
    scales_figures = False
    # Whether a layout may leave out the rows about what is not on record, as in a list of the whole market.
    may_skip_unknown = False

    def allows(self, actor: User) -> bool:
        """Say whether a person may load it. The command line always may."""
        return False

    def save(self, rows: Iterator["Row"], run: "Run") -> None:
        """Save the readable rows of all the load's files, which stream in file order.

        Report with `row.refuse`, `row.warn`, `row.notice` and `row.part.count`. One fault undoes the whole load.
        """
        raise NotImplementedError

    def hand_over(self, sheets: Sequence["Sheet"], run: "Run") -> Sequence["Part"]:
        """Return the parts of a file that would pass for one of this table's, and is really another table's."""
        return ()

    def choices_as_data(self) -> dict[str, Any]:
        """Return, as JSON, what a page has told this instance, so that its load can be repeated once approved."""
        return {}

    def with_choices(self, data: Mapping[str, Any]) -> "Table":
        """Return an instance that has been told what `choices_as_data` gave."""
        return self

    def cross_read(self, row: "Row") -> None:
        """Amend a parsed row's `values` and `faults`, where one of its cells explains another."""

    def records(self) -> QuerySet[Any]:
        """Return the records that an export writes, one to a row, in order."""
        raise NotImplementedError

    @property
    def lookups(self) -> Mapping[str, str]:
        """Return the columns of an export, each with the path to its value from one of `records`.

        The path is blank for a value that only `rows` can give.
        """
        raise NotImplementedError

    def rows(self, records: QuerySet[Any]) -> Iterator[Sequence[Any]]:
        """Return the export's rows for some of `records`, in the order of `lookups`."""
        return records.values_list(*self.lookups.values()).iterator()

    @property
    def business(self) -> Business | None:
        """The business of the app that defines it."""
        return business_of(type(self).__module__.partition(".")[0])

    def is_offered(self, installation: Installation) -> bool:
        """Say whether it serves a business that is done here."""
        return installation.does(self.business)

    def shows(self, actor: User) -> bool:
        """Say whether a person may export it."""
        return actor.has_perm(permission_to("view", self.records().model))

    def seen_by(self, actor: User) -> Q:
        """Return the filter on `records` for a person's export. An empty one means all of them."""
        return Q()

    def shows_whole(self, actor: User) -> bool:
        return self.shows(actor) and not self.seen_by(actor)

    def column_for(self, heading: str) -> Column | None:
        """Return the column that has this heading, given as a `word_key`."""
        return self.headings.get(heading)

    def is_total(self, label: str) -> bool:
        return bool(_TOTAL.fullmatch(word_key(label)))

    def missing(self, present: Collection[str]) -> list[Sequence[Column]]:
        """Return the groups of columns that a header lacks. Any one column of a group would do."""
        groups = [[column] for column in self.columns if column.required]
        groups.append([column for column in self.columns if column.name in self.one_of])
        return [group for group in groups if group and not any(column.name in present for column in group)]

    @cached_property
    def headings(self) -> dict[str, Column]:
        return {word_key(heading): column for column in self.columns for heading in column.headings}


def register(table: T) -> T:
    _tables.add(table.name, table())
    return table


def register_title(table: type[Table]) -> None:
    """Name the loads of a table that nobody chooses, since a file format or another table hands files over to it."""
    _titled.add(table.name, table)


def title_of(name: str) -> str:
    """Return the title of the table that a load went into, or nothing if it is not known."""
    IMPORTERS.run()
    known: list[Table | type[Table]] = [*_tables.values(), *_titled.values()]
    return next((str(each.title) for each in known if each.name == name), "")


def all_tables() -> list[Table]:
    """Return every table, each after those that it refers to."""
    IMPORTERS.run()
    return sorted(_tables.values(), key=rank)


def rank(table: Table) -> tuple[int, ...]:
    """Return a table's place in the order of saving."""
    IMPORTERS.run()
    if table.completes:
        return (*rank(_tables[table.completes]), 0)
    return (max((rank(_tables[name])[0] + 1 for name in table.after), default=0),)


def table_named(name: str) -> Table:
    IMPORTERS.run(until=lambda: name in _tables)
    if name in _tables:
        return _tables[name]
    tables = all_tables()
    for table in tables:
        if word_key(name) in map(word_key, (table.name, *table.aliases)):
            return table
    names = ", ".join(sorted(table.name for table in tables))
    raise Refused(_("There is no table “%(name)s”. The tables are: %(names)s.") % {"name": name, "names": names})
