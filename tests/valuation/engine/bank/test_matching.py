from datetime import date, timedelta
from decimal import Decimal

import pytest

from valuation.engine.bank.matching import suggest
from valuation.engine.bank.movements import INCOME, IncomeDue, movements_of
from valuation.engine.bank.options import AccountBooks
from valuation.engine.bank.rules import Rule
from valuation.engine.bank.statements import Payment
from valuation.engine.nav.operation_types import OperationType
from valuation.engine.nav.operations import Operation

DAY = date(2024, 3, 14)
EVE, LONG_AGO = DAY - timedelta(1), DAY - timedelta(30)


def op(reference, kind, amount, day=LONG_AGO, **terms):
    return Operation(reference, day, OperationType(kind), Decimal(amount), **terms)


def paid(amount, **details):
    return Payment(DAY, Decimal(amount), **details)


def proposed(payments, *operations, **books):
    movements = [movement for each in operations for movement in movements_of(each)]
    found = suggest(dict(enumerate(payments)), AccountBooks("", "RUB", movements, **books))
    return [each.proposed.key if each.proposed else each.ground for _pk, each in sorted(found.items())]


DEPOSIT = op("DEP", "deposit", 366_000, rate=Decimal(10), due=DAY)  # earns 3,000


@pytest.mark.parametrize(
    ("amounts", "operation", "expected"),
    [
        ([-100], op("F", "fee", 100), ["settle:paid:F"]),
        ([100], op("F", "fee", 100), ["unknown"]),
        (["-100.01"], op("F", "fee", 100), ["unknown"]),
        ([-100], op("F", "fee", 100, currency="USD"), ["unknown"]),
        ([-100], op("F", "fee", 100, account="BROKER"), ["partial"]),
        ([-100], op("F", "fee", 100, DAY + timedelta(9)), ["partial"]),
        ([-100, -100], op("F", "fee", 100), ["ambiguous"] * 2),
        ([-60, -40], op("F", "fee", 100), ["partial"] * 2),
        ([-100], op("F", "fee", 100, paid=DAY), ["link:paid:F"]),
        ([100], op("S", "sell", 100, security="BOND"), ["settle:paid:S"]),
        ([100], op("C", "contribution", 100, DAY), ["link:on_date:C"]),
        ([100], op("C", "contribution", 100, EVE), ["partial"]),
        ([100], op("C", "contribution", 100), ["unknown"]),
        ([100], op("T", "transfer", 100, DAY, account="BANK"), ["link:counter:T"]),
        ([369_000], DEPOSIT, ["settle:paid:DEP"]),
        ([366_000, 3000], DEPOSIT, ["settle:paid:DEP"] * 2),
        ([366_100], DEPOSIT, ["partial"]),
        ([-369_000], DEPOSIT._replace(type=OperationType.REPO_BORROW), ["settle:paid:DEP"]),
        ([-366_000], DEPOSIT._replace(date=DAY, due=DAY + timedelta(9)), ["link:on_date:DEP"]),
    ],
)
def test_only_an_exact_and_uncontested_match_is_proposed(amounts, operation, expected):
    assert proposed(map(paid, amounts), operation) == expected


def test_equal_debts_are_told_apart_only_by_the_purpose_or_the_party():
    fees = op("INV-1", "fee", 100, counterparty="A"), op("INV-12", "fee", 100, counterparty="B")
    assert proposed([paid(-100)], *fees) == ["ambiguous"]
    assert proposed([paid(-100, purpose="По счёту inv-12.")], *fees) == ["settle:paid:INV-12"]
    assert proposed([paid(-100, party_inn="1")], *fees, inns={"A": "1"}) == ["settle:paid:INV-1"]
    assert proposed([paid(-100, party_inn="3")], *fees, inns={"A": "1", "B": "2"}) == ["partial"]


def test_income_matches_a_claim_to_within_a_rouble_short():
    books = {"income": [IncomeDue(INCOME, "BOND", "RUB", Decimal("500.24"), EVE)], "isins": {"BOND": "RU000A000001"}}
    assert proposed([paid(500)], **books) == [f"enter:income:BOND:due-{EVE}"]
    assert proposed([paid(500), paid(500)], **books) == ["ambiguous"] * 2
    assert proposed([paid(499), paid(250, purpose="Купон RU000A000001")], **books) == ["unknown", "partial"]


def test_the_most_precise_rule_decides_and_yields_to_a_match():
    fee, tax = Rule(False, OperationType.FEE, party_inn="1"), Rule(False, OperationType.TAX, words="налог")
    payments = [paid(-5, party_inn="1"), paid(-6, party_inn="1", purpose="НАЛОГ"), paid(7, party_inn="1")]
    assert proposed(payments, rules=[fee, tax]) == ["enter:fee", "enter:tax", "unknown"]
    assert proposed(payments[1:2], rules=[tax, Rule(False, OperationType.DEBT, words="нал")]) == ["ambiguous"]
    assert proposed(payments[:1], op("D", "debt", 5), rules=[fee]) == ["settle:paid:D"]


def test_a_payment_by_the_day_of_the_opening_balances_is_in_them():
    assert proposed([paid(-100)], op("F", "fee", 100), moved_in=DAY) == ["skip"]


def test_no_rule_makes_a_new_expense_of_what_may_be_a_part_payment():
    books = {"rules": [Rule(False, OperationType.FEE, party_inn="1")], "inns": {"A": "1"}}
    assert proposed([paid(-60, party_inn="1")], op("F", "fee", 100, counterparty="A"), **books) == ["other_sum"]
    assert proposed([paid(-60, party_inn="1")], op("F", "fee", 100, counterparty="B"), **books) == ["enter:fee"]


def test_no_rule_makes_a_new_operation_of_what_may_be_in_the_books_with_another_sum():
    rules = [Rule(True, OperationType.CONTRIBUTION, party_inn="1")]
    payment, typed = paid(5555, party_inn="1"), op("C", "contribution", 5550, EVE)
    sales = [op(name, "sell", 2780, DAY, paid=DAY, security="BOND", quantity=Decimal(1)) for name in "AB"]
    assert proposed([payment], typed, rules=rules) == proposed([payment], *sales, rules=rules) == ["other_sum"]
    assert proposed([payment, paid(5550)], typed, rules=rules)[0] == "enter:contribution"
