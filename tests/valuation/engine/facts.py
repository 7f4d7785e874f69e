"""Facts for the fair-value engine, in round figures.

The curve is flat at 8%, and the groups' medians are 200, 400 and 600 points. So a bond of group I is discounted
at 10%, and `bond()`, which pays 10% for two more years from `DAY`, has a model price of exactly 1000.
"""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from core.engine.dates import Dated, Series, add_months
from market.engine.bonds import Bond, Payment
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE, Agency, SecurityType
from market.engine.fx import ExchangeRate, ExchangeRates
from market.engine.ratings import AgencyRating, RatingHistory
from valuation.engine.fair_value.facts import Facts, Market, Quote
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.engine.impairment import Cause, ImpairmentPeriod
from valuation.engine.rules import ActivityRules, ForecastRules, GroupRules, Rules, Rung, SpreadRules

D = Decimal

DAY = date(2021, 9, 15)  # a Wednesday, with no holiday in the weeks before it and no leap day for two years after
SATURDAY = date(2021, 9, 18)
FLAT_8 = D("769.61")  # 10,000 × ln 1.08
INDICATORS = {
    "RUGBITR3Y": "8",
    "RUCBITRBBB3Y": "9.5",
    "RUCBITRBB3Y": "10.5",
    "RUCBITRB3Y": "12",
    "IMOEX": "4000",
    "KEY_RATE": "6.5",
    "OFZ52001_YIELD": "3",
}


def _floors(acra, expert_ra, moodys, others):
    national = {Agency.ACRA: acra, Agency.EXPERT_RA: expert_ra}
    return national | {Agency.MOODYS: moodys, Agency.SP: others, Agency.FITCH: others}


RULES = Rules(
    version=1,
    ladder=tuple(Rung),
    activity=ActivityRules(days=10, trades=10, turnover=D(500_000), spread=D("0.05"), volume_days=30, venues=()),
    spreads=SpreadRules(
        groups=(
            GroupRules("I", _floors("BBB+(RU)", "ruBBB+", "Ba3", "BB-"), ("RUCBITRBBB3Y", "RUCBITRBB3Y"), D(1)),
            GroupRules("II", _floors("BB-(RU)", "ruBB", "B3", "B-"), ("RUCBITRB3Y",), D(1)),
            GroupRules("III", {}, ("RUCBITRB3Y",), D("1.5")),
        ),
        government_index="RUGBITR3Y",
        days=20,
        epsilon=D(50),
    ),
    forecasts=ForecastRules("CPI", ("GDP",), date(2023, 8, 16), "OFZ52001_YIELD", 2027),
    bond_lookback=30,
    share_lookback=1,
    vendors=("NSD", "BGN"),
    adjusted_types=(SecurityType.ORDINARY, SecurityType.PREFERRED),
    adjusted_days=10,
    share_index="IMOEX",
    adjusted_places=8,
    term_places=4,
    price_places=4,
    untested_months=6,
    expert_spread_months=1,
    appraisal_months=6,
    substitute_days=30,
    overdue_days=10,
    overdue_income_days=25,
    max_age=14,
    discount_after_months=12,
    stops_at_gaps=True,
    coupon_on_opening_face=True,
)


def trading_days(day=DAY, count=40):
    days = (day - timedelta(back) for back in range(count * 2, -1, -1))
    return tuple(each for each in days if each.weekday() < 5)[-count:]


def ago(count):
    """The trading day that many before `DAY`."""
    return trading_days()[-1 - count]


def year(count):
    return add_months(DAY, 12 * count)


def market(day=DAY, indicators=None, **changes):
    """`indicators` gives a code a level of its own, or {date: level} for some days, or None to drop it."""
    days, series = trading_days(day), {}
    for code, level in (INDICATORS | (indicators or {})).items():
        levels = (
            dict.fromkeys(days, INDICATORS[code]) | level if isinstance(level, dict) else dict.fromkeys(days, level)
        )
        series[code] = Series.of((each, D(given)) for each, given in levels.items() if given is not None)
    rates = ExchangeRates(day, (ExchangeRate("USD", "RUB", day, D(1), D(80)),))
    curve = Curve(days[-1], FLAT_8, D(0), D(0), D(1))
    return replace(Market(day, {HOME_VENUE: days}, rates, curve=curve, indicators=series), **changes)


def quote(price, day=DAY, **changes):
    """Enough by itself to make a market active, with the bid and the offer at the price."""
    figures = {"market_price2": price, "close": price, "last_bid": price, "last_offer": price, "turnover": 500_000}
    trades = changes.pop("trades", 10)
    return Quote(day, trades=trades, **{key: None if v is None else D(v) for key, v in (figures | changes).items()})


def thin(price, day=DAY, **changes):
    """A market price, from too few trades for an active market."""
    return quote(price, day, trades=0, turnover=0, **changes)


def vendor(source, price, day=DAY):
    return {source: Series.of([(day, D(price))])}


def dated(value, day=DAY):
    return Dated(day, D(value))


def rated(rating, agency=Agency.ACRA, day=date(2020, 1, 1)):
    return AgencyRating(agency, day, rating)


def in_default(since=DAY, until=None):
    return (ImpairmentPeriod(Cause.DEFAULT, since, until),)


def yearly(*rates, principal=None, first=DAY):
    """Coupon periods of a year. A rate of None is not announced. `principal` is by year; by default all at the end."""
    principal = principal or {len(rates): 1000}
    return tuple(
        Payment(
            add_months(first, 12 * number),
            add_months(first, 12 * (number - 1)),
            None if rate is None else D(rate),
            principal=D(principal.get(number, 0)),
        )
        for number, rate in enumerate(rates, 1)
    )


def share(*quotes, **changes):
    """`quotes` are the home exchange's."""
    return replace(Facts("SHARE", SecurityType.ORDINARY, quotes={HOME_VENUE: quotes} if quotes else {}), **changes)


def bond(*quotes, payments=None, offers=(), indexed_face=None, **changes):
    faces = Series.of([(DAY, D(indexed_face))] if indexed_face else [])
    schedule = Bond(
        "BOND", D(1000), payments or yearly(10, 10), offers, index_linked=bool(faces.days), indexed_faces=faces
    )
    own = {"code": "BOND", "type": SecurityType.CORPORATE_BOND, "ratings": RatingHistory(issuer=(rated("A(RU)"),))}
    return share(*quotes, bond=schedule, **own | changes)


def value(facts, day=DAY, rules=RULES, **market_changes):
    return fair_value(facts, Day(market(day, **market_changes), rules))


def price(facts, day=DAY, rules=RULES, **market_changes):
    """The type and the value, or else the code of what stopped it."""
    result = value(facts, day, rules, **market_changes)
    return result.stop.code if result.stop else (result.type, result.value)
