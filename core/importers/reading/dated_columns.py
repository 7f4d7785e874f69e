"""Choosing among columns that give the same figure for several dates or years."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from django.utils.translation import gettext as _

from core.importers.files.sheets import MAX_HEADING_LENGTH
from core.importers.schema.columns import Column, Number, word_key
from core.importers.schema.tables import Table
from core.importers.values.cells import BadCell, Cell, text_of
from core.importers.values.dates import parse_date
from core.importers.values.periods import Period, periods_in
from core.presentation import formatting

MAX_DATED = 50  # columns
_BARE_PERIOD = re.compile(
    r"(на |as (of|at) )?(\d\d?[./]\d\d?[./])?(19|20)\d\d(-\d\d-\d\d)?( ?г\.?| год)?(?P<unit>[ ,(]+шт\w*\.?\)?)?",
    re.IGNORECASE,
)


def dated_headings(cells: Sequence[Cell], positions: Mapping[int, Column]) -> dict[int, Period]:
    """Return the period of each column of numbers whose heading names one."""
    found = {at: periods_in(text_of(cells[at])) for at, column in positions.items() if isinstance(column, Number)}
    return {at: periods[0] for at, periods in found.items() if len(periods) == 1}


def named_by_title(table: Table, cells: Sequence[Cell], title: str) -> dict[int, Column]:
    """Return the columns that are headed only by their dates, with what their unit or the title says they hold."""
    texts = enumerate(map(text_of, cells[:MAX_DATED])) if "date" in table.suppliable else ()
    dated = {at: found["unit"] for at, text in texts if (found := _BARE_PERIOD.fullmatch(text))}
    if len(dated) < 2 or len(title) > MAX_HEADING_LENGTH:
        return {}
    columns = {at: table.column_for("количество" if unit else word_key(title)) for at, unit in dated.items()}
    return {at: column for at, column in columns.items() if isinstance(column, Number)}


def of_other_dates(cells: Sequence[Cell], positions: Mapping[int, Column], given: Cell | None) -> set[int]:
    """Return the columns to leave out, as they are not of the `given` date. Raise `BadCell` if none is."""
    periods = dated_headings(cells, positions)
    if len({(period.year, period.days) for period in periods.values()}) < 2:
        return set()
    listed = "; ".join(dict.fromkeys(period.text for period in periods.values()))
    if not given:
        raise BadCell(
            _("The table has columns for several dates: %(dates)s. Give the one to load.") % {"dates": listed}
        )
    day = given if isinstance(given, date) else parse_date(text_of(given))
    others = {at for at, period in periods.items() if not period.covers(day)}
    if len(others) == len(periods):
        message = _("The table has columns for %(dates)s, but none for %(date)s.")
        raise BadCell(message % {"dates": listed, "date": formatting.day(day)})
    return others
