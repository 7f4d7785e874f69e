"""Accrued interest as a formula."""

from collections.abc import Callable
from datetime import date

from django.utils.translation import gettext as _

from market.engine.bonds import days_30_360
from market.engine.enums import DayCount
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.flows import coupon_of
from valuation.engine.fair_value.forecasts import Forecaster
from valuation.presentation.formulas import NOISE_PLACES, Formula, rounded
from valuation.presentation.sheets import Sheet

Accrual = Callable[[Formula], Formula]


def accrual(sheet: Sheet, forecaster: Forecaster, day: date, cell: Formula) -> Accrual | None:
    """Write the period that is running on the day in `cell`, if any.

    Return its accrued interest as a function of that day's face.
    """
    bond, places = forecaster.bond, forecaster.day.rules.flow_places
    period = bond.period(day)
    if period is None or period.start is None or period.start == day:
        return None
    coupon, _basis, rate = coupon_of(period, bond.face(forecaster.day.date), forecaster)
    start, end = sheet.line(_("Coupon period starts"), period.start), sheet.line(_("Coupon period ends"), period.date)
    is_360 = bond.day_count == DayCount.THIRTY_360
    elapsed = sheet.line(_("Days accrued"), days_30_360(period.start, day) if is_360 else cell - start)
    if bond.index_linked and rate is not None:
        percent = sheet.line(_("Coupon rate, %"), rate)
        return lambda face: _money(face * percent * elapsed / (100 * (360 if is_360 else YEAR)), places)
    length = sheet.line(_("Days in the period"), days_30_360(period.start, period.date) if is_360 else end - start)
    amount = sheet.line(_("Coupon"), coupon, places)
    return lambda _face: _money(amount * elapsed / length, places)


def _money(amount: Formula, places: int) -> Formula:
    """Round an amount that may lie on half a kopeck, as any odd coupon does in the middle of its period."""
    return rounded(rounded(amount, NOISE_PLACES), places)
