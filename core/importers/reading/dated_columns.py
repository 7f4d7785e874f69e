"""Choosing among columns that give the same figure for several dates or years."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.utils.translation import gettext as _

from core.importers.schema.columns import Column, Number
from core.importers.values.cells import BadCell, Cell, text_of
from core.importers.values.dates import parse_date
from core.importers.values.periods import Period, periods_in
from core.presentation import formatting


def dated_headings(cells: Sequence[Cell], positions: Mapping[int, Column]) -> dict[int, Period]:
    """Return the period of each column of numbers whose heading names one."""
    found = {at: periods_in(text_of(cells[at])) for at, column in positions.items() if isinstance(column, Number)}
    return {at: periods[0] for at, periods in found.items() if len(periods) == 1}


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
