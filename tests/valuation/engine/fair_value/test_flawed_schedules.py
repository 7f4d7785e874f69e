"""A schedule that is not whole gives no figure that depends on it, and stops no other."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from market.engine.bonds import Bond, Offer, Payment, resolve_schedule
from market.engine.enums import DayCount, OfferKind, SecurityType
from market.engine.schedule_checks import with_flaws, with_flaws_from
from tests.valuation.engine.books import BOND, after, books, delivered, lines, problems, struck
from tests.valuation.engine.facts import DAY, RULES, D, bond, dated, price, quote, value, year, yearly
from valuation.engine.fair_value.facts import ExpertInputs
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.presentation.messages import note_text

WHOLE = yearly(10, 10, 10, 10, first=year(-1))
GAP = (*WHOLE[:2], WHOLE[3])
OVERLAP = (*WHOLE[:2], replace(WHOLE[1], date=WHOLE[1].date + timedelta(1)), *WHOLE[2:])
TWICE = yearly(10, 10, 10, 10, first=year(-1), principal={1: 1000, 4: 1000})
FEDERAL = {"type": SecurityType.FEDERAL_BOND}


def flawed(payments, *quotes, **changes):
    facts = bond(*quotes, **changes)
    return replace(facts, bond=with_flaws(replace(facts.bond, payments=payments)))


def held(payments):
    return {"instruments": [replace(BOND, bond=with_flaws(Bond("BOND", D(1000), payments)))]}


@pytest.mark.parametrize(
    ("payments", "stop"),
    [(GAP, "periods_apart"), (OVERLAP, "periods_overlap"), (TWICE, "principal_differs"), ((), "schedule_absent")],
)
def test_the_model_the_adequacy_test_and_amortised_cost_need_a_whole_schedule(payments, stop):
    assert price(flawed(payments, expert=ExpertInputs(value=dated(500)))) == stop
    assert price(flawed(payments, quote(100, accrued=1))) == stop
    assert lines(delivered("BOND", 1, cost=1000, measure="amortised_cost"), **held(payments)) == [("security", stop)]
    assert price(flawed(payments, appraisal=dated(900))) == ("3.A", 900)


def test_an_untested_price_needs_only_the_face_and_the_running_coupon():
    assert price(flawed(GAP, quote(99), **FEDERAL)) == ("1.A", 990)
    assert price(flawed(TWICE, quote(99, accrued=1), **FEDERAL)) == "principal_differs"
    day = after(5)
    assert price(flawed(OVERLAP, quote(99, day), **FEDERAL), day) == "periods_overlap"
    assert price(flawed(OVERLAP, quote(99, day, accrued=1), **FEDERAL), day) == ("1.A", 991)


def test_zero_coupon_and_perpetual_bonds_are_whole():
    assert price(flawed((Payment(year(1), principal=D(1000)),))) == ("2.C", D("909.0909"))
    assert price(flawed(WHOLE[:3], offers=(Offer(year(1), OfferKind.CALL),))) == ("2.C", 1000)


def test_coupons_after_the_last_repayment_stop_only_their_claims():
    early = tuple(replace(each, coupon=D(100)) for each in yearly(10, 10, principal={1: 1000}))
    assert price(flawed(early)) == ("2.C", 1000)
    found = lines(delivered("BOND", 1), day=year(2), **held(early))
    assert found == [("coupon", 100), ("coupon", "coupons_after_maturity"), ("principal", 1000)]


def test_a_gap_stops_the_claims_of_whoever_held_the_bond_in_it():
    bought, inside = delivered("BOND", 1, year(1)), year(1) + timedelta(40)
    assert lines(bought, day=year(1), **held(GAP)) == [("security", 1000)]
    assert lines(bought, day=inside, **held(GAP))[1:] == [("coupon", "periods_apart")]
    assert lines(delivered("BOND", 1, inside), day=inside, **held(GAP))[1:] == [("coupon", "periods_apart")]
    assert lines(delivered("BOND", 1, year(2)), day=year(2), **held(GAP)) == [("security", 1000)]
    whole = books(bought, **held(GAP))
    assert struck(narrow_books(close_books(whole, inside - timedelta(9), RULES), inside), inside) == struck(
        whole, inside
    )


def test_principal_in_doubt_is_no_claim():
    bought = delivered("BOND", 1, after(-5))
    assert ("principal", "principal_differs") in lines(bought, **held(TWICE))
    assert problems(bought, **held(())) == ["schedule_absent"]


def test_a_division_by_zero_is_the_securitys_own_stop():
    payments = (Payment(year(-1), year(-2), coupon=D(1), principal=D(1000)), *yearly(None, principal={1: 1}))
    payments = (payments[0], Payment(DAY, year(-1), coupon=D(1)), payments[1])
    assert price(bond(payments=payments)) == "impossible_figures"


def damaged(chance):
    rows = list(yearly(10, 10, None, 10, 10, first=after(-400), principal={2: 250, 4: 250, 5: 500}))
    for _damage in range(chance.randint(1, 3)):
        row = rows.pop(chance.randrange(len(rows)))
        moved = replace(row, date=row.date + timedelta(chance.choice([1, 3, 30, 400])))
        rows += chance.choice(
            [
                [],
                [moved],
                [row, moved],
                [replace(row, principal=D(chance.choice([0, 1, 1000, 10**30])))],
                [replace(row, rate=None, coupon=D(chance.choice([0, 50])))],
                [replace(row, start=None)],
                [replace(row, start=row.date - timedelta(1), rate=None)],
            ]
        )
    return Bond(
        "BOND",
        D(1000),
        resolve_schedule({row.date: row for row in rows}.values()),
        day_count=chance.choice([*DayCount]),
    )


def test_a_damaged_schedule_never_raises_and_is_priced_only_if_whole():
    chance, outcomes = random.Random(13), set()
    for _case in range(300):
        schedule, day = with_flaws(damaged(chance)), after(chance.choice([-60, 0, 330, 700]))
        result = value(replace(bond(), bond=with_flaws_from(schedule, day)), day)
        assert (result.value is None) == bool(result.stop and note_text(result.stop))
        if result.type == "2.C":
            periods = [each for each in schedule.payments if each.start]
            assert sum(flow.principal for flow in result.workings.projection.flows) == schedule.face(day) > 0
            assert sum(each.principal for each in schedule.payments) == 1000
            assert [each.date for each in periods[:-1]] == [each.start for each in periods[1:]]
        outcomes.add(result.stop.code if result.stop else result.type)

        holding = delivered("BOND", 1, after(-70), 1000, measure=chance.choice(["amortised_cost", "fair_value"]))
        found = lines(holding, delivered("SHARE", 1, day), day=day, instruments=[replace(BOND, bond=schedule)])
        assert ("security", 200) in found
    assert outcomes >= {"2.C", "periods_apart", "periods_overlap", "principal_differs", "schedule_starts_late"}
