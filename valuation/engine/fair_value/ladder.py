"""Takes the first rung that gives a price, and keeps why each one before it gave none."""

from collections.abc import Callable

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import impossible_figures
from valuation.engine.fair_value import estimated, quoted, substitutes
from valuation.engine.fair_value.bond_model import ModelPrices
from valuation.engine.fair_value.context import PricingContext
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.missing_data import with_missing_data
from valuation.engine.fair_value.result import FairValue, LadderStep
from valuation.engine.rules import Rung

_ENDLESS = "no_horizon"


@exact
def fair_value(facts: Facts, day: Day, known: ModelPrices | None = None) -> FairValue:
    """Return a security's value by the ladder, with a word on any exchange data that it had to go without.

    `known` is what `bond_batch` found from the same facts. It saves work, and changes nothing.
    """
    return with_missing_data(_by_the_ladder(facts, day, known), facts, day)


def _by_the_ladder(facts: Facts, day: Day, known: ModelPrices | None = None) -> FairValue:
    """Try the rungs in order.

    A rung that lacks its data stops the ladder, since a lower one might give a price that is not the right one.
    """
    subject, steps = PricingContext(facts, day, known), []
    try:
        for rung in day.rules.ladder:
            if step := _tried(rung, subject):
                steps.append(step)
                if step.type:
                    return _result(subject, steps, None)
    except CannotCalculate as stop:
        return _result(subject, steps, stop.note)
    if facts.bond and (doubt := facts.bond.principal_flaw):
        return _result(subject, steps, doubt)
    endless = (note for step in steps for note in step.notes if note.code == _ENDLESS)
    return _result(subject, steps, next(endless, Note.of("needs_appraisal", security=facts.code)))


def _tried(rung: Rung, subject: PricingContext) -> LadderStep | None:
    """Try one rung. No load can give a perpetual bond a horizon, so the rungs that need one are passed over."""
    try:
        return _RUNGS[rung](subject)
    except ArithmeticError as error:
        raise impossible_figures(subject.facts.code) from error
    except CannotCalculate as stop:
        if stop.note.code != _ENDLESS:
            raise
        return LadderStep(rung, (stop.note,))


def _result(subject: PricingContext, steps: list[LadderStep], stop: Note | None) -> FairValue:
    worked_out = vars(subject)  # its cached properties, where a rung needed them
    algorithm, markets = worked_out.get("markets", (None, ()))
    return FairValue(
        type=None if stop else steps[-1].type,
        value=None if stop else steps[-1].value,
        stop=stop,
        algorithm=algorithm,
        steps=tuple(steps),
        markets=markets,
        impairment=subject.impairment,
        grouping=worked_out.get("grouping"),
        workings=subject.model.workings if "model" in worked_out else None,
        warnings=tuple(subject.warnings),
    )


def _substitute(subject: PricingContext) -> LadderStep | None:
    return substitutes.substitute(subject, _by_the_ladder)


_RUNGS: dict[Rung, Callable[[PricingContext], LadderStep | None]] = {
    Rung.BANKRUPT: estimated.bankrupt,
    Rung.MATURED: estimated.matured,
    Rung.ACTIVE_MARKET: quoted.active_market,
    Rung.APPRAISAL: estimated.appraisal,
    Rung.RECENT_PRICE: quoted.recent_price,
    Rung.VENDOR: quoted.vendor,
    Rung.MODEL: estimated.model,
    Rung.ADJUSTED_PRICE: quoted.adjusted_price,
    Rung.SUBSTITUTE: _substitute,
    Rung.JUDGEMENT: estimated.judgement,
}
