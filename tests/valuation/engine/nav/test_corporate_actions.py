"""Exact splits, calls, puts and conversions, from a whole ledger and from one closed on any day."""

from dataclasses import replace

import pytest

from core.engine.dates import Dated
from core.engine.ratios import read_fraction
from market.engine.bonds import Bond
from market.engine.calendar import Calendar
from market.engine.calls import Call, called
from market.engine.conversions import Conversion
from market.engine.splits import Split
from tests.valuation.engine.books import BOND, SHARE, after, books, delivered, op, struck
from tests.valuation.engine.facts import DAY, RULES, D, market, yearly
from valuation.engine.nav.books import Instrument, PartyStatus
from valuation.engine.nav.claims import claims_of, overdue_periods
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.enums import MovementReason
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.movement import movement
from valuation.engine.nav.positions import positions_of

THIRD = read_fraction("1/3")
TEN_BONDS = delivered("BOND", 10)


def lines(day, *operations, **facts):
    """Each line's item, security and value. They are the same whenever the books were closed."""
    whole = books(*operations, **facts)
    statement = struck(whole, after(day))
    for closed in {0, 1, 2, 4, 5, 6, day - 1} & set(range(day)):
        assert struck(narrow_books(close_books(whole, after(closed), RULES), after(day)), after(day)) == statement
    return [(line.item, line.security, line.stop.code if line.stop else line.value) for line in statement.lines]


def converting(ratio, old=SHARE, new=None, **terms):
    new = new or Instrument("NEW", "HEIR")
    conversions = (Conversion(after(5), old.code, new.code, D(ratio), **terms),)
    instruments = [replace(each, conversions=conversions) for each in (old, new)]
    return {"instruments": instruments, "prices": {"NEW": 600}}


def calling(day, price=100, bond=BOND.bond):
    return {"instruments": [replace(BOND, bond=called(bond, Call(after(day), D(price))))]}


@pytest.mark.parametrize(("held", "sold"), [(3_000_000, 1_000_000), (100, "33.3333333333"), (200, "66.6666666667")])
def test_selling_all_that_a_third_leaves_leaves_nothing(held, sold):
    share = replace(SHARE, splits=(Split(after(2), THIRD), Split(after(6), D(1000))))
    sale = op("sell", 500, after(4), security="SHARE", quantity=sold, paid=after(4))
    assert lines(7, delivered("SHARE", held), sale, instruments=[share]) == [("bank_cash", "", 500)]


def test_a_call_leaves_the_face_its_premium_and_the_interest_accrued():
    assert lines(73, TEN_BONDS, **calling(73, "101.5")) == [("coupon", "BOND", 200), ("principal", "BOND", 10_150)]
    paid = op("income", 10_350, after(74), security="BOND")
    assert lines(800, TEN_BONDS, paid, **calling(73, "101.5")) == [("bank_cash", "", 10_350)]


def test_a_call_that_the_schedule_already_has_counts_once():
    shortened, expected = Bond("BOND", D(1000), yearly(10)), [("coupon", "BOND", 1000), ("principal", "BOND", 10_000)]
    assert lines(370, TEN_BONDS, **calling(365)) == expected
    assert lines(370, TEN_BONDS, **calling(365, bond=shortened)) == expected
    assert lines(370, TEN_BONDS, **calling(367, bond=shortened)) == expected


def test_proceeds_of_a_call_that_is_not_on_record_hold_the_nav():
    paid = op("income", 10_200, after(73), security="BOND")
    assert lines(75, TEN_BONDS, paid)[-1] == ("security", "BOND", "unrecorded_redemption")
    assert struck(replace(books(TEN_BONDS, paid), edition=Edition.FIRST), after(75)).nav == 20_200


def test_one_bond_put_among_many_holds_it_too_but_an_early_coupon_or_a_few_roubles_do_not():
    def holding(amount, day):
        return lines(day, delivered("BOND", 1000), op("income", amount, after(day), security="BOND"))[-1][-1]

    assert holding(1000, 73) == holding(101_000, 363) == "unrecorded_redemption"
    assert holding(100_000, 363) == holding(5, 73) == 1_000_000


def test_a_put_turns_part_of_the_holding_into_a_claim_that_income_settles():
    put = op("redemption", 4010, after(2), security="BOND", quantity=4)
    assert lines(3, TEN_BONDS, put) == [("security", "BOND", 6000), ("redemption", "BOND", 4010)]
    paid = op("income", 4010, after(5), security="BOND")
    assert lines(6, TEN_BONDS, put, paid) == [("bank_cash", "", 4010), ("security", "BOND", 6000)]


def test_an_unpaid_put_becomes_overdue_like_principal():
    put = op("redemption", 4010, after(2), security="BOND", quantity=4)
    (position,) = positions_of(books(TEN_BONDS, put), after(30))
    (period,) = overdue_periods(claims_of(position)[0], after(30), RULES, Calendar())
    assert period.date == Calendar().add_working_days(after(2), RULES.overdue_days + 1)


def test_a_buy_back_is_an_asset_before_it_is_due_and_only_later_money_settles_it():
    held, tender = delivered("SHARE", 10), op("redemption", 700, after(2), security="SHARE", quantity=3, due=after(40))
    earlier = op("income", 50, after(1), security="SHARE")
    assert lines(3, held, earlier, tender)[1:] == [("security", "SHARE", 1400), ("redemption", "SHARE", 700)]
    paid = op("income", 700, after(6), security="SHARE")
    assert lines(7, held, tender, paid) == [("bank_cash", "", 700), ("security", "SHARE", 1400)]


def test_a_put_of_bonds_that_are_called_that_day_is_not_counted_beside_the_call():
    put = op("redemption", 10_200, after(73), security="BOND", quantity=10)
    assert lines(73, TEN_BONDS, put, **calling(73))[-1] == ("redemption", "BOND", "redeemed_twice")


def test_a_conversion_exchanges_the_holding_and_pays_for_the_fraction():
    held, terms = delivered("SHARE", 100), converting(THIRD, fraction_price=D(630))
    assert lines(4, held, **terms) == [("security", "SHARE", 20_000)]
    assert lines(5, held, **terms) == [("security", "NEW", 19_800), ("redemption", "NEW", 210)]
    paid = op("income", 210, after(6), security="NEW")
    gone = {"parties": {"YARD": PartyStatus(liquidated=True)}}
    assert lines(8, held, paid, **terms, **gone) == [("bank_cash", "", 210), ("security", "NEW", 19_800)]


def test_a_fraction_needs_a_price_unless_there_is_none_or_it_is_kept():
    assert lines(6, delivered("SHARE", 100), **converting(THIRD))[-1] == ("redemption", "NEW", "no_fraction_price")
    assert lines(6, delivered("SHARE", 99), **converting(THIRD)) == [("security", "NEW", 19_800)]
    assert lines(6, delivered("SHARE", 100), **converting(THIRD, keeps_fractions=True)) == [("security", "NEW", 20_000)]


def test_a_conversion_carries_each_lots_cost_over():
    old, new = replace(SHARE, at_cost=True), Instrument("NEW", "HEIR", at_cost=True)
    lots = [delivered("SHARE", 100, after(day), cost) for day, cost in ((0, 1000), (1, 2000), (2, 6000))]
    assert lines(7, *lots, **converting(THIRD, old, new)) == [("security", "NEW", 9000)]
    assert lines(7, *lots, **converting(THIRD, SHARE, new)) == [("security", "NEW", "cost_not_carried")]


def test_a_bond_at_amortised_cost_passes_on_its_carrying_amount():
    held = delivered("BOND", 10, cost=9500, measure="amortised_cost")
    terms = converting(2, BOND, Instrument("NEW", "HEIR", bond=Bond("NEW", D(1000), yearly(8, 8, 8))))
    ((_item, _code, carried),) = lines(5, held)
    assert lines(5, held, **terms) == [("security", "NEW", carried)]
    assert carried < lines(40, held, **terms)[0][-1] < carried * D("1.05")


@pytest.mark.parametrize(("kind", "stop"), [("delivery_in", "held_after_conversion"), ("delivery_out", "oversold")])
def test_dealing_in_the_old_security_afterwards_holds_the_nav(kind, stop):
    late = op(kind, 0, after(5), security="SHARE", quantity=3)
    assert ("security", "SHARE", stop) in lines(7, delivered("SHARE", 3, DAY), late, **converting(1))


def reasons(first, last, before, now):
    """Why NAV moved between two sets of books, each as known on its day."""
    ends = [
        NavEvidence(RULES, market(after(day)), narrow_books(of, after(day)), struck(of, after(day)))
        for day, of in ((first, before), (last, now))
    ]
    moved = movement(*ends, now.operations)
    assert moved.total() == ends[1].result.nav - ends[0].result.nav
    return {reason: total for reason in MovementReason if (total := moved.total(reason))}


def test_a_conversion_moves_nav_by_prices_alone_even_if_the_old_issuer_is_gone():
    held, gone = delivered("SHARE", 100), {"YARD": PartyStatus(liquidated=True)}
    now = books(held, parties=gone, **converting(THIRD, fraction_price=D(630)))
    assert reasons(4, 6, books(held), now) == {"prices": 10}
    assert reasons(4, 7, books(held), close_books(now, after(6), RULES)) == {"prices": 10}


def test_a_buy_back_moves_nav_as_a_sale_does():
    held, tender = delivered("SHARE", 10), op("redemption", 700, after(2), security="SHARE", quantity=3)
    assert reasons(1, 3, books(held), books(held, tender)) == {"prices": 100}


def test_a_calls_premium_is_a_gain_on_price_and_its_interest_is_income():
    before = books(TEN_BONDS, prices={"BOND": 1000 + BOND.bond.accrued(after(72))})
    assert reasons(72, 73, before, books(TEN_BONDS, **calling(73, 101))) == {"income": D("2.7"), "prices": 100}


def test_a_portfolio_that_sold_out_before_a_conversion_still_has_a_nav():
    merger = Conversion(after(5), "SHARE", "HEIR", D(2))
    terms = [replace(SHARE, conversions=(merger,)), Instrument("HEIR", "YARD", conversions=(merger,))]
    sale = op("sell", 700, after(1), security="SHARE", quantity=3, paid=after(1))
    own = books(delivered("SHARE", 3), sale, instruments=terms)
    assert struck(narrow_books(own, after(9)), after(9)).nav == 700


def test_an_early_coupon_on_bonds_sold_since_the_record_date_is_no_unrecorded_put():
    recorded = replace(BOND, record_dates=(Dated(after(365), after(359)),))
    sold = op("delivery_out", 0, after(360), security="BOND", quantity=6)
    paid = op("income", 1000, after(364), security="BOND")
    assert lines(364, TEN_BONDS, sold, paid, instruments=[recorded])[-1] == ("security", "BOND", 4000)
