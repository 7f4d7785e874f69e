"""Deciding each column's scale from all that is said of it, and refusing what cannot be applied."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from core.importers.reading.rows import Part, Row
from core.importers.reading.scaling import Doubt
from core.importers.reading.units.statements import ONE, Force, Place, Statement
from core.importers.schema.columns import Measure, Number
from core.presentation.formatting import number


class Resolver:
    """Fills in a part's `scaling`. Each text that it cannot apply is refused once."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.scales_counts = part.header.table.scales_figures
        self.refused: set[Place] = set()
        # By column, the statement that gave it its scale.
        self.sources: dict[Number, Statement] = {}

    def resolve(self, column: Number, statements: Sequence[Statement]) -> None:
        about = [each for each in statements if column in each.columns and each.scale]
        plain = [each for each in about if each.force in (Force.OWN, Force.GENERAL)]
        # «В рублях» over «Сумма, тыс. руб.» only names the currency.
        if column.measure is not Measure.COUNT and any(each.scale != ONE for each in plain):
            about = [each for each in about if each.scale != ONE or each.force is Force.OWN]
            plain = [each for each in plain if each.scale != ONE or each.force is Force.OWN]
        if plain:
            self.sources[column] = plain[0]
        if scale := self._scale(column):
            self.part.scaling.columns[column.name] = scale
        for each in about:
            is_passing = each.force is Force.PASSING
            if each.scale == (scale or ONE) or (is_passing and (plain or each.scale == ONE)):
                continue
            if is_passing and scale is None and self._is_scalable(column):
                self._doubt(each)
            else:
                self.refuse(each, self._objection(each, column))

    def resolve_row(self, row: Row, statements: Iterable[Statement]) -> None:
        """Note the scales that a record gives its own figures, or refuse them."""
        scaling = self.part.scaling
        for statement in statements:
            for column in statement.columns:
                if statement.scale is None or row[column.name] is None:
                    continue
                known = scaling.of(row.number, column.name)
                if self._is_scalable(column) and known in (None, statement.scale):
                    scaling.cells[row.number, column.name] = statement.scale
                elif statement.scale != (known or ONE) and not _names_only_a_currency(statement, column):
                    self.refuse(statement, self._objection(statement, column))

    def refuse(self, statement: Statement, message: str) -> None:
        place = statement.place
        if place not in self.refused:
            self.refused.add(place)
            self.part.refuse(message, place.row, place.column, place.text)

    def _scale(self, column: Number) -> Decimal | None:
        if chosen := self.part.scales.get(column.name):
            return Decimal(chosen)
        if column not in self.sources:
            return None
        return self.sources[column].scale if self._is_scalable(column) else ONE

    def _is_scalable(self, column: Number) -> bool:
        return self.scales_counts and column.measure is Measure.COUNT

    def _doubt(self, statement: Statement) -> None:
        doubt = Doubt(statement.place.text, statement.place.row, statement.scale or ONE)
        if doubt not in self.part.scaling.doubts:
            self.part.scaling.doubts.append(doubt)

    def _objection(self, statement: Statement, column: Number) -> str:
        scale = statement.scale or ONE
        if chosen := self.part.scales.get(column.name):
            message = _("It gives the figures a scale of %(stated)s, but the layout gives them %(chosen)s.")
            return message % {"stated": number(scale), "chosen": number(Decimal(chosen))}
        if not self._is_scalable(column):
            return unscalable(scale)
        if source := self.sources.get(column):
            return _("It gives the figures another scale than “%(text)s” does.") % {"text": source.place.text}
        return _("It is not clear which rows this scale is for. State it in the headings.")


def unscalable(scale: Decimal) -> str:
    """Return the fault of a scale that the table does not apply."""
    if scale < 1:
        return _("It puts the figures in hundredths of a currency. Convert them, and remove it.")
    message = _(
        "It says that the figures must be multiplied by %(scale)s. Write them in full and remove it, "
        "or state the scale in a saved layout."
    )
    return message % {"scale": number(scale)}


def _names_only_a_currency(statement: Statement, column: Number) -> bool:
    return statement.scale == ONE and statement.force is not Force.OWN and column.measure is not Measure.COUNT
