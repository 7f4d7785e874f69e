"""What a result should say of exchange data that was never loaded, and might have given a better price."""

from dataclasses import replace
from datetime import date

from core.engine.notes import Note
from market.engine.enums import HOME_VENUE
from valuation.engine.fair_value.facts import Facts, MissingData
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue, MarketActivity
from valuation.engine.rules import Rung

NEEDS_APPRAISAL = "needs_appraisal"


def with_missing_data(result: FairValue, facts: Facts, day: Day) -> FairValue:
    """Return the result with what is still to be loaded. Its value stays as it is."""
    lacks = facts.unloaded
    if lacks is None:
        return result
    warnings = list(result.warnings)
    home = next((each for each in result.markets if each.venue == HOME_VENUE and each.failed), None)
    if home and lacks.bids and home.price and home.failed == ("prices",):
        warnings.append(Note.of("no_bids", date=home.date))
    days = _consulted(result, home, facts, lacks, day)
    if days and result.stop and result.stop.code == NEEDS_APPRAISAL:
        result = replace(result, stop=Note.of("no_history", security=facts.code, first=days[0], date=days[-1]))
    elif days and result.type and result.algorithm == 1 and lacks.traded_at_home:
        warnings.append(Note.of("short_history", security=facts.code, first=days[0], date=days[-1]))
    return result if len(warnings) == len(result.warnings) else replace(result, warnings=tuple(warnings))


def _consulted(
    result: FairValue, home: MarketActivity | None, facts: Facts, lacks: MissingData, day: Day
) -> tuple[date, ...]:
    """Return the days without history on which the ladder looked for trades or a price, and found too little."""
    if result.algorithm != 1:
        return lacks.days if facts.quotes.keys() <= {HOME_VENUE} else ()
    if home is None:
        return ()
    rules, fruitless = day.rules, {step.rung for step in result.steps if not (step.type or step.observed)}
    counts = [1 if {"prices", "spread"} & set(home.failed) else rules.activity.days]
    if Rung.RECENT_PRICE in fruitless and not result.impairment:
        counts.append(rules.bond_lookback if facts.is_bond else rules.share_lookback)
    if Rung.ADJUSTED_PRICE in fruitless and not result.impairment:
        counts.append(rules.share_lookback + rules.adjusted_days)
    window = set(day.market.window(max(counts)))
    return tuple(each for each in lacks.days if each in window)
