"""A bond's flawed schedule stops the index figures that read it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.engine.dates import Series
from core.engine.notes import CannotCalculate
from indices.engine.candidates import review_facts
from indices.engine.closes import Close
from indices.engine.market import Count
from indices.engine.monitoring import constituent_alerts
from indices.engine.screening import checks_of
from indices.engine.timetable import ReviewDays
from indices.engine.values import day_from_market
from market.engine.bonds import Bond, Payment
from market.engine.enums import ListingLevel, SecurityType
from market.engine.schedule_checks import with_flaws
from tests.indices.engine.markets import DAYS, base, bases, market, paper, rules

FACE = Decimal(1000)
RUNNING = Payment(date(2026, 1, 1), date(2025, 1, 1), Decimal(10))
LAST = Payment(date(2028, 1, 1), date(2027, 1, 1), Decimal(10), principal=FACE)


def market_of(*payments):
    facts = {
        "type": SecurityType.CORPORATE_BOND,
        "bond": with_flaws(Bond("BOND", FACE, payments)),
        "accrued": Series.of((day, Decimal(5)) for day in DAYS),
        "counts": Series.of([(date.min, Count(FACE, Decimal(0)))]),
        "levels": Series.of([(date.min, ListingLevel.FIRST)]),
    }
    return market(
        paper("BOND", [100] * 3, **facts),
        indicators={rules("BPSI").selection.assets_code: Series.of([(date.min, FACE)])},
    )


def line_in(of):
    return day_from_market(of, bases(base(DAYS[0], BOND=1)), Close(DAYS[0], FACE), DAYS[1], rules("BPSI")).bonds[0]


def test_a_gap_on_other_days_does_not_stop_a_value():
    assert line_in(market_of(RUNNING, LAST)).price == 1005


@pytest.mark.parametrize(
    ("payments", "stop"),
    [
        ((replace(RUNNING, date=date(2025, 6, 1)), LAST), "periods_apart"),
        ((LAST,), "schedule_starts_late"),
        ((replace(RUNNING, principal=FACE), LAST), "principal_differs"),
    ],
)
def test_a_value_stops_at_a_flaw_of_its_own_days_and_the_watch_goes_on(payments, stop):
    with pytest.raises(CannotCalculate, match=stop):
        line_in(market_of(*payments))
    assert (
        list(constituent_alerts("BPSI", base(DAYS[0], BOND=1), DAYS[1], market_of(*payments), rules("BPSI"), 5)) == []
    )


def test_a_candidate_is_not_turned_down_for_a_maturity_that_is_in_doubt():
    doubtful, own = market_of(replace(RUNNING, date=DAYS[4], principal=Decimal(400))), rules("BPSI")
    facts = review_facts(doubtful, "BPSI", own, ReviewDays(DAYS[1], DAYS[1], DAYS[1], DAYS[1], DAYS[2]))
    (candidate,) = facts.candidates
    assert (candidate.horizon, candidate.gap.code) == (None, "principal_differs")
    assert {check.test: check.passed for check in checks_of(candidate, facts, own.selection)}["term"]
