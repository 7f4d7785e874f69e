"""Whether a stated unit is the one that a row's figures are read in, and what to say when it is not."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from core.importers.reading.rows import Row
from core.importers.reading.units.statements import Force, Statement
from core.importers.schema.columns import Measure, Number
from core.importers.values import unit_words
from core.importers.values.cells import text_of
from core.importers.values.unit_words import FRACTION, LOTS, PERCENT, PERCENT_OF_FACE, PIECES, ROUBLE, is_currency


def worth_checking(statements: Sequence[Statement]) -> list[Statement]:
    """Return the statements whose units some row could be at odds with, each meaning once."""
    own = {column for each in statements if each.force is Force.OWN and each.units for column in each.columns}
    distinct = {(each.columns, each.units, each.force): each for each in reversed(statements) if each.units}
    return [
        each
        for each in reversed(distinct.values())
        if not (each.force is Force.PASSING and own.issuperset(each.columns)) and not _holds_for_any_row(each)
    ]


def _holds_for_any_row(statement: Statement) -> bool:
    fixed = all(each.measure in (Measure.COUNT, Measure.RATE) and not each.unit for each in statement.columns)
    return fixed and {each.unit_of({}) for each in statement.columns} == statement.units


def objection(statement: Statement, row: Row) -> str:
    """Return why a row's figures cannot be in the stated unit, or a blank if they can."""
    columns = [column for column in statement.columns if row[column.name] not in (None, 0)]
    units = statement.units
    if not (units and columns):
        return ""
    if statement.force is not Force.OWN:
        if statement.force is Force.PASSING and row["currency"]:
            return ""
        # What is said of the whole table is about the figures of its own sort: «руб.» is not about a bond's price.
        if any(map(is_currency, units)):
            columns = [column for column in columns if _may_be_money(column.unit_of(row.values))]
        if row["currency"] in units and all(column.measure is Measure.PRICE for column in columns):
            return ""
    wrong = [column for column in columns if not _agrees(column, units, row)]
    if wrong and (statement.force is Force.OWN or len(wrong) == len(columns)):
        return _mismatch(wrong[0], row)
    if sum(map(is_currency, units)) > 1 and _lacks_currency(row):
        return _("It names several currencies. Give each row's own in the column “currency”.")
    return ""


def _agrees(column: Number, stated: frozenset[str], row: Row) -> bool:
    unit = column.unit_of(row.values)
    if LOTS in stated:
        return False
    if not unit or unit in stated or (unit == PERCENT_OF_FACE and PERCENT in stated):
        return True
    if unit == FRACTION:  # 41% is read as 0.41
        return PERCENT in stated and row.text(column.name).endswith("%")
    return any(map(column.takes, stated))


def _may_be_money(unit: str) -> bool:
    return unit == PIECES or is_currency(unit)


def _lacks_currency(row: Row) -> bool:
    return "currency" not in row.values and any(column.name == "currency" for column in row.part.header.table.columns)


def _mismatch(column: Number, row: Row) -> str:
    unit = column.unit_of(row.values)
    heading = text_of(row.part.header.cells[row.part.positions[column.name]])
    shown = {"column": heading, "row": row.number, "unit": _unit_name(unit)}
    message = _("In row %(row)s, “%(column)s” is read in another unit: %(unit)s.") % shown
    if unit == ROUBLE and column.measure is Measure.MONEY and _lacks_currency(row):
        advice = _("If the figures are in another currency, give it in the column “currency”.")
        return f"{message} {advice}"
    advice = _("Convert the figures, or correct this text.")
    return f"{message} {advice}"


def _unit_name(unit: str) -> str:
    names = {
        PIECES: _("pieces"),
        PERCENT: _("percent"),
        PERCENT_OF_FACE: _("percent of face"),
        unit_words.BASIS_POINTS: _("basis points"),
        FRACTION: _("a fraction of one"),
    }
    return names.get(unit) or unit or _("none")
