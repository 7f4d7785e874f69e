"""Deciding which layout reads each sheet of a load."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from django.utils.translation import gettext as _

from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts.headings import is_placeholder, keys_of, labels_of, possible_headers
from core.importers.layouts.layout import Layout, text_key
from core.importers.reading.headers import Header
from core.importers.schema.columns import word_key
from core.importers.schema.tables import Table
from core.importers.values.cells import Cell


def sheet_key(sheet: Sheet) -> str:
    return f"{sheet.source.sha256}/{sheet.name}"


@dataclass(frozen=True)
class LayoutPlan:
    """What a person has said about how one load's files are to be read."""

    # For all the sheets, or else only for the one named `sheet`.
    common: Layout | None = None
    sheet: str = ""
    # By `sheet_key`. These come first.
    chosen: Mapping[str, Layout] = field(default_factory=dict)
    # The headings that are left unread on purpose.
    unread: Sequence[str] = ()
    # Whether a sheet that has no layout here is read by the saved one that fits it.
    use_saved: bool = True

    @classmethod
    def of_data(cls, data: Mapping[str, Any] | None) -> Self:
        data = data or {}
        common = Layout(**data["common"]) if data.get("common") else None
        chosen = {key: Layout(**each) for key, each in data.get("chosen", {}).items()}
        return cls(**{**data, "common": common, "chosen": chosen})

    def as_data(self) -> dict[str, Any]:
        return asdict(self)

    def layout_of(self, sheet: Sheet) -> Layout | None:
        return self.chosen.get(sheet_key(sheet), self.common)

    def wanted_among(self, sheets: Sequence[Sheet]) -> Sequence[Sheet]:
        if wanted := [each for each in sheets if text_key(self.sheet) in ("", text_key(each.name))]:
            return wanted
        message = _("There is no sheet “%(name)s”. The sheets are: %(names)s.")
        raise BadFile(message % {"name": self.sheet, "names": ", ".join(each.name or "—" for each in sheets)})

    def choosing(self, key: str, layout: Layout) -> Self:
        return replace(self, chosen={**self.chosen, key: layout})

    def as_checked(self, sheets: Collection[Mapping[str, Any]]) -> Self:
        """Return the plan that reads a report's sheets as its check did, whatever is saved or changed meanwhile."""
        used = {each["key"]: Layout(**each["layout"]) for each in sheets if each["layout"]}
        return replace(self, chosen={**self.chosen, **used}, use_saved=False)


@dataclass(frozen=True)
class Match:
    """A saved layout, and a row that has all the headings that it reads. `new` are those that it has not met."""

    layout: Layout
    header: Header
    new: list[str]


class Layouts:
    """The layouts that one load may use."""

    def __init__(self, plan: LayoutPlan, saved: Sequence[Layout], tables: Sequence[Table]) -> None:
        self.plan = plan
        self.tables = {table.name: table for table in tables}
        self.saved = [layout for layout in saved if layout.table in self.tables]

    @cached_property
    def _headings(self) -> set[str]:
        layouts = filter(None, (self.plan.common, *self.plan.chosen.values(), *self.saved))
        return {word_key(heading) for layout in layouts for heading in layout.columns} - {""}

    def is_heading(self, cell: Cell) -> bool:
        key = word_key(cell)
        return key in self._headings or any(table.column_for(key) for table in self.tables.values())

    def matches(self, sheet: Sheet) -> list[Match]:
        """Return the saved layouts whose columns a sheet has, in any order. The closest come first."""
        if not self.saved:
            return []
        rows = [(each, keys_of(each.cells)) for each in possible_headers(sheet, self.tables[self.saved[0].table])]
        found = []
        for layout in self.saved:
            met = set(map(text_key, layout.columns))
            read = {text_key(label) for label, name in layout.columns.items() if name and not is_placeholder(label)}
            if row := next(((each, keys) for each, keys in rows if read and read <= keys), None):
                header, keys = row
                new = [label for label in labels_of(header.cells) if text_key(label) in keys - met]
                found.append(Match(layout, replace(header, table=self.tables[layout.table]), new))
        return sorted(found, key=lambda match: len(match.new))


def sole_fit(matches: Sequence[Match]) -> Layout | None:
    """Return the saved layout that has met all of a sheet's headings. Between two, a person must choose."""
    fits = [match for match in matches if not match.new]
    exact = [match for match in fits if len(keys_of(match.header.cells)) >= len(match.layout.columns)]
    if len(fits := exact or fits) > 1:
        names = ", ".join(match.layout.name for match in fits)
        raise BadFile(_("Several saved layouts fit these headings. Choose one: %(names)s.") % {"names": names})
    return fits[0].layout if fits else None


def outgrown(match: Match) -> BadFile:
    message = _("The layout “%(name)s” has not met these headings: %(headings)s. Say how they are to be read.")
    return BadFile(message % {"name": match.layout.name, "headings": "; ".join(match.new)}, match.header.number)
