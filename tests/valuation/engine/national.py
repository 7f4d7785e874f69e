"""Rules with spreads over the curve, and a market for them.

The curve is flat at 8%, and the indices yield 9, 10 and 12. So the medians are 100, 200, 400 and 600 points.
"""

from dataclasses import replace
from decimal import Decimal as D

from core.engine.dates import Series
from market.engine.curve import Curve
from market.engine.enums import Agency
from tests.valuation.engine import facts as f
from valuation.engine.rules import CurveBase, GroupRules, SpreadRules

SPREADS = SpreadRules(
    groups=(
        GroupRules("I", {Agency.ACRA: "AAA(RU)"}, ("TOP",), D(1)),
        GroupRules("II", {Agency.ACRA: "A-(RU)"}, ("MID",), D(1)),
        GroupRules("III", {Agency.ACRA: "BBB-(RU)"}, ("LOW",), D(1)),
        GroupRules("IV", {}, ("LOW",), D("1.5")),
    ),
    government_index="",
    days=20,
    epsilon=D(50),
    over_curve=CurveBase(term_places=4, rate_places=2, max_age=14),
    outlier_limit=D(300),
    warns_of_order=True,
)
RULES = replace(f.RULES, spreads=SPREADS, currency_bonds_at_home=True)
LEVELS = {
    **{"TOP.YIELD": 9, "MID.YIELD": 10, "LOW.YIELD": 12},
    **{"TOP.DURATION": 730, "MID.DURATION": 500, "LOW.DURATION": 365},
}


def flat(day):
    return Curve(day, f.FLAT_8, D(0), D(0), D(1))


def market(changes=None, curves=None):
    """`changes` gives a code other figures for some days, or None to drop a day."""
    base, days = f.market(), f.trading_days()[-20:]
    figures = {code: dict.fromkeys(days, level) | (changes or {}).get(code, {}) for code, level in LEVELS.items()}
    series = {
        code: Series.of((day, D(figure)) for day, figure in by_day.items() if figure is not None)
        for code, by_day in figures.items()
    }
    return replace(base, indicators=series, past_curves=tuple(map(flat, days) if curves is None else curves))
