from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine import documents
from core.engine.dates import Series
from indices.engine.closes import Close, Run
from indices.engine.formulas.composite import composite_day
from indices.engine.market import Count, Exclusion, Freeze, Issuer, Span
from indices.engine.rules import Definition
from indices.engine.runs import compose, replay, with_exclusions
from indices.engine.values import ValueEvidence, day_from_market, evidence_from_day
from market.engine.bonds import Bond, Payment
from market.engine.splits import Split
from tests.indices.engine.markets import DAYS, base, bases, definition, market, paper, rules

OPENING = Close(DAYS[0], Decimal(1000))


def run(code, papers, *listed, last=DAYS[3]):
    outcome = replay(market(*papers), definition(code), OPENING, bases(*listed), last)
    assert outcome.stopped is None
    return outcome


def values(outcome):
    return [str(close.value) for close in outcome.closes.values()][1:]


def test_the_methodologys_first_divisor():
    outcome = run("EPSI", [paper("A", ["224485636170.28"])], base(DAYS[1], A=1))
    assert outcome.last.divisor == Decimal("224485636.1703")


@pytest.mark.parametrize(("adjusts", "expected"), [(True, "1052.94"), (False, "895.00")])
def test_a_freeze_holds_the_price_and_ends_with_the_new_quantity(adjusts, expected):
    # At its end the divisor goes from 2 to 2 × (1000 + 70 × 10) / 2000 = 1.7, or stays.
    frozen = paper("A", [100, 60, 70, 79], freezes=(Freeze(DAYS[1], DAYS[3], Decimal(10), adjusts),))
    outcome = run("EPSI", [frozen, paper("B", [100])], base(DAYS[0], A=10, B=10))
    assert values(outcome) == ["1000.00", "1000.00", expected]


def bond(paid=None, defaults=(), counts=()):
    payments = (
        Payment(DAYS[2], DAYS[0], coupon=Decimal(20), principal=Decimal(500), paid=paid),
        Payment(date(2030, 1, 1), principal=Decimal(500)),
    )
    return paper(
        "A",
        [100],
        bond=Bond("A", Decimal(1000), payments),
        issuer=Issuer("A", defaults=defaults),
        counts=Series.of(counts),
    )


def test_a_coupon_and_an_amortisation_are_no_loss():
    assert values(run("BPSIG", [bond()], base(DAYS[0], A=1))) == ["1010.00", "1020.00", "1020.00"]


def test_what_falls_due_in_a_default_counts_when_it_is_paid():
    late = bond(paid=DAYS[3], defaults=(Span(DAYS[2]),))
    assert values(run("BPSIG", [late], base(DAYS[0], A=1))) == ["1010.00", "500.00", "1020.00"]


@pytest.mark.parametrize(("places", "price"), [(2, "1000.01"), (4, "1000.005")])
def test_the_rules_give_the_decimals_of_accrued_interest(places, price):
    payment = Payment(DAYS[2], DAYS[0], coupon=Decimal("0.01"), principal=Decimal(1000))
    accruing = paper("A", [100], bond=Bond("A", Decimal(1000), (payment,)))
    assert accruing.dirty_price(replace(rules("BPSIG"), accrued_places=places), DAYS[1]).value == Decimal(price)


def test_a_reopening_counts_from_the_next_day():
    reopened = bond(counts=[(DAYS[0], Count(Decimal(1), 0)), (DAYS[1], Count(Decimal(9), 0))])
    lines = [
        day_from_market(market(reopened), bases(base(DAYS[0], A=1)), Close(before, 1000), day, rules("BPSIG")).bonds
        for before, day in pairwise(DAYS[:3])
    ]
    assert [line.quantity for (line,) in lines] == [1, 9]


def sub_index(*levels, first_days=()):
    closes = {day: Close(day, Decimal(level)) for day, level in zip(DAYS, levels, strict=False)}
    return Run(closes, bases(*(base(day) for day in first_days)))


@pytest.mark.parametrize(("decided_on", "factor"), [(DAYS[1], "0.5"), (None, "0.25")])
def test_a_bonds_exclusion_reweighs_the_rest_at_the_close_before_the_decision(decided_on, factor):
    terms = {"bond": bond().bond, "accrued": Series.of((day, Decimal(0)) for day in DAYS)}
    papers = [paper("BIG", [200, 400, 800], **terms), *(paper(f"B{n}", [100], **terms) for n in range(9))]
    papers.append(paper("OUT", [100], exclusions=(Exclusion(DAYS[3], decided_on),), **terms))
    regular = base(DAYS[0], **{each.code: 1 for each in papers})

    _regular, new = with_exclusions([regular], DAYS[3], market(*papers), definition("BPSI"))

    assert (new.first_day, len(new.members), new.members[0].factor) == (DAYS[3], 10, Decimal(factor))


def test_a_base_of_any_sub_index_resets_a_composites_weights():
    parts = {"BPSI": sub_index(1000, 2000, 4000), "BPSIG": sub_index(500, 500, 500)}
    drifting = compose(market(), definition("RUPCI"), OPENING, parts, DAYS[2])
    reset = compose(market(), definition("RUPCI"), OPENING, parts | {"EPSI": sub_index(first_days=[DAYS[2]])}, DAYS[2])
    assert (values(drifting), values(reset)) == (["1850.00", "3550.00"], ["1850.00", "3422.50"])


def test_a_new_table_of_shares_does_not_move_a_composite():
    halves = replace(rules("RUPCI"), shares={"BPSI": Decimal("0.5"), "BPSIG": Decimal("0.5")})
    versions = Definition("RUPCI", Series.of([(date.min, rules("RUPCI")), (DAYS[2], halves)]))
    parts = {"BPSI": sub_index(1000, "1234.56", "1234.56"), "BPSIG": sub_index(500, "777.77", "777.77")}
    outcome = compose(market(), versions, OPENING, parts, DAYS[2])
    assert values(outcome) == ["1282.71", "1282.71"]
    assert outcome.last.divisor == Decimal("1.0000023")  # 1282.71 / 1282.707, within the weights' rounding


def test_evidence_of_each_formula_gives_its_own_close_again():
    days = {
        "EPSI": day_from_market(
            market(paper("A", [7, 8])), bases(base(DAYS[0], A=900)), OPENING, DAYS[1], rules("EPSI")
        ),
        "BPSI": day_from_market(market(bond()), bases(base(DAYS[0], A=1)), OPENING, DAYS[1], rules("BPSI")),
        "RUPCI": composite_day({"BPSI": sub_index(3, 4), "BPSIG": sub_index(5, 6)}, OPENING, DAYS[1], rules("RUPCI")),
    }
    for code, day in days.items():
        document = documents.dumps(evidence_from_day(code, day, rules(code)))
        read = documents.loads(document, ValueEvidence)
        assert documents.dumps(evidence_from_day(code, read.day, read.rules)) == document


prices = st.decimals(1, 5000, places=2)
quantities = st.dictionaries(st.sampled_from("ABCD"), st.integers(10**6, 10**9), min_size=2)
days = st.sampled_from(DAYS[1:])
ratios = st.sampled_from([Decimal(3), Decimal(10), Decimal("0.2")])


@given(st.lists(prices, min_size=4, max_size=4), quantities, quantities, days, days, ratios, days, days)
def test_no_base_change_split_or_freeze_moves_the_index(levels, old, new, rebased, split_day, ratio, thawed, left):
    papers = [paper(code, [level]) for code, level in zip("ABCD", levels, strict=True)]
    papers[0] = replace(papers[0], splits=(Split(split_day, ratio),))
    papers[1] = replace(papers[1], freezes=(Freeze(DAYS[1], thawed + date.resolution, Decimal(10**7)),))
    papers[2] = replace(papers[2], exclusions=(Exclusion(left),))
    listed = with_exclusions(
        [base(DAYS[0], **old), base(rebased, **new)], DAYS[-1], market(*papers), definition("EPSI")
    )

    outcome = run("EPSI", papers, *{each.first_day: each for each in listed}.values(), last=DAYS[-1])
    assert set(values(outcome)) == {"1000.00"}


@given(st.lists(prices, min_size=8, max_size=8), prices, st.integers(2, 7), ratios, quantities)
def test_data_dated_later_never_changes_an_earlier_value(history, other_price, position, ratio, later_base):
    day, others = DAYS[position], [paper(code, history[::-1]) for code in "BCD"]
    events = {"splits": (Split(day, ratio),), "freezes": (Freeze(day),), "exclusions": (Exclusion(day),)}
    changed = paper("A", [*history[:position], other_price], **events)
    first = base(DAYS[0], A=10**6, B=10**6)

    plain = run("EPSI", [paper("A", history), *others], first, last=DAYS[-1])
    eventful = run("EPSI", [changed, *others], first, base(day, **later_base), last=DAYS[-1])
    assert values(eventful)[: position - 1] == values(plain)[: position - 1]


@given(
    st.lists(st.none() | st.integers(1, 999), min_size=len(DAYS) - 1, max_size=len(DAYS) - 1),
    st.lists(st.builds(Split, st.sampled_from(DAYS), st.sampled_from([Decimal(3), Decimal("0.1")])), max_size=1),
    st.lists(st.builds(Freeze, st.sampled_from(DAYS[1:3]), st.sampled_from(DAYS[3:]), st.just(Decimal(7))), max_size=1),
    st.sampled_from(DAYS[2:]),
)
def test_a_replay_closes_each_day_as_the_daily_calculation_does(prices, splits, freezes, rebased_on):
    papers = [paper("A", [100, *prices], splits=tuple(splits), freezes=tuple(freezes)), paper("B", [50, *prices[::-1]])]
    outcome = run("EPSI", papers, base(DAYS[1], A=1000, B=300), base(rebased_on, A=900, B=700), last=DAYS[-1])

    for previous, close in pairwise(outcome.closes.values()):
        day = day_from_market(market(*papers), outcome.bases, previous, close.date, rules("EPSI"))
        assert evidence_from_day("EPSI", day, rules("EPSI")).close == close
        assert outcome.adjustments.get(close.date) == (day.adjustment and day.adjustment.reasons)
