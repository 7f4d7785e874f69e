"""A bond's flows after a date and through its horizon, and its term [2.1, 4.2]."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, ratio, rounded
from core.engine.notes import CannotCalculate
from market.engine.bonds import Bond, Payment
from valuation.engine.fair_value.discounting import YEAR, growth
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.forecasts import Forecaster
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Basis, Flow, Projection


def project(bond: Bond, facts: Facts, day: Day) -> Projection:
    """Return a bond's flows from the valuation date through its horizon, and its term."""
    bond.require_whole()
    horizon = bond.horizon(day.date)
    if horizon is None or horizon <= day.date:
        raise CannotCalculate("no_horizon", security=facts.code, date=day.date)
    forecaster, places = Forecaster(bond, facts, day), day.rules.flow_places
    due = [payment for payment in bond.payments if day.date < payment.date <= horizon]
    if not due or due[-1].date < horizon:
        due.append(Payment(horizon))
    # `left` is the face before indexation, which plays no part in the term.
    whole = left = bond.initial_face - sum((each.principal for each in bond.payments if each.date <= day.date), ZERO)
    face, face_date = bond.face(day.date) if bond.index_linked else whole, day.date
    flows, weighted_days, projected = [], ZERO, {}
    for payment in due:
        projected[face_date] = face
        if bond.index_linked:
            inflation = forecaster.inflation(payment.start or face_date)
            face, face_date = rounded(face * growth(inflation, (payment.date - face_date).days), places), payment.date
        earning = _earning(payment, projected, forecaster) if day.rules.coupon_on_opening_face else face
        coupon, basis, rate = coupon_of(payment, earning, forecaster)
        if payment.date == horizon and payment.start is None and not coupon and bond.period(horizon):
            coupon, basis, rate = accrued_on(horizon, face, forecaster)
        repaid, principal = left if payment.date == horizon else payment.principal, ZERO
        if repaid:
            principal = ratio(face * repaid, left, places)
            face, left = face - principal if bond.index_linked else left - repaid, left - repaid
            weighted_days += repaid * (payment.date - day.date).days
        flows.append(Flow(payment.date, coupon, principal, basis, rate))
    term = ratio(weighted_days, whole * YEAR, day.rules.term_places)
    return Projection(horizon, tuple(flows), term, tuple(forecaster.assumed), forecaster.unobservable)


def accrued_on(day: date, face: Decimal, forecaster: Forecaster) -> tuple[Decimal, Basis, Decimal | None]:
    """Return the accrued interest by the schedule, with its basis and rate.

    A coupon that is not announced is estimated. `face` is that of the day.
    """
    bond, places = forecaster.bond, forecaster.day.rules.flow_places
    period = bond.period(day)
    if period is None or period.start is None or period.start == day:
        return bond.accrued(day), Basis.ANNOUNCED, None
    coupon, basis, rate = coupon_of(period, face, forecaster)
    if bond.index_linked and rate is not None:
        return bond.interest(face, rate, period.start, day, places), basis, rate
    return bond.accrued(day, coupon, places), basis, rate


def coupon_of(payment: Payment, indexed_face: Decimal, forecaster: Forecaster) -> tuple[Decimal, Basis, Decimal | None]:
    """Return a coupon's amount, where that comes from, and its rate."""
    bond, places = forecaster.bond, forecaster.day.rules.flow_places
    if payment.start is None:
        if payment.coupon is None and payment.rate:
            raise CannotCalculate("no_period_start", security=bond.code, date=payment.date)
        return rounded(payment.coupon or ZERO, places), Basis.ANNOUNCED, payment.rate
    if forecaster.is_announced(payment):
        # An index-linked coupon is not known until its face is, whatever a schedule loaded later may say.
        if payment.coupon is not None and not (bond.index_linked and payment.rate is not None):
            return rounded(payment.coupon, places), Basis.ANNOUNCED, payment.rate
        basis, rate = Basis.ANNOUNCED, bond.rate(payment)
    else:
        basis, rate = forecaster.rate(payment.start)
    face = indexed_face if bond.index_linked else bond.face(payment.start)
    return bond.interest(face, max(rate, ZERO), payment.start, payment.date, places), basis, rate


def _earning(payment: Payment, projected: Mapping[date, Decimal], forecaster: Forecaster) -> Decimal:
    """Return the face at the start of a coupon's period.

    `projected` has today's, and that left by each flow before it.
    """
    today = forecaster.day.date
    if not (forecaster.bond.index_linked and payment.start):
        return projected[today]
    if payment.start <= today:
        return forecaster.past_face(payment.start)
    return projected[max(dated for dated in projected if dated <= payment.start)]
