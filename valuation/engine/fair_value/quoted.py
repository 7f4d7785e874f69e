"""The rungs that take a price from an exchange or a vendor. One that does not apply returns None."""

from datetime import date
from decimal import Decimal

from core.engine.dates import Dated, Series
from core.engine.decimals import ratio
from core.engine.notes import CannotCalculate, Note
from market.engine.enums import HOME_VENUE
from valuation.engine.fair_value.activity import activity, main_market
from valuation.engine.fair_value.context import PricingContext
from valuation.engine.fair_value.result import LadderStep, MarketActivity, PriceType
from valuation.engine.rules import Rung


def active_market(subject: PricingContext) -> LadderStep:
    """Value a security at the level 1 price of its main market, if it has an active one."""
    algorithm, tested = subject.markets
    main = main_market(tested)
    if main is None:
        if algorithm == 1:
            subject.warn_of_gaps(subject.day.market.window(subject.rules.activity.days))
        faults = [_fault(venue, test, subject) for venue in tested for test in venue.failed]
        why_abroad = (Note("external_bond"),) if subject.facts.external else ()
        return LadderStep(Rung.ACTIVE_MARKET, why_abroad + (tuple(faults) or (Note("no_venue"),)))
    kind, price, note = _level_one(main)
    return _tested(subject, Rung.ACTIVE_MARKET, kind, main.venue, Dated(main.date, price), note)


def recent_price(subject: PricingContext) -> LadderStep | None:
    """Value a security at its latest market price (2) within the look-back, if its market is not active."""
    algorithm, tested = subject.markets
    if algorithm != 1:
        return None
    if main_market(tested):
        return LadderStep(Rung.RECENT_PRICE, (Note("market_is_active"),))
    days = subject.day.market.window(_lookback(subject))
    if found := _latest_price(subject, days):
        subject.warn_of_gaps(days[days.index(found.date) :])
        note = Note.of("recent_price", price=found.value, date=found.date)
        return _tested(subject, Rung.RECENT_PRICE, PriceType.RECENT, HOME_VENUE, found, note)
    subject.warn_of_gaps(days)
    note = Note.of("no_recent_price" if len(days) > 1 else "no_price_that_day", first=days[0], date=days[-1])
    return LadderStep(Rung.RECENT_PRICE, (note,))


def vendor(subject: PricingContext) -> LadderStep:
    """Value a security at the day's price from the vendor of its algorithm."""
    source, day = subject.rules.vendors[subject.markets[0] - 1], subject.day.market.trading_day
    if price := subject.facts.vendor_prices.get(source, Series()).on(day):
        note = Note.of("vendor_price", source=source, price=price, date=day)
        return _tested(subject, Rung.VENDOR, PriceType.INDICATIVE, source, Dated(day, price), note)
    return LadderStep(Rung.VENDOR, (Note.of("no_vendor_price", source=source, date=day),))


def adjusted_price(subject: PricingContext) -> LadderStep | None:
    """Value a share at its last price, moved with the market since [5]."""
    rules, market = subject.rules, subject.day.market
    if subject.facts.type not in rules.adjusted_types or subject.markets[0] != 1:
        return None
    if subject.impairment:
        return LadderStep(Rung.ADJUSTED_PRICE, (Note("impaired"),))
    for back in range(1, rules.adjusted_days + 1):
        if found := _share_price(subject, back):
            then, price = market.window(1, back=back)[0], subject.restated(found.value, found.date)
            old, new = (market.indicator(rules.share_index, day) for day in (then, market.trading_day))
            if old <= 0:
                raise CannotCalculate("no_indicator", code=rules.share_index, date=then)
            note = Note.of("adjusted_price", price=price, date=then, code=rules.share_index, old=old, new=new)
            return LadderStep(
                Rung.ADJUSTED_PRICE, (note,), PriceType.ADJUSTED, ratio(price * new, old, rules.adjusted_places)
            )
    return LadderStep(Rung.ADJUSTED_PRICE, (Note.of("no_price_to_adjust", days=Decimal(rules.adjusted_days)),))


def _tested(
    subject: PricingContext, rung: Rung, kind: PriceType, source: str, price: Dated[Decimal], note: Note
) -> LadderStep:
    observed, verdict = subject.observe(source, price.date, price.value, is_mid=kind == PriceType.MID)
    notes = (note, verdict) if verdict else (note,)
    if observed.adequate is False:
        return LadderStep(rung, notes, observed=observed)
    return LadderStep(rung, notes, kind, observed.value, observed)


def _level_one(main: MarketActivity) -> tuple[PriceType, Decimal, Note]:
    price, bid, offer = main.price, main.bid, main.offer
    assert price and bid and offer  # noqa: S101, PT018 - the market is active
    details: dict[str, str | Decimal] = {"venue": main.venue, "price": price, "bid": bid, "offer": offer}
    if price < bid:
        return PriceType.BID, bid, Note.of("below_bid", **details)
    if price > offer:
        return PriceType.MID, (bid + offer) / 2, Note.of("above_offer", **details)
    return PriceType.MARKET, price, Note.of("within_quotes", **details)


def _fault(venue: MarketActivity, test: str, subject: PricingContext) -> Note:
    rules = subject.rules.activity
    days = Decimal(rules.days)
    if test == "trades":
        return Note.of(
            "few_trades", venue=venue.venue, days=days, got=Decimal(venue.trades), least=Decimal(rules.trades)
        )
    if test == "turnover" and venue.turnover is not None:
        got = ratio(venue.turnover, Decimal(1), 2)
        return Note.of("low_turnover", venue=venue.venue, days=days, got=got, least=rules.turnover)
    if test == "spread" and venue.bid and venue.offer:
        got = ratio((venue.offer - venue.bid) * 100, venue.offer, 4)
        return Note.of("wide_spread", venue=venue.venue, got=got, most=rules.spread * 100)
    return Note.of("prices_missing", venue=venue.venue, date=venue.date)


def _lookback(subject: PricingContext) -> int:
    if subject.impairment:
        return 1
    return subject.rules.bond_lookback if subject.facts.is_bond else subject.rules.share_lookback


def _latest_price(subject: PricingContext, days: tuple[date, ...]) -> Dated[Decimal] | None:
    for quote in reversed(subject.facts.quotes.get(HOME_VENUE, ())):
        if quote.market_price2 and quote.date in days:
            subject.require_quotes(days[days.index(quote.date) :])
            return Dated(quote.date, quote.market_price2)
    subject.require_quotes(days)
    return None


def _share_price(subject: PricingContext, back: int) -> Dated[Decimal] | None:
    """Return the price of type 1, 2.A or 2.B that a share had, `back` trading days ago."""
    then = activity(subject.facts, subject.day, back=back)
    if not then.failed:
        return Dated(then.date, _level_one(then)[1])
    if recent := _latest_price(subject, subject.day.market.window(_lookback(subject), back=back)):
        return recent
    price = subject.facts.vendor_prices.get(subject.rules.vendors[0], Series()).on(then.date)
    return Dated(then.date, price) if price else None
