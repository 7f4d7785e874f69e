"""A price borrowed from another security, or kept from the day that this one was acquired [6.1]."""

from collections.abc import Callable
from decimal import Decimal

from core.engine.notes import CannotCalculate, Note
from valuation.engine.fair_value.context import PricingContext
from valuation.engine.fair_value.facts import Facts, Substitute, SubstituteOrigin
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue, LadderStep, PriceType
from valuation.engine.rules import Rung

Valuer = Callable[[Facts, Day], FairValue]

_TRADED = (PriceType.MARKET, PriceType.BID, PriceType.MID, PriceType.RECENT, PriceType.INDICATIVE)
# The type given is 2.B, so a source that is itself in level 3 cannot lend its price.
_OBSERVABLE = (*_TRADED, PriceType.MODEL, PriceType.ADJUSTED)


def substitute(subject: PricingContext, value_of: Valuer) -> LadderStep | None:
    """Value a security by the first of its substitutes that has a price."""
    notes: list[Note] = []
    for each in subject.facts.substitutes:
        for attempt in (_from_source(each, subject, value_of), _from_cost(each, subject)):
            if attempt:
                value, note = attempt
                notes.append(note)
                if value is not None:
                    return LadderStep(Rung.SUBSTITUTE, tuple(notes), PriceType.INDICATIVE, value)
    return LadderStep(Rung.SUBSTITUTE, tuple(notes)) if notes else None


def _from_source(each: Substitute, subject: PricingContext, value_of: Valuer) -> tuple[Decimal | None, Note] | None:
    if each.source is None:
        return None
    found, day = value_of(each.source, subject.day), subject.day
    if found.stop and found.stop.code != "needs_appraisal" and each.origin != SubstituteOrigin.CONVERSION:
        # The source may well have a price once its data is loaded, so a lower rung must not take its place.
        raise CannotCalculate.noted(found.stop)
    if found.value is None or found.type not in (
        _TRADED if each.origin == SubstituteOrigin.CONVERSION else _OBSERVABLE
    ):
        return None, Note.of("source_unpriced", source=each.source.code)
    value = found.value * each.units
    if each.source.currency != subject.facts.currency:
        roubles = day.market.rates.roubles(value, each.source.currency, day.rules.max_age)
        value = roubles / day.market.rates.roubles(Decimal(1), subject.facts.currency, day.rules.max_age)
    return value, Note.of(f"from_{each.origin}", source=each.source.code, price=found.value, units=each.units)


def _from_cost(each: Substitute, subject: PricingContext) -> tuple[Decimal | None, Note] | None:
    if each.cost is None:
        return None
    days = subject.rules.substitute_days
    if (subject.day.date - each.cost.date).days > days:
        return None, Note.of("cost_lapsed", date=each.cost.date, days=Decimal(days))
    note = Note.of(f"{each.origin}_cost", date=each.cost.date, price=each.cost.value)
    return subject.restated(each.cost.value, each.cost.date), note
