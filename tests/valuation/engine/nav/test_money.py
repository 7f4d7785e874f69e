"""Cash, deposits, repo, real estate, and other claims and debts. Every figure is worked by hand."""

from dataclasses import replace
from datetime import date

import pytest

from market.engine.fx import ExchangeRate, ExchangeRates
from tests.valuation.engine.books import BANK, after, books, delivered, lines, op, problems, statement, struck
from tests.valuation.engine.facts import DAY, D, year
from valuation.engine.nav.amortised_cost import simple_interest
from valuation.engine.nav.books import PartyStatus

MONEY = op("contribution", 1000)


def deposit(**terms):
    return op("deposit", 1000, **{"id": "D", "counterparty": "BANK", "rate": "10.5", "due": year(2)} | terms)


def test_cash_is_a_line_for_each_account_and_currency():
    moved = op("transfer", 300, to_account="BROKER"), op("exchange", 160, counter_amount=2, counter_currency="USD")
    assert lines(MONEY, *moved) == [("bank_cash", 540), ("bank_cash", 160), ("broker_cash", 300)]
    assert statement(MONEY, *moved, parties={"BROKER": PartyStatus(liquidated=True)}).nav == 700


def test_a_rate_is_for_its_nominal_or_crosses_through_the_dollar_or_is_missing():
    quoted = [("USD", "RUB", 1, 80), ("JPY", "RUB", 100, 70), ("AED", "USD", 1, "0.25")]
    rates = ExchangeRates(
        DAY, tuple(ExchangeRate(code, against, DAY, D(per), D(rate)) for code, against, per, rate in quoted)
    )
    held = books(*(op("contribution", 10, currency=code) for code in ("AED", "CNY", "JPY")))
    result = struck(held, rates=rates)
    assert [line.value for line in result.lines] == [200, None, 7]
    assert (result.nav, [note.code for note in result.missing]) == (None, ["no_rate"])


def test_an_overdraft_is_reported_and_counted():
    assert statement(MONEY, op("withdrawal", 1001)).nav == -1
    assert problems(MONEY, op("withdrawal", 1001)) == ["overdrawn"]


@pytest.mark.parametrize(("day", "value"), [(date(2021, 9, 29), 50), (date(2021, 9, 30), 0)])
def test_cash_at_an_unlicensed_bank_is_a_claim_for_10_working_days(day, value):
    parties = {"BANK": replace(BANK, licence_revoked=DAY)}
    assert lines(op("contribution", 50, account="BANK"), day=day, parties=parties) == [("frozen_cash", value)]

    main = books(op("contribution", 50), parties=parties)
    [unnamed], [named] = (struck(replace(main, bank=bank), day).lines for bank in ("", "BANK"))
    assert (unnamed.item, unnamed.value, unnamed.party) == ("bank_cash", 50, "")
    assert (named.item, named.value, named.party, named.key) == ("frozen_cash", value, "BANK", unnamed.key)


def test_interest_counts_each_day_after_the_start_in_its_own_year():
    # One day of 2019 is 366, and two of 2020 are 365 each.
    assert simple_interest(D(365 * 366 * 10), D(10), date(2019, 12, 30), date(2020, 1, 2)) == 1096


@pytest.mark.parametrize(("day", "value"), [(DAY, 1000), (year(1), 1100), (year(2), 1210), (year(3), 1210)])
def test_a_deposit_grows_at_its_effective_rate_until_it_is_due(day, value):
    assert lines(MONEY, deposit(), day=day) == [("deposit", value)]


def test_a_deposit_comes_back_as_agreed_unless_the_operation_says_otherwise():
    assert lines(MONEY, deposit(paid=year(2)), day=year(2)) == [("bank_cash", 1210)]
    assert lines(MONEY, deposit(paid=year(1), returned=1001), day=year(1)) == [("bank_cash", 1001)]


def test_scheduled_interest_is_a_claim_until_it_comes():
    placed = MONEY, deposit(rate=10, interest_months=12)
    assert lines(*placed, day=year(1)) == [("deposit", 1000), ("interest", 100)]
    received = op("deposit_interest", 100, year(1), deposit="D")
    assert lines(*placed, received, day=year(1)) == [("bank_cash", 100), ("deposit", 1000)]


def test_interest_that_no_deposit_accounts_for_is_reported():
    stray = op("deposit_interest", 100, deposit="D")
    assert problems(stray) == problems(MONEY, deposit(paid=DAY), stray) == ["interest_exceeds_claims"]


def test_an_assigned_deposit_grows_from_its_cost_to_what_was_first_agreed():
    assigned = deposit(principal=1100, opened=year(-1), rate=5, due=year(1))
    assert lines(MONEY, assigned) == [("deposit", 1000)]
    assert lines(MONEY, assigned, day=year(1)) == [("deposit", D("1209.96"))]  # 107 of its days are in a leap year


@pytest.mark.parametrize(
    ("subordinated", "premium", "value", "reported"),
    [
        (False, None, 1100, []),
        (False, D(1100), 1100, []),
        (True, D(1100), 1000, []),
        (True, D(0), 1100, []),
        (True, None, 1100, ["no_deposit_premium"]),
    ],
)
def test_a_deposit_at_fair_value_is_discounted_at_its_banks_spread(subordinated, premium, value, reported):
    placed = deposit(rate=21, due=year(1), measure="fair_value", subordinated=subordinated)
    parties = {"BANK": replace(BANK, premium=premium)}
    assert lines(MONEY, placed, parties=parties) == [("deposit", value)]
    assert problems(MONEY, placed, parties=parties) == reported


def test_a_doubtful_bank_is_reported():
    assert problems(MONEY, deposit(), parties={"BANK": replace(BANK, impaired=True)}) == ["doubtful_debtor"]


def test_repo_moves_money_and_no_securities():
    terms = {"security": "SHARE", "quantity": 5, "rate": "10.5", "due": year(2)}
    assert lines(MONEY, op("repo_lend", 1000, **terms), day=year(1)) == [("repo_lent", 1100)]
    borrowed = statement(delivered("SHARE", 5), op("repo_borrow", 1000, **terms), day=year(1))
    assert (borrowed.assets, borrowed.liabilities, borrowed.nav) == (2000, 1100, 900)
    repaid = lines(MONEY, op("repo_borrow", 1000, paid=year(2), **terms), day=year(2))
    assert repaid == [("bank_cash", 790)]


@pytest.mark.parametrize(
    ("kind", "item", "sign"),
    [
        ("interest", "interest", 1),
        ("claim", "other_claim", 1),
        ("fee", "fee", -1),
        ("tax", "tax", -1),
        ("payout", "payout", -1),
        ("debt", "other_debt", -1),
    ],
)
def test_a_claim_or_a_debt_stands_until_it_is_paid(kind, item, sign):
    operations = MONEY, op(kind, 30, after(1), paid=after(2))
    assert [statement(*operations, day=after(day)).nav for day in range(3)] == [1000, *[1000 + sign * 30] * 2]
    assert lines(*operations, day=after(1)) == [("bank_cash", 1000), (item, 30)]
    assert lines(*operations, day=after(2)) == [("bank_cash", 1000 + sign * 30)]


@pytest.mark.parametrize(
    ("kind", "title", "paid", "expected"),
    [
        ("buy", DAY, None, [("bank_cash", 1000), ("security", 400), ("unsettled_purchase", 190)]),
        ("buy", after(1), DAY, [("bank_cash", 810), ("security", 200), ("prepayment", 190)]),
        ("sell", DAY, None, [("bank_cash", 1000), ("unsettled_sale", 190)]),
        ("sell", after(1), DAY, [("bank_cash", 1190), ("security", 200), ("advance", 190)]),
    ],
)
def test_title_and_money_pass_in_either_order(kind, title, paid, expected):
    trade = op(kind, 190, title, security="SHARE", quantity=1, paid=paid)
    assert lines(MONEY, delivered("SHARE", 1), trade) == expected


def test_a_claim_ends_with_its_debtor():
    assert lines(op("claim", 5, counterparty="MILL"), parties={"MILL": PartyStatus(liquidated=True)}) == []


def test_a_debt_is_discounted_only_while_it_is_due_in_over_12_months():
    debt = op("debt", 1210, due=year(2), rate=10)
    assert [lines(debt, day=day) for day in (DAY, year(1))] == [[("other_debt", 1000)], [("other_debt", 1210)]]
    assert lines(debt._replace(rate=None)) == [("other_debt", "no_discount_rate")]


def test_real_estate_takes_a_valid_appraisal_and_nothing_else():
    bought, sold = (op(kind, 1000, estate="OFFICE", paid=DAY) for kind in ("property_buy", "property_sell"))
    assert lines(MONEY, bought, appraised=date(2021, 3, 15)) == [("property", 7000)]
    assert lines(MONEY, bought, appraised=date(2021, 3, 14)) == [("property", "property_unappraised")]
    assert lines(bought, sold) == []
    assert lines(sold)[-1] == ("property", "property_miscounted")
