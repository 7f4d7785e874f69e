"""Who is owed a coupon or a dividend, and what settles it."""

from dataclasses import replace

import pytest

from core.engine.dates import Dated
from tests.valuation.engine.books import BOND, SHARE, after, books, delivered, op, struck
from tests.valuation.engine.facts import DAY, RULES, D, market, year
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.dividends import Dividend, Recognition
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.movement import movement
from valuation.engine.rules import IncomeDate

RECORDED = replace(BOND, record_dates=(Dated(year(1), after(359)), Dated(year(2), after(724))))
SHARES = delivered("SHARE", 10)
DOLLAR = Dividend(after(1), D("0.5"), "USD")


def owed(*operations, day, instrument, cuts=()):
    """The claims' values, and the problems. Books closed on any of the days `cuts` must give the same statement."""
    own = books(*operations, instruments=[instrument])
    found, carried = struck(own, day), own
    for cut in cuts:
        carried = close_books(carried, cut, RULES)
        assert struck(narrow_books(close_books(own, cut, RULES), day), day) == found
        assert struck(narrow_books(carried, day), day) == found
    claims = [(line.item, line.value) for line in found.lines if line.item not in ("bank_cash", "security")]
    return claims + [note.code for note in found.problems]


def income(amount, day, security="SHARE", **details):
    return op("income", amount, day, security=security, **details)


@pytest.mark.parametrize(("paid", "left"), [("999.01", []), (999, [("coupon", 1)])])
def test_a_coupon_short_by_less_than_one_unit_is_settled(paid, left):
    operations = delivered("BOND", 10), income(paid, year(1), "BOND")
    assert owed(*operations, day=after(400), instrument=BOND, cuts=[after(370)]) == left


def test_a_dividend_less_tax_in_whole_roubles_is_settled_except_in_the_first_edition():
    taxed = replace(SHARE, dividends=(Dated(DAY, D("10.74624")),), withheld=(Dated(DAY, D("1.60576")),))
    operations = delivered("SHARE", 1000), income(10746, after(1))
    assert owed(*operations, day=after(2), instrument=taxed) == []
    old = replace(books(*operations, instruments=[taxed]), edition=Edition.FIRST)
    assert struck(old, after(2)).nav == D("210746.24")


def test_a_claim_under_one_unit_stands_until_something_is_paid():
    tiny = replace(SHARE, dividends=(Dated(DAY, D("0.05")),))
    assert owed(SHARES, day=after(1), instrument=tiny) == [("dividend", D("0.5"))]


def test_a_deposits_interest_short_by_less_than_one_unit_is_settled_and_the_deposit_closes():
    deposit = op("deposit", 1000, id="D", rate=10, due=year(2), paid=year(2), interest_months=12)
    own = books(op("contribution", 1000), deposit, op("deposit_interest", "99.5", year(1), deposit="D"))
    assert [line.item for line in struck(own, year(1)).lines] == ["bank_cash", "deposit"]
    assert close_books(own, year(2), RULES).operations == ()


@pytest.mark.parametrize(
    ("kind", "quantity", "day", "coupons"),
    [
        ("delivery_in", 5, 359, 15),
        ("delivery_in", 5, 360, 10),
        ("delivery_out", 4, 359, 6),
        ("delivery_out", 4, 360, 10),
        ("delivery_out", 10, 361, 10),
    ],
)
def test_the_record_date_decides_who_is_owed_a_coupon(kind, quantity, day, coupons):
    operations = delivered("BOND", 10), op(kind, 0, after(day), security="BOND", quantity=quantity)
    cuts = [after(each) for each in range(358, 365)]
    assert owed(*operations, day=after(364), instrument=RECORDED, cuts=cuts) == []
    assert owed(*operations, day=year(1), instrument=RECORDED, cuts=cuts) == [("coupon", coupons * 100)]


def test_the_last_principal_goes_to_the_seller_and_not_to_the_buyer():
    facts = {"day": year(2), "instrument": RECORDED, "cuts": [after(725), after(727)]}
    sold = op("delivery_out", 0, after(726), security="BOND", quantity=1)
    assert owed(delivered("BOND", 1, after(400)), sold, **facts) == [("coupon", 100), ("principal", 1000)]
    assert owed(delivered("BOND", 1, after(726)), **facts) == []


def test_principal_that_stays_with_a_seller_is_explained_as_price_and_only_the_coupon_as_income():
    sold = op("delivery_out", 0, after(726), security="BOND", quantity=1)
    own = books(delivered("BOND", 1, after(400)), sold, instruments=[RECORDED])
    before, later = (NavEvidence(RULES, market(day), own, struck(own, day)) for day in (after(729), year(2)))
    parts = movement(before, later, own.operations).parts
    assert [(part.reason, part.amount) for part in parts] == [("income", 100), ("prices", 1000)]


def test_a_lot_bought_after_the_record_date_is_amortised_without_that_coupon():
    own = books(delivered("BOND", 1, after(364), 1000, measure="amortised_cost"), instruments=[RECORDED])
    assert [struck(own, after(day)).nav for day in (364, 365)] == [1000, D("1000.26")]


@pytest.mark.parametrize(
    ("receipts", "left"),
    [
        ([], [("dividend", 400)]),
        ([income(3, after(3), currency="USD")], [("dividend", 160)]),
        ([income("4.5", after(3), currency="USD")], []),
        ([income(390, after(3), counter_amount=5, counter_currency="USD")], []),
        (
            [income(5, after(2), currency="USD"), income(9, after(4), counter_amount=1, counter_currency="EUR")],
            ["income_in_other_currency"],
        ),
        ([income(390, after(3))], [("dividend", None), "income_in_other_currency"]),
        ([income(5, DAY, currency="USD")], [("dividend", 400), "income_in_other_currency"]),
    ],
)
def test_a_dividend_is_owed_and_settled_in_its_own_currency(receipts, left):
    paying, sold = (
        replace(SHARE, further_dividends=(DOLLAR,)),
        op("delivery_out", 0, after(2), security="SHARE", quantity=10),
    )
    assert owed(SHARES, sold, *receipts, day=after(5), instrument=paying, cuts=map(after, range(5))) == left


@pytest.mark.parametrize(
    ("receipts", "left"),
    [
        ([], [("dividend", 70), ("dividend", 400), ("dividend", 100), ("tax", 13)]),
        ([income(70, after(2))], [("dividend", 400), ("dividend", 100), ("tax", 13)]),
        ([income(157, after(2))], [("dividend", 400)]),
        ([income("157.4", after(2))], [("dividend", 400)]),
        ([income(547, after(2))], [("dividend", None), "income_in_other_currency"]),
        ([income(87, after(2)), income(5, after(2), currency="USD"), income(70, after(3))], []),
    ],
)
def test_each_dividend_of_one_record_date_is_a_claim(receipts, left):
    further = replace(DOLLAR, number=2), Dividend(after(1), D("8.7"), "RUB", 3, D("1.3"))
    paying = replace(SHARE, dividends=(Dated(after(1), D(7)),), further_dividends=further)
    assert owed(SHARES, *receipts, day=after(5), instrument=paying, cuts=map(after, range(5))) == left
    keys = [line.key for line in struck(books(SHARES, instruments=[paying]), after(5)).lines]
    assert len(set(keys)) == len(keys)


def test_a_further_dividend_is_recognised_on_its_own_ex_date():
    early = replace(DOLLAR, record=after(3), recognition=Recognition(after(3), after(2), IncomeDate.EX))
    paying = replace(SHARE, further_dividends=(early,))
    assert [len(owed(SHARES, day=after(day), instrument=paying)) for day in range(1, 5)] == [0, 1, 1, 1]


def test_a_taxed_dollar_dividend_that_roubles_may_have_paid_leaves_nav_incomplete():
    paying = replace(SHARE, further_dividends=(replace(DOLLAR, tax=D("0.1")),))
    assert struck(books(SHARES, income(390, after(3)), instruments=[paying]), after(5)).nav is None
