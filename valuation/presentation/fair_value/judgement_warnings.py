"""Warnings about expert inputs and appraisals that are allowed but unlikely."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate
from core.presentation.formatting import number
from core.validation.warnings import RecordWarning, percent_warnings, register_check
from market.engine.bonds import Bond
from market.presentation.warnings import far_from_market
from market.selectors.inputs import bonds_of
from market.selectors.last_prices import last_prices
from valuation.models import Appraisal, ExpertInput, Input

LEAST_BASIS_POINTS = 10
LEAST_FORECAST = Decimal("0.2")
# A bond's value up to this may have been meant in percent of its face.
HIGHEST_QUOTE = 150
_IN_BASIS_POINTS = (Input.SPREAD, Input.PREMIUM, Input.DEPOSIT_PREMIUM)


def register() -> None:
    register_check(ExpertInput, _expert_inputs)
    register_check(Appraisal, _values)


def _expert_inputs(inputs: Sequence[ExpertInput]) -> Iterator[RecordWarning]:
    for each in inputs:
        if each.input == Input.FORECAST:
            yield from percent_warnings(each, "value", LEAST_FORECAST)
        elif each.input == Input.RECOVERY:
            yield from percent_warnings(each, "value", Decimal(1), 100)
        elif each.input in _IN_BASIS_POINTS and each.value and abs(each.value) < LEAST_BASIS_POINTS:
            message = _("This is read as %(value)s basis points. If it is in percent, write %(points)s.")
            figures = {"value": number(each.value), "points": number(each.value * 100)}
            yield RecordWarning(each, "value", message % figures)
    yield from _values([each for each in inputs if each.input in (Input.VALUE, Input.PLACEMENT)])


def _values(judgements: Sequence[Appraisal | ExpertInput]) -> Iterator[RecordWarning]:
    prices = last_prices(judgements)
    bonds = bonds_of({each.security for each in judgements if each.security})
    for each in judgements:
        if each.security is None or each.value is None:
            continue
        if each.pk in prices:
            message = far_from_market(each.value, Decimal(1), each.security.currency, prices[each.pk])
        else:
            message = _far_below_face(each.value, bonds.get(each.security.pk), each.date)
        if message:
            yield RecordWarning(each, "value", message)


@exact
def _far_below_face(value: Decimal, bond: Bond | None, on: date) -> str:
    """Return a warning if a bond's value looks like a percentage of its face, or else a blank."""
    if bond is None:
        return ""
    face = bond.initial_face
    with suppress(CannotCalculate):
        face = bond.face(on) or face
    if not 0 < value <= HIGHEST_QUOTE or value * 2 >= face:
        return ""
    message = _("This is read as money for one bond, whose face is %(face)s. If it is in percent, write %(money)s.")
    return message % {"face": number(face), "money": number((value * face).scaleb(-2).normalize())}
