"""What holds for any books."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine import documents
from core.engine.dates import Dated
from market.engine.bonds import Bond, Payment
from market.engine.splits import Split
from tests.valuation.engine.books import BOND, SHARE, after, books, delivered, op, statement, struck
from tests.valuation.engine.facts import DAY, RULES, D, market, year, yearly
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.opening import Opening
from valuation.engine.nav.operation_types import LOANS, OperationType, spec_of, types_where

KOPECK = D("0.01")
amounts = st.decimals(KOPECK, 10**12, places=2)
quantities = st.integers(1, 10**9)
currencies = st.sampled_from(["RUB", "USD"])

SCHEDULE = (
    *(Payment(after(day), after(day - 20), coupon=D("10.005")) for day in (5, 25)),
    Payment(after(45), after(25), rate=D(9), principal=D(400)),
    Payment(after(65), after(45), rate=D(12), announced=after(50)),
    Payment(after(85), after(65), rate=D(11), principal=D(600), announced=after(70)),
)
INSTRUMENTS = [
    replace(BOND, bond=Bond("BOND", D(1000), SCHEDULE)),
    replace(
        SHARE,
        splits=(Split(after(30), D(3)), Split(after(70), D("0.2"))),
        dividends=tuple(Dated(after(day), D("7.333")) for day in (10, 30, 90)),
    ),
]


@given(st.sampled_from(["buy", "sell"]), quantities, st.decimals(1, 10**5, places=6), currencies, st.booleans())
def test_a_trade_at_fair_value_leaves_nav_unchanged(kind, quantity, price, currency, is_paid):
    facts = {"instruments": [replace(SHARE, currency=currency)], "prices": {"SHARE": price}}
    held, paid = delivered("SHARE", 10**9), DAY if is_paid else None
    trade = op(kind, quantity * price, security="SHARE", quantity=quantity, currency=currency, paid=paid)
    assert abs(statement(held, trade, **facts).nav - statement(held, **facts).nav) <= KOPECK


@given(
    st.sampled_from(types_where(lambda spec: spec.is_on_credit)), amounts, currencies, st.sampled_from([DAY, after(1)])
)
def test_a_settlement_leaves_nav_unchanged(kind, amount, currency, arises):
    held = delivered("SHARE", 1), op("property_buy", 0, estate="OFFICE")
    estate = "OFFICE" if kind == OperationType.PROPERTY_SELL else "SITE"
    unpaid = op(kind, amount, arises, currency=currency, security="SHARE", quantity=1, estate=estate)
    known = books(appraised=DAY).appraisals["OFFICE"]
    before, later = (
        struck(replace(books(*held, each), appraisals={"OFFICE": known, "SITE": known})).nav
        for each in (unpaid, unpaid._replace(paid=DAY))
    )
    assert before is not None
    assert later == before


@given(quantities, amounts, currencies, st.sampled_from([year(1), year(2)]))
def test_a_coupons_receipt_leaves_nav_unchanged(quantity, amount, currency, day):
    facts, held = {"day": day, "instruments": [replace(BOND, currency=currency)]}, delivered("BOND", quantity)
    receipt = op("income", min(amount, 100 * quantity), day, security="BOND", currency=currency)
    assert statement(held, receipt, **facts).nav == statement(held, **facts).nav


@given(st.sampled_from(LOANS), amounts, currencies, st.decimals(0, 40, places=2), st.integers(1, 2000))
def test_a_first_leg_leaves_nav_unchanged(kind, amount, currency, rate, days):
    assert statement(op(kind, amount, currency=currency, rate=rate, due=after(days))).nav == 0


def random_operation(random):
    kind = random.choice(
        [
            *OperationType,
            *[OperationType.BUY, OperationType.INCOME] * 4,
            OperationType.SELL,
            OperationType.DEPOSIT_INTEREST,
        ]
    )
    day, amount = random.randrange(110), D(random.randrange(1, random.choice([10**3, 10**5]))) / 100
    details = {"account": random.choice(["", "BANK"]), "currency": random.choice(["RUB"] * 9 + ["USD"])}
    if kind in (
        OperationType.BUY,
        OperationType.SELL,
        OperationType.DELIVERY_IN,
        OperationType.DELIVERY_OUT,
        OperationType.REDEMPTION,
        OperationType.INCOME,
    ):
        details |= {"security": random.choice(["BOND", "SHARE"]), "quantity": random.randrange(1, 4)}
        details |= {"measure": random.choice([None, None, "cost", "amortised_cost"])}
    if spec_of(kind).is_paid_later and random.random() < 0.8:
        details |= {"paid": after(day + random.randrange(0 if kind in LOANS else -20, 70))}
    if kind in LOANS:
        details |= {"rate": 9, "due": after(day + 65), "interest_months": random.choice([None, 1])}
    details |= {"estate": "OFFICE"} if kind.startswith("property") else {}
    details |= {"counter_amount": 3, "counter_currency": "USD"} if kind == OperationType.EXCHANGE else {}
    return op(kind, amount, after(day), deposit="D", **details)


def random_books(random):
    deposit = op("deposit", 1200, id="D", rate=10, due=after(50), paid=after(50), interest_months=1)
    # In half of them all that falls due comes, so that the bond and the deposit can be over.
    paid_up = [op("deposit_interest", "9.86", after(31), deposit="D")] * random.randrange(2)
    if random.random() < 0.5:
        paid_up += [delivered("BOND", 1), op("income", "1046.91", after(random.randrange(86)), security="BOND")]
    others = (random_operation(random) for _ in range(random.choice([4, 15, 40])))
    return books(deposit, *paid_up, *others, instruments=INSTRUMENTS, appraised=DAY)


@pytest.mark.parametrize("seed", range(4))
def test_striking_from_any_opening_equals_striking_from_the_beginning(seed):
    random = Random(seed)
    for _ in range(40):
        whole = random_books(random)
        first, second, day = sorted(after(random.randrange(130)) for _ in range(3))
        carried = close_books(close_books(whole, first, RULES), second, RULES)
        assert carried.opening.holdings == close_books(whole, second, RULES).opening.holdings
        assert documents.loads(documents.dumps(carried.opening), Opening) == carried.opening
        assert documents.dumps(struck(narrow_books(carried, day), day)) == documents.dumps(struck(whole, day))


def test_nothing_dated_later_changes_a_statement():
    random = Random(0)
    for _ in range(60):
        whole, day = random_books(random), after(random.randrange(110))
        begun = (each for each in whole.operations if each.date <= day or each.is_paid(day))
        share, bond = (whole.instruments[code] for code in ("SHARE", "BOND"))
        payments = (replace(each, rate=None) if (each.announced or day) > day else each for each in SCHEDULE)
        known = books(
            *(each if each.is_paid(day) else each._replace(paid=None) for each in begun),
            instruments=[
                replace(bond, bond=replace(bond.bond, payments=tuple(payments))),
                replace(
                    share,
                    splits=tuple(each for each in share.splits if each.date <= day),
                    dividends=tuple(each for each in share.dividends if each.date <= day),
                ),
            ],
            appraised=DAY,
        )
        assert struck(known, day) == struck(whole, day)


def test_evidence_gives_the_same_statement_from_its_json():
    random, day = Random(0), after(75)
    for _ in range(15):
        own = narrow_books(close_books(random_books(random), after(46), RULES), day)
        text = documents.dumps(NavEvidence(RULES, market(day), own, struck(own, day)))
        read = documents.loads(text, NavEvidence)
        assert (documents.dumps(read), read.recalculated()) == (text, read.result)


def test_evidence_keeps_the_coupon_that_is_accruing_and_the_last_one_paid():
    long = replace(BOND, bond=Bond("BOND", D(1000), yearly(*[10] * 7)))
    own = narrow_books(close_books(books(delivered("BOND", 1), instruments=[long]), after(1100), RULES), after(1110))
    assert [each.date for each in own.instruments["BOND"].bond.payments] == [year(3), year(4), year(7)]


def test_what_is_over_is_not_carried_into_evidence():
    bought = op("buy", 1000, security="BOND", quantity=1, paid=DAY)
    repaid = op("income", 1200, year(2), security="BOND")
    own = narrow_books(close_books(books(bought, repaid), year(2), RULES), year(3))
    assert (own.operations, own.instruments, own.opening.holdings) == ((), {}, {})
    assert struck(own, year(3)).nav == 200
