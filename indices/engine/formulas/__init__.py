"""The index formulas: one module for each, behind the interface in `interface`.

To add one, give it a member of `rules.Formula` and a module here, and add it to `Day` and `formula_of`. The type
checker then asks for its wording in `indices.presentation.formulas`, and a test for its label.
"""

from typing import assert_never

from indices.engine.formulas.composite import CompositeDay, CompositeFormula
from indices.engine.formulas.divisor import DivisorDay, DivisorFormula
from indices.engine.formulas.interface import IndexFormula
from indices.engine.formulas.total_return import ReturnDay, TotalReturnFormula
from indices.engine.rules import Formula

# Evidence is read back as one of these, told apart by their fields.
Day = DivisorDay | ReturnDay | CompositeDay


def formula_of(name: str) -> IndexFormula[Day]:
    """Return the formula of that name, or raise `ValueError` if there is none."""
    match formula := Formula(name):
        case Formula.DIVISOR:
            return DivisorFormula()
        case Formula.TOTAL_RETURN:
            return TotalReturnFormula()
        case Formula.COMPOSITE:
            return CompositeFormula()
        case _:
            assert_never(formula)


COMPOSITE_FORMULAS = tuple(name for name in Formula if formula_of(name).is_composite)
