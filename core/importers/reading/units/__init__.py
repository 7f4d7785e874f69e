"""Whatever a sheet says of its figures' scale and unit is applied, or refuses the sheet. It is never skipped."""

from core.importers.reading.units.cells import is_units, split_unit
from core.importers.reading.units.ledger import StatedUnits
from core.importers.reading.units.single_checks import check_titles, check_units

__all__ = ["StatedUnits", "check_titles", "check_units", "is_units", "split_unit"]
