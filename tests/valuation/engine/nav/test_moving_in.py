"""A ledger that is cut at a day, and moved in by its balances, gives the same later NAVs."""

from dataclasses import replace
from random import Random

import pytest

from core.engine.dates import Dated
from core.engine.notes import CannotCalculate
from market.engine.calls import Call, called
from market.engine.conversions import Conversion
from tests.valuation.engine.books import BANK, BOND, SHARE, after, books, delivered, op, struck
from tests.valuation.engine.facts import DAY, RULES, D, year
from tests.valuation.engine.nav.test_properties import INSTRUMENTS
from valuation.engine.nav.balances import BalanceItem, StatedBalance
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.moving_in import move_in
from valuation.engine.nav.moving_out import closing_balances
from valuation.engine.nav.operation_spec import Direction, Settles
from valuation.engine.nav.operation_types import OperationType, spec_of

TERMS = [
    replace(INSTRUMENTS[0], record_dates=tuple(Dated(after(day), after(day - 12)) for day in (25, 45, 85))),
    replace(
        INSTRUMENTS[1],
        withheld=(Dated(after(30), D("1.1")),),
        further_dividends=(Dividend(after(10), D("7.333"), "RUB", 2), Dividend(after(50), D("1.25"), "USD", tax=D(1))),
    ),
]

MERGER = Conversion(after(60), "SHARE", "HEIR", D("0.37"), D(150), after(80))
WITH_ACTIONS = [
    replace(TERMS[0], bond=called(TERMS[0].bond, Call(after(55), D("101.5")))),
    replace(TERMS[1], conversions=(MERGER,)),
    Instrument("HEIR", "YARD", conversions=(MERGER,), dividends=(Dated(after(75), D(2)),)),
]


def balance(item, amount, day=DAY, **details):
    details |= {name: D(details[name]) for name in ("quantity", "rate", "bought") if name in details}
    return StatedBalance(details.pop("id", item), day, BalanceItem(item), D(amount), **details)


def random_operation(random):
    kind = random.choice([*OperationType, *[OperationType.BUY, OperationType.INCOME, OperationType.SELL] * 3])
    spec, day = spec_of(kind), random.randrange(110)
    security, is_foreign = random.choice(["BOND", "SHARE"]), random.random() < 0.15
    offered = {
        "account": random.choice(["", "BANK"]),
        "counterparty": random.choice(["", "BANK", "FAILED"]),
        "security": security,
        "quantity": random.randrange(1, 4),
        "due": after(day + 65),
        "rate": 9,
    }
    if random.random() < 0.8:
        offered["paid"] = after(day + random.randrange(0 if spec.is_loan else -20, 70))
    if kind == OperationType.DEPOSIT and random.random() < 0.3:
        offered |= {"principal": 700, "opened": after(day - 9)}
    if spec.securities == Direction.IN and security == "BOND" and not is_foreign and random.random() < 0.4:
        offered["measure"] = "amortised_cost"
    offered |= {"interest_months": random.choice([None, 1]), "deposit": "D", "counter_amount": 3}
    offered |= {"counter_currency": "USD"} if kind == OperationType.EXCHANGE else {}
    if spec.estate:
        offered["estate"] = "OFFICE"
    details = {name: value for name, value in offered.items() if name in spec.fields}
    if spec.settles == Settles.ISSUER_CLAIMS and not is_foreign:
        del details["counter_amount"]
    amount = (
        950 * offered["quantity"] if "measure" in details else D(random.randrange(1, 10 ** random.choice([3, 5]))) / 100
    )
    return op(kind, amount, after(day), currency="USD" if is_foreign and "deposit" not in details else "RUB", **details)


def random_books(random):
    start = [
        op("deposit", 12000, id="D", rate=10, due=after(100), paid=after(100), interest_months=1, counterparty="BANK"),
        delivered("BOND", 9, cost=8700, measure=random.choice([None, "amortised_cost"])),
        delivered("SHARE", 40),
    ]
    others = [random_operation(random) for _ in range(random.choice([4, 15, 30]))]
    failed = replace(BANK, licence_revoked=after(40), failed=after(40), recovery=D(35))
    return books(
        *start,
        *others,
        instruments=random.choice([TERMS, WITH_ACTIONS]),
        prices={"HEIR": 530},
        appraised=DAY,
        parties={"FAILED": failed},
    )


def lines_of(own, day):
    found = struck(narrow_books(own, day), day)
    return {line.key: replace(line, notes=()) for line in found.lines}, found.nav


def moved(whole, cut):
    """Return the books that keep only the operations after a day, and the balances that a NAV of it exports."""
    evidence = narrow_books(close_books(whole, cut.replace(day=1) - cut.resolution, RULES), cut)
    balances = closing_balances(evidence, cut, RULES, struck(evidence, cut))
    return move_in(replace(whole, operations=tuple(each for each in whole.operations if each.date > cut)), balances)


@pytest.mark.parametrize("seed", range(4))
def test_a_ledger_cut_at_any_day_and_moved_in_gives_the_same_later_statements(seed):
    random, tried = Random(seed), 0
    for _ in range(40):
        whole = random_books(random)
        cut, month_end, day = sorted(after(random.randrange(120)) for _ in range(3))
        try:
            own = moved(whole, cut)
        except CannotCalculate:
            assert struck(whole, cut).nav is None
            continue
        tried += 1
        assert lines_of(own, cut) == lines_of(whole, cut)
        assert lines_of(own, day) == lines_of(close_books(own, month_end, RULES), day) == lines_of(whole, day)
    assert tried > 20


def test_a_coupon_stated_as_a_sum_is_overdue_from_its_own_date_and_settled_by_its_money():
    opened = year(1) + 3 * DAY.resolution
    held = balance("security", 0, opened, security="BOND", quantity=7)
    owed = balance("coupon", 700, opened, security="BOND", due=year(1))
    coupon = struck(move_in(books(), [held, owed]), opened).lines[-1]
    assert coupon == struck(books(delivered("BOND", 7)), opened).lines[-1]
    assert (coupon.item, coupon.quantity, coupon.price) == (Item.COUPON, 7, 100)
    paid_on = opened + DAY.resolution
    paid = struck(move_in(books(op("income", 700, paid_on, security="BOND")), [held, owed]), paid_on)
    assert ([line.item for line in paid.lines], paid.nav, paid.problems) == ([Item.BANK_CASH, Item.SECURITY], 7700, ())


@pytest.mark.parametrize(("quantity", "due"), [(None, after(-3)), (3, after(-3)), (3, year(1))])
def test_a_claim_that_the_terms_do_not_bear_out_keeps_its_stated_sum(quantity, due):
    stated = replace(balance("coupon", "1000.01", year(1), security="BOND", due=due), quantity=quantity and D(quantity))
    assert struck(move_in(books(), [stated]), year(1)).nav == D("1000.01")


def test_a_matured_bond_listed_as_its_principal_can_be_sold():
    owed = balance("principal", 3000, year(2), security="BOND", due=year(2))
    sold_on = year(2) + DAY.resolution
    sale = op("sell", 500, sold_on, security="BOND", quantity=1, paid=sold_on)
    assert struck(move_in(books(sale), [owed]), sold_on).nav == 2500


def test_interest_scheduled_before_the_opening_counts_as_received_unless_it_is_listed():
    deposit = balance("deposit", 12000, after(70), id="D", opened=DAY, due=after(300), rate=10, interest_months=1)
    unpaid = balance("deposit_interest", "50.5", after(70), deposit="D")
    items = [
        [(line.item, line.amount) for line in struck(move_in(books(), stated), after(70)).lines[1:]]
        for stated in ([deposit], [deposit, unpaid])
    ]
    assert items == [[], [(Item.INTEREST, D("50.5"))]]


def test_a_prepayment_stands_until_its_operation_is_entered():
    prepaid = balance("prepayment", 400, id="P")
    purchase = op("buy", 400, after(5), id="P", security="SHARE", quantity=2, paid=after(-1))
    assert [line.item for line in struck(move_in(books(), [prepaid]), after(9)).lines] == [Item.PREPAYMENT]
    assert [line.item for line in struck(move_in(books(purchase), [prepaid]), after(9)).lines] == [Item.SECURITY]


def test_a_subsidiary_moves_in_at_the_cost_that_is_stated():
    own = books(instruments=[replace(SHARE, at_cost=True)])
    (line,) = struck(move_in(own, [balance("security", 150, security="SHARE", quantity=3)])).lines
    assert (line.measure, line.value) == (Measure.COST, 150)


def test_a_holding_that_is_oversold_cannot_be_stated():
    whole = books(op("sell", 1, security=BOND.code, quantity=1))
    with pytest.raises(CannotCalculate, match="oversold"):
        closing_balances(whole, DAY, RULES, struck(whole))
