"""The equity sub-index over 100 shares and 4,500 days, from the database, beside `bt` on the same prices in memory.

Our side is the back-test: it reads the quotes, screens, caps and weighs at each review, and closes each day.
It is timed as an installation has it, with the quotes packed by the hourly task, and also before that has run.
`bt` is handed its target weights, which pandas works out here apart from our engine, outside the timing.
"""

import math
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import bt
import pandas as pd
from django.db import connection

from benchmarks.measuring import SEED, Measurement, agree, medians
from benchmarks.rows import copy_rows
from freefloat.models import Methodology
from freefloat.services.coefficients import import_value
from indices.engine.closes import Run
from indices.engine.rules import Rules
from indices.engine.runs import OPENING_VALUE
from indices.engine.timetable import reviews_in
from indices.models import Index
from indices.selectors import backtests, inputs
from indices.services.quote_packs import pack_quotes
from market.engine.calendar import Calendar
from market.models import Entity, Indicator, Listing, Quote, Security, ShareCount

FULL, TINY = 4_500, 140  # days; the tiny run still passes two reviews
SHARES = 100
GIANTS = 3
CODE = "EPSI"
LISTED, OPENING = date(2007, 8, 1), date(2007, 12, 28)
FREE_FLOAT = Decimal("0.4")
# In points. A value is rounded to two decimals, and each review rounds the weight factors to seven.
TOLERANCE = 0.01


def generated(length: int) -> tuple[pd.DataFrame, pd.Series]:
    """Return prices and numbers of shares. The giants are always over the cap, and a few others dip under the floor."""
    chance, calendar = Random(SEED), Calendar()  # noqa: S311 - seeded data
    days = calendar.trading_days(LISTED, calendar.add_trading_days(OPENING, length - 1))
    prices, counts = {}, {}
    for number in range(SHARES):
        code, level, swing, series = f"S{number:03}", chance.uniform(50, 5000), 0.0, []
        for position in range(len(days)):
            swing = 0.99 * swing + chance.gauss(0, 0.02)
            series.append(round(level * math.exp(swing + position / 5000), 2))
        prices[code], counts[code] = series, round((30 if number < GIANTS else 1) * 1e11 / level)
    return pd.DataFrame(prices, pd.DatetimeIndex(days)), pd.Series(counts)


def store(prices: pd.DataFrame, counts: pd.Series) -> None:
    methodology, ids = Methodology.objects.get(code="index"), []
    for code, issued in counts.items():
        issuer = Entity.objects.create(code=code, name=code, kind="company")
        share = Security.objects.create(code=code, name=code, issuer=issuer, type="ordinary")
        ShareCount.objects.create(security=share, valid_from=LISTED, issued=issued)
        Listing.objects.create(security=share, valid_from=LISTED, level="1")
        import_value(share, methodology, LISTED, FREE_FLOAT, "Generated")
        ids.append(share.pk)
    Indicator.objects.create(code="PENSION_ASSETS_MANAGERS", date=LISTED, value=10**10)
    chance = Random(SEED)  # noqa: S311 - seeded data
    quotes = (
        (day, pk, price, chance.randrange(10**8, 10**11) / 100)
        for day, row in zip(prices.index.date, prices.to_numpy().tolist(), strict=True)
        for pk, price in zip(ids, row, strict=True)
    )
    copy_rows(Quote, ("date", "security_id", "market_price2", "turnover"), quotes)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def capped(sizes: pd.Series, cap: float, floor: float) -> pd.Series:
    while True:
        weights = sizes / sizes.sum()
        while (weights > cap).any():
            over = weights >= cap
            weights = (sizes * (1 - cap * over.sum()) / sizes[~over].sum()).mask(over, cap)
        if weights.min() >= floor:
            return weights
        sizes = sizes.drop(weights.idxmin())


def target_weights(prices: pd.DataFrame, counts: pd.Series, rules: Rules) -> pd.DataFrame:
    """Return the weights for `bt`, which are set on the weighting day and drift until the old base's last close."""
    targets, last = {}, prices.index[-1].date()
    for days in reviews_in(rules.timetable, Calendar(), OPENING.year, last.year):
        if OPENING - timedelta(days=30) < days.last_day < last:
            weighed_on, traded_on = pd.Timestamp(days.weighting_day), pd.Timestamp(max(days.last_day, OPENING))
            weights = capped(prices.loc[weighed_on] * counts, float(rules.issuer_cap or 1), float(rules.floor or 0))
            drifted = (weights * prices.loc[traded_on] / prices.loc[weighed_on]).fillna(0)
            targets[traded_on] = drifted / drifted.sum()
    return pd.DataFrame(targets).T


def ours(last: date) -> Run:
    return backtests.backtest(OPENING, last)[CODE]


def theirs(prices: pd.DataFrame, weights: pd.DataFrame) -> pd.Series:
    strategy = bt.Strategy(CODE, [bt.algos.WeighTarget(weights), bt.algos.Rebalance()])
    test = bt.Backtest(strategy, prices, integer_positions=False, progress_bar=False)
    test.run()
    return test.strategy.prices.loc[prices.index] * float(OPENING_VALUE) / 100


def check(run: Run, values: pd.Series) -> None:
    agree("Why it stopped", run.stopped, None)
    agree("Days", list(run.closes), list(values.index.date))
    pairs = zip(run.closes.values(), values, strict=True)
    agree("Values apart", [(own, peer) for own, peer in pairs if not abs(float(own.value) - peer) <= TOLERANCE], [])


def run(days: int) -> Iterator[Measurement]:
    prices, counts = generated(days)
    store(prices, counts)
    rules = inputs.definitions_of(Index.objects.filter(code=CODE))[CODE].on(OPENING)
    weights, last = target_weights(prices, counts, rules), prices.index[-1].date()
    prices = prices.loc[pd.Timestamp(OPENING) :]
    unpacked = ours(last)
    check(unpacked, theirs(prices, weights))
    [from_rows] = medians(lambda: ours(last))
    pack_quotes()
    agree("The run over packed quotes", ours(last), unpacked)
    own, peer = medians(lambda: ours(last), lambda: theirs(prices, weights), runs=5)
    work = f"A capped, quarterly reviewed index of {SHARES} shares over {days:,} days"
    took = f"{own:.2f} s; {from_rows:.2f} s until the quotes are packed"
    yield Measurement(work, took, f"bt, {peer:.2f} s", own / peer, at_most=0.25)
