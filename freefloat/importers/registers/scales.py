"""Multiplies out a register's counts that are given in thousands or millions."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import exact, plain
from core.importers import Row
from core.presentation.formatting import number
from freefloat.importers.registers.captions import caption_of
from freefloat.importers.registers.columns import AMOUNTS, COUNTS
from freefloat.importers.registers.outline import SUMS

# How far a holder's percentage may be from its count and still show that the count is in single shares.
_TOLERANCE = 2


@exact
def scale_counts(rows: Sequence[Row], count: str) -> None:
    """Put every count of the rows in single shares. `count` is the column that gives the register's own."""
    part = rows[0].part
    if count:
        _scale(rows, count)
    for column in (name for name in AMOUNTS if name in part.positions):
        if not part.scaling.states(column) and count and part.scaling.largest(count) > 1:
            _take_scale_of(rows, column, count)
        _scale(rows, column)
    if count and not part.scaling.states(count) and any(part.scaling.largest(name) > 1 for name in COUNTS):
        rows[0].refuse(_("Another column of shares has a scale, and this one has none. State its unit."), count)


@exact
def settle_doubts(rows: Sequence[Row], count: str, percent: str, issued: Decimal | None) -> None:
    """Refuse a passing mention of a scale, unless the counts themselves show that it is not about them."""
    part, counted = rows[0].part, [row for row in rows if row[count]]
    for doubt in part.scaling.doubts if counted else ():
        largest = max(row[count] for row in counted)
        if issued and (largest * doubt.scale > issued or _fit_percentages(counted, count, percent, issued)):
            continue
        message = _("It is not clear whether the share counts are in this scale. State their unit in their heading.")
        part.refuse(message, doubt.row, cell=doubt.text)


def _fit_percentages(rows: Sequence[Row], count: str, percent: str, issued: Decimal) -> bool:
    largest = max((row for row in rows if row[percent]), key=lambda row: row[count], default=None)
    return largest is not None and largest[count] * 100 * _TOLERANCE > largest[percent] * issued


def _take_scale_of(rows: Sequence[Row], column: str, count: str) -> None:
    """Give a part of the rows' shares their scale, unless its figures are too large for that."""
    scaling, filled = rows[0].part.scaling, [row for row in rows if row[column] and row[count]]
    scales = {row.number: scaling.of(row.number, count) or Decimal(1) for row in filled}
    if filled and all(row[column] * scales[row.number] <= row[count] for row in filled):
        scaling.cells |= {(number, column): scale for number, scale in scales.items()}
        filled[0].warn(_("This column states no unit, so it was read in the same one as the shares."), column)


def _scale(rows: Sequence[Row], column: str) -> None:
    scaling = rows[0].part.scaling
    if scaling.largest(column) == 1:
        return
    used = {scale for row in rows if (scale := scaling.of(row.number, column))}
    for row in rows:
        if not row[column]:
            continue
        scale = scaling.of(row.number, column)
        if scale is None and len(used) == 1 and caption_of(row.label) in SUMS:  # its rows will check it
            scale = scaling.cells[row.number, column] = min(used)
        if scale is None:
            row.refuse(_("Other figures in this column have a scale, and this one has none. State its unit."), column)
        elif scale > 1 and (shares := row[column] * scale) % 1:
            row.refuse(
                _("This makes %(shares)s shares, which is not a whole number.") % {"shares": number(shares)}, column
            )
        else:
            row.values[column] = Decimal(plain(row[column] * scale))
