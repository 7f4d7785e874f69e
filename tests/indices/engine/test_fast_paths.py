"""Estimates and packed series against the plain decimal engine, which takes one day at a time."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine.dates import Series
from core.engine.decimals import total
from core.engine.notes import CannotCalculate
from indices.engine.bases import Base, Member
from indices.engine.checks import Checker
from indices.engine.closes import Close, Run
from indices.engine.controls import Controls, Limits
from indices.engine.formulas.divisor import DivisorFormula
from indices.engine.market import Exclusion, Freeze
from indices.engine.packed import Packed, Unpacker, total_between
from indices.engine.run_checks import doubts_of
from indices.engine.runs import replay
from market.engine.splits import Split
from tests.indices.engine.markets import DAYS, base, bases, definition, market, paper, rules

EPSI, RULES = definition("EPSI"), rules("EPSI")
# Steps of exactly the limit, and of a hair more, are among them.
STEPS = [*[Decimal(1), Decimal("1.01"), Decimal("0.98")] * 6, *map(Decimal, ["1.25", "0.75", "1.2500000000000000001"])]


def repacked(series):
    """The series as a back-test reads it: the first value and the last two come from rows."""
    first, middle, last = (
        Series(series.days[at], series.values[at]) for at in (slice(1), slice(1, -2), slice(-2, None))
    )
    if len(series.days) < 3 or (packed := Packed.of(middle)) is None:
        return series
    stored = Packed.from_bytes(DAYS[0], *packed.to_bytes(DAYS[0]), packed.places)
    return Unpacker(DAYS[0], DAYS[-1]).series(first, stored, last)


def day_by_day(facts, opening, listed):
    run = Run({opening.date: opening}, listed)
    try:
        for day in DAYS[1:]:
            facts.check_quoted(day)
            read = DivisorFormula().read_day(facts, listed, {}, run.last, day, RULES)
            run.add(read, RULES)
            run.adjustments |= {day: read.adjustment.reasons} if read.adjustment else {}
    except CannotCalculate as problem:
        run.stopped = problem.note
    return run


def any_share(code, chance):
    price, prices = Decimal(chance.randint(1, 10**6)).scaleb(-chance.choice([0, 2, 4, 12])), []
    for position in range(len(DAYS)):
        price *= chance.choice(STEPS)
        prices.append(price if chance.random() < (0.8 if position else 0.98) else None)
    start, until = sorted(chance.sample(DAYS, 2))
    events = {
        "splits": (Split(chance.choice(DAYS), Decimal(chance.choice(["3", "0.1", "1.1"]))),),
        "freezes": (Freeze(start, until, chance.choice([None, Decimal(700)]), chance.random() < 0.5),),
        "exclusions": (Exclusion(chance.choice(DAYS)),),
    }
    return paper(code, prices, **{name: own for name, own in events.items() if chance.random() < 0.08})


def any_base(first_day, chance):
    def member(code):
        quantity = Decimal(chance.randint(1, 10 ** chance.choice([3, 22])))
        return Member(code, quantity, Decimal(chance.randint(0, 20)) / 20, Decimal(chance.randint(1, 10**7)) / 10**7)

    return Base(first_day, chance.choice(DAYS[:3]), tuple(map(member, chance.sample("ABCDE", chance.randint(1, 5)))))


def test_a_run_and_its_doubts_are_those_of_the_decimal_engine():
    whole = doubted = 0
    for seed in range(400):
        chance = Random(seed)
        shares = [any_share(code, chance) for code in "ABCDE"]
        facts = replace(market(*shares), quoted=frozenset(day for day in DAYS if chance.random() < 0.99))
        packed = {
            each.code: replace(each, prices={kind: repacked(own) for kind, own in each.prices.items()})
            for each in shares
        }
        listed = bases(any_base(DAYS[seed % 2], chance), any_base(chance.choice(DAYS[2:]), chance))
        limits = Limits(Decimal(25), None, Decimal(chance.choice([50, 100])), 3, True)
        controls = Controls(Series.of([(DAYS[2], Decimal(25))]), limits=Series.of([(DAYS[seed % 3], limits)]))
        opening = Close(DAYS[0], Decimal(1000))

        expected = day_by_day(facts, opening, listed)
        checker = Checker(facts, EPSI, listed, controls)
        doubts = tuple(note for pair in pairwise(expected.closes.values()) for note in checker.doubts(*pair))
        for each in (facts, replace(facts, papers=packed)):
            run = replay(each, EPSI, opening, listed, DAYS[-1])
            assert repr(run) == repr(expected), seed
            assert repr(doubts_of(run, each, EPSI, controls)) == repr(doubts), seed
        whole, doubted = whole + (not expected.stopped), doubted + bool(doubts)
    assert whole > 250
    assert 100 < doubted < 380


@pytest.mark.parametrize("hair", ["0", "1e-25", "-1e-25"])
def test_a_value_at_a_rounding_boundary_is_decided_in_decimals(hair):
    halves = [Decimal(1000) + Decimal(n * 37) / 100 + Decimal("0.005") for n in range(len(DAYS))]
    facts = market(paper("A", [total([half, Decimal(hair)]) for half in halves]))
    run = replay(facts, EPSI, Close(DAYS[0], Decimal(1000), Decimal(3)), bases(base(DAYS[0], A=3)), DAYS[-1])

    step = Decimal("-0.005" if hair.startswith("-") else "0.005")
    assert [close.value for close in run.closes.values()][1:] == [half + step for half in halves[1:]]


figures = st.builds(lambda digits, places: Decimal(f"{digits}e-{places}"), st.integers(0, 10**19), st.integers(0, 20))
usual = st.decimals(0, 10**9, places=2) | st.just(Decimal(10**18 - 1))


@given(st.dictionaries(st.sampled_from(DAYS), usual, min_size=3), figures, st.sampled_from([date.min, *DAYS]))
def test_a_packed_series_keeps_every_value_and_sum_however_many_digits_they_have(values, odd, day):
    series = Series.of((values | {day: odd} if day in DAYS else values).items())
    packed = repacked(series)

    assert (packed.days, tuple(packed.values)) == (series.days, series.values)
    assert [packed.latest(each) for each in DAYS] == [series.latest(each) for each in DAYS]
    assert total_between(packed, DAYS[1], DAYS[-2]) == total(series.between(DAYS[1], DAYS[-2]).values)


def test_a_sum_beyond_64_bits_is_exact():
    series = Series.of((date.fromordinal(DAYS[0].toordinal() + n), Decimal(10**18 - 1)) for n in range(20))
    packed = Unpacker(DAYS[0], series.days[-1]).series(Series(), Packed.of(series), Series())

    assert isinstance(packed.values, Packed)
    assert total_between(packed, date.min, date.max) == 20 * (10**18 - 1)
