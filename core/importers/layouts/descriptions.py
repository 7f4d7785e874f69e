"""A layout in words, for a report and for its page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.importers.layouts.layout import SKIP, Layout
from core.importers.schema.columns import Choice, Column, YesNo
from core.importers.schema.tables import Table

SCALE_LABELS = {
    10**3: pgettext_lazy("scale", "in thousands"),
    10**6: pgettext_lazy("scale", "in millions"),
    10**9: pgettext_lazy("scale", "in billions"),
}
NOT_READ = gettext_lazy("Not read")
LEAVE_OUT = {SKIP: gettext_lazy("Leave the row out")}


@dataclass(frozen=True)
class Meaning:
    """One heading, or one column that has none, with all that a layout says of it."""

    heading: str
    column: Any
    scale: Any = ""
    words: tuple[tuple[str, Any], ...] = ()


def options_of(column: Column) -> dict[str, str]:
    """Return the labels of a column's values by their codes, if it has only so many."""
    if isinstance(column, Choice):
        return {str(value): str(label) for value, label in column.labels.items()}
    return {"yes": _("Yes"), "no": _("No")} if isinstance(column, YesNo) else {}


def meanings_of(layout: Layout, table: Table) -> list[Meaning]:
    columns = {column.name: column for column in table.columns}
    meanings = []
    for heading, name in sorted(layout.columns.items(), key=lambda pair: (not pair[1], pair[0])):
        if column := columns.get(name):
            words = sorted(layout.words.get(name, {}).items())
            told = tuple(
                (word, (options_of(column) | LEAVE_OUT).get(meaning, meaning or "—")) for word, meaning in words
            )
            meanings.append(Meaning(heading, column.heading, SCALE_LABELS.get(layout.scales.get(name, 1), ""), told))
        else:
            meanings.append(Meaning(heading, NOT_READ))
    return meanings


def values_of(layout: Layout, table: Table) -> Mapping[str, str]:
    """Return, under each column's heading, the value that all rows get."""
    told = {}
    for column in table.columns:
        if value := layout.values.get(column.name):
            told[column.heading] = options_of(column).get(value, value)
        elif column.name in layout.asked:
            told[column.heading] = _("asked with each file")
    return told


def summary_of(layout: Layout, table: Table) -> str:
    """Name a layout, with whatever it adds that the file does not show."""
    added = {**values_of(layout, table)}
    added |= {
        each.heading: str(SCALE_LABELS[layout.scales[each.name]])
        for each in table.columns
        if each.name in layout.scales
    }
    told = _("Read by the layout “%(name)s”, version %(version)s.") % {"name": layout.name, "version": layout.version}
    told = told if layout.name else _("Read by the choices made for this file.")
    return " ".join([told, *(f"{heading}: {value}." for heading, value in added.items())])
