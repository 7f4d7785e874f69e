"""Daily prices: shares follow the market, and bonds the curve."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from random import Random
from typing import NamedTuple

from demo.companies import Company
from demo.market import issues
from demo.market.economy import INDEX_SPREADS, Economy, dice, figure
from market.engine.bonds import Bond
from market.engine.enums import SecurityType

# Points of percent over the curve: the medians of the rating groups, as the economy's indices give them.
GRADE_SPREADS = dict(zip(("AAA", "AA", "A", "BBB"), INDEX_SPREADS.values(), strict=True))
LAST_GROUP, SUBORDINATION = 1.5 * GRADE_SPREADS["BBB"], 1.0
DOLLAR_YIELD, YUAN_YIELD = 6.2, 5.8
RECOVERY = 0.38
TRADE_SIZE = 400_000
DAYS_BETWEEN_RARE_TRADES = 15
# How far the last bid and offer have moved from the day's price.
LATE_MOVES = {issues.BELOW_THE_BID: 0.002, issues.ABOVE_THE_OFFER: -0.002}
UNTRADED_FOR = timedelta(days=100)


class Session(NamedTuple):
    """One day's trading in a security, with fields named as the columns of a quote."""

    date: date
    market_price2: Decimal | None = None
    close: Decimal | None = None
    last_bid: Decimal | None = None
    last_offer: Decimal | None = None
    trades: int = 0
    turnover: Decimal = Decimal(0)
    volume: int = 0


def share_sessions(company: Company, economy: Economy, split_day: date) -> Iterator[Session]:
    chance, own = dice(f"{company.code} trades"), economy.walk(company.code, 0.011)
    for day in economy.days:
        price = float(company.price) * own[day] * economy.stocks[day] * (company.split if day < split_day else 1)
        session = _session(day, price, price, float(company.price) * company.shares / 1000, chance)
        yield Session(day) if company.code == issues.IDLE_SHARE and day == economy.days[-1] else session


def bond_prices(issue: issues.Issue, bond: Bond, economy: Economy, default_day: date) -> dict[date, float]:
    """Return a bond's clean price on each day, in percent of the face."""
    moods, prices = economy.walk(issue.code, 0.008), {}
    for day in economy.days:
        price = _model_price(issue, bond, economy, day, _spread(issue) * moods[day])
        prices[day] = price * RECOVERY if issue.code == issues.DEFAULTED and day >= default_day else price
    return prices


def bond_sessions(issue: issues.Issue, bond: Bond, prices: dict[date, float], today: date) -> Iterator[Session]:
    chance = dice(f"{issue.code} trades")
    if issue.code == issues.DOLLAR_BOND:
        return
    never_trades = issue.code in issues.NEVER_TRADED
    is_thin = issue.code in (issues.SELDOM_TRADED, issues.NO_LONGER_TRADED)
    last_trade = today if issue.code == issues.SELDOM_TRADED else today - UNTRADED_FOR
    for position, (day, price) in enumerate(prices.items()):
        if never_trades or (is_thin and (position % DAYS_BETWEEN_RARE_TRADES or day > last_trade)):
            yield Session(day)
        else:
            turnover = TRADE_SIZE if is_thin else (150 + 3 * issue.millions) * 10**6
            yield _session(
                day, price, price * float(bond.face(day)) / 100, turnover, chance, LATE_MOVES.get(issue.code, 0)
            )


def _spread(issue: issues.Issue) -> float:
    if issue.type == SecurityType.FEDERAL_BOND:
        return 0
    group = GRADE_SPREADS.get(issue.grade.rstrip("+-"), LAST_GROUP)
    return group + (SUBORDINATION if issue.code == issues.SUBORDINATED else 0)


def _model_price(issue: issues.Issue, bond: Bond, economy: Economy, day: date, spread: float) -> float:
    horizon, face = bond.horizon(day), bond.face(day)
    flows, term, left = [], 0.0, face
    for payment in bond.payments:
        if horizon and day < payment.date <= horizon:
            years, principal = (payment.date - day).days / 365, left if payment.date == horizon else payment.principal
            coupon = (
                payment.coupon or left * (economy.key_rate(day) + Decimal(issue.rate)) * issues.PERIOD.days / 36_500
            )
            flows.append((years, float(coupon + principal)))
            term += years * float(principal / face)
            left -= principal
    foreign = {issues.DOLLAR_BOND: DOLLAR_YIELD, issues.YUAN_BOND: YUAN_YIELD}
    base = foreign.get(issue.code) or float(economy.curves[day].rate(figure(term, 4)))
    dirty = sum(amount / (1 + (base + spread) / 100) ** years for years, amount in flows)
    return float(100 * (dirty - float(bond.accrued(day))) / float(face))


def _session(
    day: date, price: float, unit_cost: float, usual_turnover: float, chance: Random, late_move: float = 0
) -> Session:
    places = 2 if price > 50 else 4
    volume = round(usual_turnover * chance.uniform(0.6, 1.4) / unit_cost)
    turnover = volume * unit_cost
    around = (1, chance.uniform(0.9995, 1.0005), 0.999 + late_move, 1.001 + late_move)
    middle, close, bid, offer = (figure(price * shift, places) for shift in around)
    return Session(day, middle, close, bid, offer, 1 + int(turnover / TRADE_SIZE), figure(turnover), volume)
