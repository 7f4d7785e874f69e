"""The claims on issuers that opening balances state, or imply, as an accountant would list them."""

from dataclasses import replace

import pytest

from core.engine.dates import Dated
from tests.valuation.engine.books import BOND, SHARE, after, books, delivered, op, struck
from tests.valuation.engine.facts import DAY, RULES, D, year
from tests.valuation.engine.nav.test_moving_in import balance, lines_of, moved
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item
from valuation.engine.nav.moving_in import move_in

# The first coupon, of 100, goes to whoever holds the bond six days before it falls due.
RECORDED = replace(BOND, record_dates=(Dated(year(1), after(359)),))
PAYING = replace(SHARE, dividends=(Dated(DAY, D("10.74624")),))


def claims(own, day):
    lines = struck(own, day).lines
    assert len({line.key for line in lines}) == len(lines)
    return [line.amount for line in lines if line.item != Item.SECURITY]


@pytest.mark.parametrize(("opened", "coupon"), [(None, 1000), (after(359), 1000), (after(360), 700)])
def test_a_lot_bought_after_the_record_date_brings_no_coupon(opened, coupon):
    old = balance("security", 7000, after(362), security="BOND", quantity=7)
    new = balance("security", 3000, after(362), security="BOND", quantity=3, opened=opened)
    assert claims(move_in(books(instruments=[RECORDED]), [old, new]), year(1)) == [coupon]


def test_a_lot_sold_and_bought_again_after_the_record_date_keeps_its_coupon_when_exported():
    sold = op("delivery_out", 0, after(360), security="BOND", quantity=3)
    again = delivered("BOND", 3, after(361), cost=3200, measure="amortised_cost")
    whole = books(delivered("BOND", 3), sold, again, instruments=[RECORDED])
    assert lines_of(moved(whole, after(362)), year(1)) == lines_of(whole, year(1))


@pytest.mark.parametrize(("amount", "quantity", "left"), [("0.24", 1000, []), ("0.24", None, []), (1, 1000, [1])])
def test_what_rounded_tax_left_of_a_dividend_is_not_brought_in(amount, quantity, left):
    owed = replace(balance("dividend", amount, after(9), security="SHARE", due=DAY), quantity=quantity and D(quantity))
    assert claims(move_in(books(instruments=[PAYING]), [owed]), after(9)) == left


def test_a_whole_dividend_of_less_than_a_rouble_is_brought_in():
    owed = balance("dividend", "0.24", after(9), security="SHARE", due=DAY, quantity=2)
    paying = replace(SHARE, dividends=(Dated(DAY, D("0.12")),))
    assert claims(move_in(books(instruments=[paying]), [owed]), after(9)) == [D("0.24")]


def test_a_payment_listed_in_several_rows_is_one_claim():
    rows = [balance("security", 0, year(2), security="BOND", quantity=5)]
    rows += [balance("principal", amount, year(2), security="BOND", due=year(2)) for amount in (2000, 3000)]
    (line,) = struck(move_in(books(), rows), year(2)).lines
    assert (line.quantity, line.amount, line.notes) == (5, 5000, ())


@pytest.mark.parametrize("declared", [(), (Dividend(DAY, D("0.5"), "USD"),)])
def test_dividends_of_one_date_in_several_currencies_have_a_line_each(declared):
    stated = [(7, "RUB"), (2, "USD"), (3, "USD"), (9, "EUR")]
    rows = [balance("dividend", amount, security="SHARE", due=DAY, currency=currency) for amount, currency in stated]
    own = move_in(books(instruments=[replace(SHARE, further_dividends=declared)]), rows)
    assert sorted(claims(own, DAY)) == [5, 7, 9]


def test_an_unpaid_coupon_names_its_record_date_after_a_closing():
    whole, day = books(delivered("BOND", 3), instruments=[RECORDED]), after(368)
    assert struck(narrow_books(close_books(whole, after(366), RULES), day), day) == struck(whole, day)
