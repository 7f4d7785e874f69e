"""Holdings, and the claims under them. Every figure is worked by hand."""

from dataclasses import replace
from datetime import date

import pytest

from core.engine.dates import Dated
from market.engine.bonds import Bond
from market.engine.calendar import Calendar
from market.engine.splits import Split
from tests.valuation.engine.books import BOND, SHARE, after, books, delivered, lines, op, problems, statement
from tests.valuation.engine.facts import DAY, RULES, D, year, yearly
from valuation.engine.nav.books import PartyStatus
from valuation.engine.nav.claims import claims_of, overdue_periods
from valuation.engine.nav.dividends import Recognition, recognition_of
from valuation.engine.nav.positions import positions_of
from valuation.engine.rules import IncomeDate

PAYING = replace(SHARE, dividends=(Dated(after(1), D(3)),))
TEN_BONDS = delivered("BOND", 10)


def with_payments(payments):
    return {"instruments": [replace(BOND, bond=Bond("BOND", D(1000), payments))]}


def test_a_line_is_converted_and_only_then_rounded():
    foreign = {"instruments": [replace(SHARE, currency="USD")], "prices": {"SHARE": "0.3333"}}
    assert lines(delivered("SHARE", 3), **foreign) == [("security", D("79.99"))]


def test_a_holding_with_no_price_or_oversold_leaves_nav_incomplete():
    assert statement(delivered("SHARE", 3), prices={"SHARE": None}).nav is None
    sale = op("delivery_out", 0, security="SHARE", quantity=4)
    assert lines(delivered("SHARE", 3), sale) == [("security", "oversold")]
    assert lines(sale, delivered("SHARE", 4)) == []


def test_a_split_restates_only_what_was_counted_before_it():
    split = replace(SHARE, splits=(Split(after(2), D(10)),), dividends=PAYING.dividends)
    held = delivered("SHARE", 3), delivered("SHARE", 5, after(2))
    assert lines(*held, day=after(2), instruments=[split]) == [("security", 7000), ("dividend", 9)]


def test_a_coupon_is_on_the_quantity_of_the_day_before_and_a_dividend_on_that_of_its_own():
    due = lines(TEN_BONDS, delivered("BOND", 5, year(1)), day=year(1))
    assert due == [("security", 15_000), ("coupon", 1000)]
    held = delivered("SHARE", 10), delivered("SHARE", 5, after(1)), delivered("SHARE", 1, after(2))
    assert lines(*held, day=after(2), instruments=[PAYING]) == [("security", 3200), ("dividend", 45)]


def test_a_dividend_recognised_early_follows_the_holding_until_its_record_date():
    early = replace(PAYING, recognitions=(Recognition(after(1), after(-1), IncomeDate.EX),))
    held = delivered("SHARE", 10, after(-5)), delivered("SHARE", 5, after(1)), delivered("SHARE", 1, after(2))
    owed = [lines(*held, day=after(day), instruments=[early])[1:] for day in (-2, -1, 1, 2)]
    assert owed == [[], [("dividend", 30)], [("dividend", 45)], [("dividend", 45)]]


def test_income_recognised_late_is_on_the_record_dates_quantity_and_falls_due_only_then():
    late = replace(PAYING, recognitions=(Recognition(after(1), after(9), IncomeDate.NOTICE),))
    held = delivered("SHARE", 10), op("delivery_out", 0, after(2), security="SHARE", quantity=10)
    assert lines(*held, day=after(8), instruments=[late]) == []
    (line,) = statement(*held, day=after(9), instruments=[late]).lines
    assert (line.value, line.due, line.days_left, line.notes[0].code) == (30, after(9), 25, "from_notice_date")
    paid_early = op("income", 30, after(5), security="SHARE")
    assert lines(*held, paid_early, day=after(9), instruments=[late]) == [("bank_cash", 30)]


@pytest.mark.parametrize(
    ("kind", "foreign", "chosen", "ex_date", "expected"),
    [
        ("ordinary", False, IncomeDate.EX, after(-1), None),
        ("ordinary", True, IncomeDate.RECORD, after(-1), None),
        ("ordinary", True, IncomeDate.EX, after(-1), Recognition(DAY, after(-1), IncomeDate.EX)),
        ("receipt", True, IncomeDate.EX, None, Recognition(DAY, DAY, IncomeDate.RECORD)),
        ("fund_unit", False, IncomeDate.EX, after(-1), Recognition(DAY, after(3), IncomeDate.NOTICE)),
        ("fund_unit", True, IncomeDate.EX, after(-1), None),
    ],
)
def test_which_date_recognises_income(kind, foreign, chosen, ex_date, expected):
    rules = replace(RULES, foreign_dividends=chosen)
    assert recognition_of(DAY, ex_date, after(3), kind, rules, foreign=foreign) == expected


def test_a_matured_bond_counts_once_and_money_settles_the_oldest_claim_first():
    assert lines(TEN_BONDS, day=year(2)) == [("coupon", 1000), ("coupon", 1000), ("principal", 10_000)]
    paid = op("income", 2500, year(2), security="BOND")
    assert lines(TEN_BONDS, paid, day=year(2)) == [("bank_cash", 2500), ("principal", 9500)]


def test_the_unpaid_principal_of_a_matured_bond_passes_with_the_title():
    def traded(kind, quantity, *others):
        trade = op(kind, 0, after(735), security="BOND", quantity=quantity)
        return [line for line in lines(*others, trade, day=after(736)) if line[0] != "bank_cash"]

    part_paid = TEN_BONDS, op("income", 7000, year(2), security="BOND")
    assert traded("delivery_out", 4, *part_paid) == [("principal", 3000)]
    assert traded("delivery_in", 2, *part_paid) == [("principal", 6000)]
    assert traded("delivery_out", 10, TEN_BONDS) == [("coupon", 1000), ("coupon", 1000)]
    assert traded("delivery_in", 3) == [("principal", 3000)]


def test_early_money_is_cash_and_on_a_bond_is_reported_until_it_settles_a_claim():
    early = op("income", 1000, after(364), security="BOND")
    assert lines(TEN_BONDS, early, day=after(364)) == [("bank_cash", 1000), ("security", 10_000)]
    assert problems(TEN_BONDS, early, day=after(364)) == ["income_exceeds_claims"]
    assert lines(TEN_BONDS, early, day=year(1)) == [("bank_cash", 1000), ("security", 10_000)]
    unannounced = delivered("SHARE", 1), op("income", 7, security="SHARE")
    assert statement(*unannounced, day=after(1), instruments=[PAYING]).nav == 210


def test_income_in_another_currency_settles_only_what_it_says():
    receipt = op("income", 5, year(1), security="BOND", currency="USD")
    assert problems(TEN_BONDS, receipt, day=year(1)) == ["income_in_other_currency"]
    assert lines(TEN_BONDS, receipt, day=year(1))[-1] == ("coupon", "income_in_other_currency")
    assert lines(TEN_BONDS, receipt._replace(counter_amount=D(400)), day=year(1))[-1] == ("coupon", 600)


def test_a_coupon_that_is_not_known_leaves_nav_incomplete():
    assert lines(TEN_BONDS, day=year(1), **with_payments(yearly(None, 10)))[-1] == ("coupon", "unknown_coupon")


def test_an_impaired_issuer_owes_nothing_of_value_and_a_liquidated_one_is_gone():
    held = delivered("BOND", 10, cost=10_000, measure="amortised_cost")
    impaired = statement(held, day=year(1), parties={"MILL": PartyStatus(impaired=True)}, prices={"BOND": 300})
    assert [(line.value, line.owed) for line in impaired.lines] == [(3000, None), (0, 1000)]
    assert lines(held, day=year(1), parties={"MILL": PartyStatus(liquidated=True)}) == []


def test_amortised_cost_needs_no_price():
    # 1,210 in two years, bought for 1,000: 10% a year.
    held = delivered("BOND", 3, cost=3000, measure="amortised_cost")
    facts = with_payments(yearly(0, 21)) | {"prices": {"BOND": None}}
    assert [statement(held, day=day, **facts).nav for day in (DAY, year(1))] == [3000, 3300]


def test_amortised_cost_knows_no_coupon_before_it_is_announced():
    first, second = yearly(10, 21)
    facts = with_payments((first, replace(second, announced=after(366))))
    held = delivered("BOND", 1, cost=1000, measure="amortised_cost")
    assert lines(held, day=year(1), **facts) == [("security", 1000), ("coupon", 100)]
    assert lines(held, day=after(366), **facts)[0][1] > 1040


def test_a_mistyped_cost_gives_no_effective_rate():
    held = delivered("BOND", 1000, after(729), cost=1000, measure="amortised_cost")
    assert lines(held, day=after(729)) == [("security", "cost_too_low")]


def test_the_oldest_lot_is_sold_first():
    lots = [delivered("SHARE", 10, after(day), cost, measure="cost") for day, cost in ((0, 100), (1, 300))]
    sale = op("delivery_out", 0, after(2), security="SHARE", quantity=15)
    assert lines(*lots, sale, day=after(2)) == [("security", 150)]


def spells(*operations, day, **facts):
    (position,) = positions_of(books(*operations, **facts), day)
    return [(each.date, each.until) for each in overdue_periods(claims_of(position)[0], day, RULES, Calendar())]


@pytest.mark.parametrize(
    ("held", "last_day", "first_overdue"),
    [
        (TEN_BONDS, date(2022, 9, 29), date(2022, 9, 30)),
        (delivered("SHARE", 10), date(2021, 10, 21), date(2021, 10, 22)),
    ],
)
def test_a_payment_is_overdue_after_10_working_days_and_a_dividend_after_25(held, last_day, first_overdue):
    def paying(amount, day):
        receipt = op("income", amount, day, security=held.security)
        return spells(held, receipt, day=date(2022, 12, 1), instruments=[PAYING])

    assert spells(held, day=last_day, instruments=[PAYING]) == []
    assert statement(held, day=last_day, instruments=[PAYING]).lines[-1].days_left == 0
    assert paying(1000, first_overdue) == []
    assert paying(29, last_day) == [(first_overdue, None)]
    assert paying(1000, date(2022, 11, 1)) == [(first_overdue, date(2022, 11, 1))]


def test_less_than_a_kopeck_is_never_overdue():
    tiny = replace(SHARE, dividends=(Dated(DAY, D("0.0003")),))
    assert spells(delivered("SHARE", 10), day=year(1), instruments=[tiny]) == []
    assert spells(delivered("SHARE", 41), op("income", "0.01", security="SHARE"), day=year(1), instruments=[tiny]) == []
