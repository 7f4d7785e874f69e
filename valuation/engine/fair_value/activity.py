"""The active-market test, and the choice of algorithm and main market that follows from it [1.2]."""

from bisect import bisect_left
from datetime import timedelta
from decimal import Decimal
from operator import attrgetter

from core.engine.decimals import ZERO
from core.engine.notes import CannotCalculate
from market.engine.enums import HOME_VENUE, ROUBLE, SecurityType
from valuation.engine.fair_value.facts import Facts, Quote
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import MarketActivity

OTC = "OTC"  # the venue of over-the-counter quotes, which is never active
_DATE = attrgetter("date")


def activity(facts: Facts, day: Day, venue: str = HOME_VENUE, back: int = 0) -> MarketActivity:
    """Run the active-market test on one venue, as of `back` trading days ago."""
    rules = day.rules.activity
    window = day.market.window(rules.days, venue, back)
    days, own = set(window), facts.quotes.get(venue, ())
    quotes = [quote for quote in own[bisect_left(own, window[0], key=_DATE) :] if quote.date in days]
    last = quotes[-1] if quotes and quotes[-1].date == window[-1] else Quote(window[-1])
    price = last.market_price2 if venue == HOME_VENUE else last.close
    bid, offer = last.last_bid, last.last_offer
    trades = sum([quote.trades or 0 for quote in quotes])
    passed = {"trades": trades >= rules.trades, "prices": bool(price and bid and offer)}
    if bid and offer:
        passed["spread"] = 0 <= offer - bid <= rules.spread * offer
    turnover = _in_roubles(sum([q.turnover or ZERO for q in quotes], ZERO), facts, day, venue, all(passed.values()))
    passed["turnover"] = turnover is None or turnover >= rules.turnover
    failed = tuple(test for test, is_passed in passed.items() if not is_passed)
    if day.rules.stops_at_gaps and venue == HOME_VENUE and failed and {"trades", "turnover"}.issuperset(failed):
        day.market.require_quotes(window)
    return MarketActivity(venue, last.date, trades, turnover, price, bid, offer, _volume(facts, day, venue), failed)


def markets_of(facts: Facts, day: Day) -> tuple[int, tuple[MarketActivity, ...]]:
    """Return the algorithm, and the venues that were tested for it."""
    if _is_currency_bond_at_home(facts, day):
        day.market.require_quotes([day.market.trading_day])
        return 1, (activity(facts, day),)
    tested: tuple[MarketActivity, ...] = ()
    if not _is_always_abroad(facts):
        is_domestic = not facts.foreign and facts.type != SecurityType.RECEIPT
        if (is_domestic and not facts.is_unlisted) or HOME_VENUE in facts.quotes:
            day.market.require_quotes([day.market.trading_day])
        tested = (activity(facts, day),)
        if is_domestic or not tested[0].failed:
            return 1, tested
    if not (day.market.quoted_abroad or facts.is_unlisted):
        day.market.require_quotes([day.market.trading_day])
    accessible = day.rules.activity.venues or facts.quotes
    abroad = sorted(venue for venue in facts.quotes if venue in accessible and venue not in (HOME_VENUE, OTC))
    return 2, (*tested, *(activity(facts, day, venue) for venue in abroad))


def main_market(tested: tuple[MarketActivity, ...]) -> MarketActivity | None:
    """Return the active venue with the largest volume, if any is active."""
    return max((venue for venue in tested if not venue.failed), key=lambda venue: venue.volume, default=None)


def _is_currency_bond_at_home(facts: Facts, day: Day) -> bool:
    """Say whether the rules keep this bond in algorithm 1, for a quote at home on a day that the algorithm reads."""
    if not (day.rules.currency_bonds_at_home and facts.is_bond and facts.currency != ROUBLE):
        return False
    window = day.market.window(max(day.rules.bond_lookback, day.rules.activity.days))
    # A row of negotiated deals alone reaches the engine as a blank quote.
    return any(quote.date in window and quote != Quote(quote.date) for quote in facts.quotes.get(HOME_VENUE, ()))


def _is_always_abroad(facts: Facts) -> bool:
    if facts.is_bond and (facts.external or facts.currency != ROUBLE):
        return True
    return facts.foreign and (facts.sovereign or facts.type == SecurityType.FUND_UNIT)


def _in_roubles(turnover: Decimal, facts: Facts, day: Day, venue: str, decides: bool) -> Decimal | None:
    """Convert a turnover to roubles. A missing rate stops the test only if the turnover would decide it."""
    if venue == HOME_VENUE:
        return turnover
    try:
        return day.market.rates.roubles(turnover, facts.currency, day.rules.max_age)
    except CannotCalculate:
        if decides:
            raise
        return None


def _volume(facts: Facts, day: Day, venue: str) -> Decimal:
    if venue == HOME_VENUE:
        return ZERO
    first = day.date - timedelta(days=day.rules.activity.volume_days)
    return sum((quote.volume or ZERO for quote in facts.quotes[venue] if first <= quote.date < day.date), ZERO)
