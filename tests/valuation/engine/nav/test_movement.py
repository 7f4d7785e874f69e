"""Why NAV moved: worked examples, and what holds for any operations."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine.dates import Dated
from market.engine.bonds import Bond, Payment
from market.engine.fx import ExchangeRate, ExchangeRates
from market.engine.splits import Split
from tests.valuation.engine.facts import RULES
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import PriceType
from valuation.engine.nav.books import Books, HoldingPrice, Instrument, PartyStatus
from valuation.engine.nav.enums import Measure, MovementReason
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.movement import movement
from valuation.engine.nav.operation_types import OperationType
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.strike import strike


def on(number):
    return date(2024, 3, 1) + timedelta(number)


# Both bonds accrue 0.25 a day. On day 10 each pays a coupon of 50, and SHORT is redeemed.
COUPON = Payment(on(10), on(-190), coupon=D(50))
BOND = Bond("BOND", D(1000), (COUPON, Payment(on(210), on(10), coupon=D(50), principal=D(1000))))
SHORT = Bond("SHORT", D(1000), (replace(COUPON, principal=D(1000)),))
INSTRUMENTS = {
    "BOND": Instrument("BOND", "MILL", bond=BOND),
    "SHORT": Instrument("SHORT", "MILL", bond=SHORT),
    "SHARE": Instrument("SHARE", "YARD", dividends=(Dated(on(12), D("1.235")),)),
    "ABROAD": Instrument("ABROAD", "FAR", "USD"),
    "SPLIT": Instrument("SPLIT", "YARD", splits=(Split(on(8), D(10)),)),
}


def op(day, kind, amount, reference=None, **details):
    return Operation(reference or f"{kind}{day}", on(day), OperationType(kind), D(amount), **details)


def trade(day, kind, security, quantity, amount, **details):
    return op(day, kind, amount, security=security, quantity=D(quantity), **{"paid": on(day)} | details)


FUNDED = op(0, "contribution", 1_000_000)
BONDS = trade(0, "buy", "BOND", 100, 104_750)


def struck(number, operations, *, dollar=90, clean=1000, share=200, appraisal=500, bank="", **parties):
    day = on(number)
    values = {"BOND": clean + BOND.accrued(day), "SHORT": clean + SHORT.accrued(min(day, on(9)))}
    values |= dict.fromkeys(("SHARE", "ABROAD", "SPLIT"), D(share))
    prices = {code: HoldingPrice(PriceType.MARKET, value) for code, value in values.items()}
    known = tuple(sorted(operations, key=lambda each: each.date))
    books = Books("OWN", known, INSTRUMENTS, parties, prices, {"OFFICE": Dated(on(0), D(appraisal))}, bank=bank)
    market = Market(day, {}, ExchangeRates(day, (ExchangeRate("USD", "RUB", day, D(1), D(dollar)),)))
    return NavEvidence(RULES, market, books, strike(books, Day(market, RULES)))


def reasons(before, after):
    moved = movement(before, after, after.books.operations)
    assert moved.total() == after.result.nav - before.result.nav
    return {reason: total for reason in MovementReason if (total := moved.total(reason))}


def between(first, last, *operations, **closing):
    return reasons(struck(first, [FUNDED, *operations]), struck(last, [FUNDED, *operations], **closing))


def test_each_reason_has_its_own_part_of_a_busy_day():
    operations = [
        BONDS,
        op(0, "contribution", 1000, "dollars", currency="USD"),
        op(4, "payout", 700),
        op(4, "fee", 300),
        op(4, "contribution", 5000),
    ]
    assert between(3, 4, *operations, dollar=91, clean=990) == {
        "money": 4300,
        "income": 25,
        "prices": -1000,
        "currency": 1000,
        "expenses": -300,
    }


@pytest.mark.parametrize(("first", "last"), [(9, 10), (10, 11), (9, 11), (11, 12)])
def test_a_coupon_is_income_as_it_accrues_and_not_again_when_due_or_received(first, last):
    assert between(first, last, BONDS, op(11, "income", 5000, security="BOND")) == {"income": 25 * (last - first)}


def test_redemption_is_not_income():
    assert between(9, 11, trade(0, "buy", "SHORT", 100, 104_750), op(11, "income", 105_000, security="SHORT")) == {
        "income": 25
    }


def test_a_dividend_is_income_on_its_record_date():
    assert between(11, 12, trade(0, "buy", "SHARE", 1000, 200_000), share=199) == {"income": 1235, "prices": -1000}


def test_a_dividend_is_income_net_of_the_tax_withheld(monkeypatch):
    monkeypatch.setitem(INSTRUMENTS, "SHARE", replace(INSTRUMENTS["SHARE"], withheld=(Dated(on(12), D("0.2")),)))
    bought = trade(0, "buy", "SHARE", 1000, 200_000)
    assert between(11, 12, bought) == {"income": 1235}
    assert between(12, 13, bought, op(13, "income", 1235, security="SHARE")) == {}


def test_a_split_changes_nothing():
    assert between(7, 8, trade(0, "buy", "SPLIT", 10, 2000), share=20) == {}


def test_a_coupon_written_off_is_not_netted_with_the_quoted_price_of_its_bond():
    moved = between(11, 12, BONDS, clean=1050, MILL=PartyStatus(impaired=True))
    assert moved == {"income": 25, "prices": 5000, "impairment": -5000}


def test_a_bond_written_down_and_its_unpaid_coupon_are_each_a_part_of_impairment():
    before, after = struck(11, [FUNDED, BONDS]), struck(12, [FUNDED, BONDS], MILL=PartyStatus(impaired=True))
    books = replace(after.books, prices={"BOND": HoldingPrice(PriceType.JUDGEMENT, D(0), accrued=D("0.25"))})
    after = replace(after, books=books, result=strike(books, Day(after.market, RULES)))
    parts = movement(before, after, books.operations).parts
    assert {(each.reason, each.source.item, each.amount) for each in parts} == {
        ("impairment", "coupon", -5000),
        ("impairment", "security", -100_025),
    }


def test_money_at_a_liquidated_broker_is_impairment():
    moved = op(0, "transfer", 400, to_account="BROKER")
    assert between(1, 2, moved, BROKER=PartyStatus(liquidated=True)) == {"impairment": -400}


@pytest.mark.parametrize(
    ("last", "state", "expected"),
    [
        (3, {"licence_revoked": on(2)}, {"income": 7}),
        (30, {"licence_revoked": on(2)}, {"income": 7, "impairment": -1_000_000}),
        (3, {"liquidated": True}, {"income": 7, "impairment": -1_000_007}),
    ],
)
def test_the_main_account_is_lost_with_its_bank_beside_a_named_one_there(last, state, expected):
    operations = op(0, "transfer", 400, to_account="BANK"), op(2, "interest", 7)
    assert between(1, last, *operations, bank="BANK", BANK=PartyStatus(is_bank=True, **state)) == expected


def test_interest_is_income_when_lent_and_an_expense_when_borrowed():
    terms = {"rate": D(10), "due": on(2), "paid": on(2)}
    loans = op(1, "deposit", 366_000, **terms), op(1, "repo_borrow", 36_600, **terms)
    assert between(1, 2, *loans) == {"income": 100, "expenses": -10}


def test_a_bond_at_amortised_cost_gives_only_income_until_it_is_sold():
    held = BONDS._replace(measure=Measure.AMORTISED_COST)
    assert set(between(9, 11, held, clean=900)) == {"income"}
    assert between(0, 1, held, trade(1, "sell", "BOND", 100, 105_000)) == {"prices": 250}


def test_an_exchange_off_the_official_rate_is_currency():
    assert between(0, 1, op(1, "exchange", 9100, counter_amount=D(100), counter_currency="USD")) == {"currency": -100}


def test_operations_entered_after_the_last_nav_for_a_day_before_it_are_corrections():
    late = [op(1, "fee", 300), trade(1, "buy", "SHARE", 10, 2050), op(2, "deposit", 1000, rate=D(0), due=on(30))]
    assert reasons(struck(2, [FUNDED]), struck(3, [FUNDED, *late])) == {"corrections": -350}


days, rates = st.integers(0, 14), st.decimals(60, 120, places=4)


@st.composite
def any_operation(draw):
    day, amount = draw(days), draw(st.decimals("0.01", 9000, places=2))
    money = {"currency": draw(st.sampled_from(["RUB", "USD"])), "account": draw(st.sampled_from(["", "BROKER"]))}
    paid, security = draw(st.none() | days.map(on)), draw(st.sampled_from(sorted(INSTRUMENTS)))
    units = {"security": security, "quantity": D(draw(st.integers(1, 9)))}
    loan = {"rate": D("7.3"), "due": on(day + 5), "paid": paid and max(paid, on(day))}
    details = {
        **{kind: {} for kind in ("contribution", "withdrawal")},
        **{kind: {"paid": paid} for kind in ("fee", "tax", "payout", "debt", "claim", "interest")},
        **{kind: units | {"paid": paid} for kind in ("buy", "sell")},
        **dict.fromkeys(("delivery_in", "delivery_out"), units),
        **dict.fromkeys(("deposit", "repo_lend", "repo_borrow"), loan),
        "income": {"security": security, "counter_amount": amount if money["currency"] != "RUB" else None},
        "transfer": {"to_account": "BANK"},
        "exchange": {"counter_amount": D("33.33"), "counter_currency": "USD"},
    }
    kind = draw(st.sampled_from(sorted(details)))
    return op(day, kind, amount, **money, **details[kind])


STOCKED = [
    *(trade(-1, "buy", code, 1000, 1_000_000, reference=code) for code in INSTRUMENTS),
    op(-1, "property_buy", 500, estate="OFFICE"),
]
any_books = st.lists(any_operation(), max_size=10).map(
    lambda drawn: [*STOCKED, *(each._replace(id=str(number)) for number, each in enumerate(drawn))]
)


@given(any_books, days, st.integers(1, 14), rates, rates, st.booleans())
def test_the_reasons_add_up_and_nothing_passes_for_a_correction(operations, first, length, dollar, share, impaired):
    before = struck(first, operations, dollar="89.1234")
    after = struck(
        first + length, operations, dollar=dollar, share=share, appraisal=7, MILL=PartyStatus(impaired=impaired)
    )
    assert "corrections" not in reasons(before, after)


@given(any_books, days, rates, rates)
def test_a_move_of_the_rate_alone_is_currency_alone(operations, day, old, new):
    assert set(reasons(struck(day, operations, dollar=old), struck(day, operations, dollar=new))) <= {"currency"}


@given(st.sampled_from(["BOND", "SHARE", "ABROAD"]), st.sampled_from(["buy", "sell"]), st.integers(1, 999), days, days)
def test_a_trade_at_fair_value_adds_to_no_reason(security, kind, quantity, day, paid):
    before, untraded = struck(day - 1, STOCKED), struck(day, STOCKED)
    amount, currency = quantity * untraded.books.prices[security].value, INSTRUMENTS[security].currency
    dealt = trade(day, kind, security, quantity, amount, currency=currency, paid=on(day + paid))
    if (security, day) != ("SHARE", 12):  # on the record date it would buy a dividend too
        assert reasons(before, struck(day, [*STOCKED, dealt])) == reasons(before, untraded)
