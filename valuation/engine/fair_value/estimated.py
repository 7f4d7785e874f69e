"""The rungs that need no quote: the issuer's state, appraisals, the bond model and judgement."""

from decimal import Decimal

from core.engine.dates import add_months
from core.engine.decimals import ZERO
from core.engine.notes import Note
from market.engine.enums import ROUBLE
from valuation.engine.fair_value.context import PricingContext
from valuation.engine.fair_value.result import LadderStep, PriceType
from valuation.engine.impairment import Cause
from valuation.engine.rules import Rung


def bankrupt(subject: PricingContext) -> LadderStep | None:
    """Value a security at zero if its issuer is declared bankrupt."""
    if subject.impairment and Cause.BANKRUPT in subject.impairment.causes:
        return LadderStep(Rung.BANKRUPT, (Note("bankrupt"),), PriceType.JUDGEMENT, ZERO)
    return None


def matured(subject: PricingContext) -> LadderStep | None:
    """Value a matured bond by an appraisal or a judgement, or else at its unpaid principal."""
    maturity = subject.bond.maturity if subject.facts.is_bond else None
    if maturity is None or subject.day.date < maturity:
        return None
    if subject.bond.principal_flaw:
        return None  # it may not have matured: each later rung that reads the schedule stops by itself
    notes: tuple[Note, ...] = (Note.of("matured", date=maturity),)
    for step in (appraisal(subject), judgement(subject)):
        if step.type:
            return LadderStep(Rung.MATURED, notes + step.notes, step.type, step.value)
    last = next(payment for payment in subject.bond.payments if payment.date == maturity)
    principal = subject.bond.principal(last)
    received = principal if last.paid and last.paid <= subject.day.date else subject.facts.received
    notes += (Note.of("unpaid_principal", principal=principal, received=received),)
    return LadderStep(Rung.MATURED, notes, PriceType.JUDGEMENT, principal - received)


def appraisal(subject: PricingContext) -> LadderStep:
    """Value a security by its latest appraisal, unless that is too old or predates an impairment."""
    latest, months = subject.facts.appraisal, subject.rules.appraisal_months
    if latest is None:
        return LadderStep(Rung.APPRAISAL, (Note("no_appraisal"),))
    if latest.date < add_months(subject.day.date, -months):
        return LadderStep(Rung.APPRAISAL, (Note.of("old_appraisal", date=latest.date, months=Decimal(months)),))
    if subject.impairment and latest.date < subject.impairment.since:
        return LadderStep(
            Rung.APPRAISAL, (Note.of("void_appraisal", date=latest.date, since=subject.impairment.since),)
        )
    note = Note.of("appraised", date=latest.date, value=latest.value)
    return LadderStep(Rung.APPRAISAL, (note,), PriceType.APPRAISAL, subject.restated(latest.value, latest.date))


def model(subject: PricingContext) -> LadderStep | None:
    """Value a rouble bond by discounting its flows, unless it is impaired."""
    if not subject.facts.is_bond or subject.facts.currency != ROUBLE:
        return None
    if subject.impairment:
        return LadderStep(Rung.MODEL, (Note("impaired"),))
    spread, observable, notes = _credit_spread(subject)
    price, workings = subject.model.price(spread), subject.model.workings
    notes += [
        *workings.projection.forecasts,
        Note.of("model_price", term=workings.projection.term, rate=workings.curve_rate, spread=spread),
    ]
    if workings.projection.unobservable:
        notes.append(Note("unobservable_forecast"))
    kind = PriceType.MODEL if observable and not workings.projection.unobservable else PriceType.EXPERT_MODEL
    return LadderStep(Rung.MODEL, tuple(notes), kind, price)


def judgement(subject: PricingContext) -> LadderStep:
    """Value a security by the fund's judgement, or else at zero if it is impaired."""
    if judged := subject.facts.expert.value:
        note = Note.of("judged", date=judged.date, value=judged.value)
        return LadderStep(Rung.JUDGEMENT, (note,), PriceType.JUDGEMENT, subject.restated(judged.value, judged.date))
    if subject.impairment:
        return LadderStep(
            Rung.JUDGEMENT, (Note.of("written_off", date=subject.impairment.since),), PriceType.JUDGEMENT, ZERO
        )
    return LadderStep(Rung.JUDGEMENT, (Note("no_judgement"),))


def _credit_spread(subject: PricingContext) -> tuple[Decimal, bool, list[Note]]:
    """Return the credit spread in basis points, whether it is observable, and the reasons for it [4.3]."""
    expert, notes = subject.facts.expert, []
    if expert.spread:
        if expert.spread.date >= add_months(subject.day.date, -subject.rules.expert_spread_months):
            code = "expert_spread" if expert.spread.observable else "unobservable_spread"
            return expert.spread.points, expert.spread.observable, [Note.of(code, date=expert.spread.date)]
        notes.append(Note.of("lapsed_spread", date=expert.spread.date))
    if subject.facts.is_federal:
        return ZERO, True, [*notes, Note("federal_spread")]
    spread, code = subject.group_spread.median, "group_spread_with_premium" if expert.premium else "group_spread"
    note = Note.of(code, group=subject.grouping.group, median=spread - expert.premium, premium=expert.premium)
    return spread, True, [*notes, note]
