"""Checks of one header or one row, for a reader of your own that does not keep `StatedUnits`."""

from django.utils.translation import gettext as _

from core.importers.files.sources import BadFile
from core.importers.reading.headers import Header
from core.importers.reading.rows import Row
from core.importers.reading.units.ledger import StatedUnits
from core.importers.reading.units.resolution import unscalable
from core.importers.reading.units.statements import ONE, Place, Subjects


def check_titles(header: Header) -> None:
    """Refuse a title that scales the figures, unless the headings state a scale of their own."""
    subjects = Subjects(header)
    headings = ((Place(str(header.cells[at])), column) for at, column in subjects.numbers.items())
    if any(said.scale not in (None, ONE) for heading in headings for said in subjects.own(*heading)):
        return
    for title in header.titles:
        for said in subjects.general(Place(title)):
            if said.scale and said.scale != ONE:
                raise BadFile(f"“{title}”: {unscalable(said.scale)}", header.number)


def check_units(row: Row) -> None:
    """Refuse a row of units that rescales the figures, and report any other as skipped."""
    units = StatedUnits(row.part)
    units.hear_units(row)
    for said in units.asides.said[row.number]:
        if said.scale and said.scale != ONE:
            row.refuse(unscalable(said.scale), said.columns[0].name)
    row.notice(_("Skipped as a row of units."))
