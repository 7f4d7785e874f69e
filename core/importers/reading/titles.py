"""Warnings that a file's titles speak of something other than what it is being loaded for."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypeVar

from django.db.models import Model
from django.utils.translation import gettext as _

from core.engine.names import name_key
from core.importers.reading.dated_columns import dated_headings
from core.importers.reading.report import Remark
from core.importers.reading.rows import Part
from core.importers.values.cells import text_of
from core.importers.values.periods import LONGEST, periods_in
from core.presentation import formatting

T = TypeVar("T")

# A shorter name or code turns up in any text by chance.
SHORTEST_NAME = 2


def titles_of(part: Part) -> list[str]:
    """Return the lines above a table's header, and the name of its sheet."""
    return [text[:LONGEST] for text in (*part.header.titles, part.sheet.name) if text]


def warn_of_title(part: Part, title: str, named: Any, expected: Any) -> None:
    message = _("“%(title)s” names %(named)s, but the file is being loaded for %(expected)s.")
    remark = Remark(str(part.sheet), message % {"title": title, "named": named, "expected": expected})
    if remark not in part.run.report.warnings:
        part.run.report.warnings.append(remark)


def check_date(part: Part, day: date) -> None:
    """Warn if the titles, the sheet's name or the headings of figures date the table otherwise."""
    header, shown = part.header, formatting.day(day)
    for texts in (header.titles, [part.sheet.name]):
        found = [(text, period) for text in texts for period in periods_in(text)]
        # "As of" outranks any other date, and a date outranks a year.
        found = [each for each in found if each[1].is_as_of] or [each for each in found if each[1].days] or found
        if found and not any(period.covers(day) for _text, period in found):
            warn_of_title(part, found[0][0][:LONGEST], found[0][1].text, shown)
    in_header = {(period.year, period.days) for cell in header.cells for period in periods_in(text_of(cell))}
    for at, period in dated_headings(header.cells, header.positions).items():
        if len(in_header) > 1 and not period.covers(day):  # a layout has picked another date's column
            message = _("This column is not of %(date)s. Point the layout at the one that is.")
            part.refuse(message % {"date": shown}, header.number, text_of(header.cells[at]))
        # A column headed by a year alone usually stands at that year's end.
        elif not period.covers(day) or not (period.days or (day.month, day.day) == (12, 31)):
            warn_of_title(part, text_of(header.cells[at]), period.text, shown)


def check_layout_values(part: Part, values: Mapping[str, Any]) -> None:
    """Warn if the titles disagree with a date or a security that a layout gives to every row.

    A table checks the titles against its own `suppliable` values.
    """
    for name in values.keys() - set(part.header.table.suppliable):
        if name == "date":
            check_date(part, values[name])
        elif name == "security" and isinstance(security := values[name], Model):
            check_named(part, [security], type(security)._default_manager.all())


def words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name_key(text)))


def named_in(text: str, known: Mapping[str, T]) -> list[T]:
    """Return what a text mentions. `known` is keyed by `words_of`, and a longer name hides one inside it."""
    words, found = f" {words_of(text)} ", []
    for name in sorted((name for name in known if f" {name} " in words), key=len, reverse=True):
        if len(name) >= SHORTEST_NAME and not name.isdigit() and f" {name} " in words:
            words = words.replace(f" {name} ", " | ")
            found.append(known[name])
    return found


def check_named(part: Part, own: Iterable[Any], others: Iterable[Any]) -> None:
    """Warn if the titles name one of `others`, by its code or name, and none of `own`."""
    if not (titles := titles_of(part)):
        return
    own = list(own)
    known = {words_of(name): record for record in (*others, *own) for name in (record.code, record.name)}
    found = [(title, record) for title in titles for record in named_in(title, known)]
    if found and not any(record in own for _title, record in found):
        warn_of_title(part, *found[0], ", ".join(map(str, own)))
