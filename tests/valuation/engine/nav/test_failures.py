"""Claims on a party that has lost its licence, is bankrupt or is liquidated."""

from dataclasses import replace

import pytest

from market.engine.splits import Split
from tests.valuation.engine.books import BANK, SHARE, after, books, op, struck
from tests.valuation.engine.facts import DAY, RULES, D, market, year
from valuation.engine.nav.books import FrozenValue
from valuation.engine.nav.closing import close_books
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.enums import MovementReason
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.movement import movement

# 1,000 lent for two years comes to 1,210, and stands at 1,100 when the bank fails.
FAILED, LAST_OF_GRACE, OVERDUE = year(1), after(379), after(380)
MONEY = op("contribution", 1000)
DEPOSIT = op("deposit", 1000, id="D", counterparty="BANK", rate="10.5", due=year(2))
REPO = op("repo_lend", 1000, counterparty="BANK", rate="10.5", due=year(2), security="SHARE", quantity=2)
UNLICENSED = replace(BANK, licence_revoked=FAILED, failed=FAILED)
BANKRUPT = replace(BANK, impaired=True, failed=FAILED)
LIQUIDATED = replace(BANK, liquidated=True, failed=FAILED)

CLAIMS = {
    "deposit": (MONEY, DEPOSIT),
    "cash": (op("contribution", 1100, account="BANK"),),
    "claim": (op("claim", 1100, counterparty="BANK", due=year(3)),),
    "interest on a balance": (op("interest", 1100, account="BANK"),),
    "prepayment": (op("contribution", 1100), op("fee", 1100, year(3), counterparty="BANK", paid=DAY)),
    "repo with no collateral": (MONEY, REPO._replace(security="")),
}


def owed_by(bank, *operations, collateral=SHARE, **facts):
    return replace(books(*operations, parties={"BANK": bank}, **facts), collateral=(collateral,))


@pytest.mark.parametrize("kind", CLAIMS)
@pytest.mark.parametrize(
    ("bank", "day", "value"),
    [
        (UNLICENSED, FAILED, 1100),
        (UNLICENSED, LAST_OF_GRACE, 1100),
        (UNLICENSED, OVERDUE, 0),
        (BANKRUPT, FAILED, 0),
        (LIQUIDATED, FAILED, 0),
        (replace(UNLICENSED, recovery=D(40)), LAST_OF_GRACE, 1100),
        (replace(UNLICENSED, recovery=D(40)), OVERDUE, 440),
        (replace(BANKRUPT, recovery=D(40)), after(800), 440),
        (replace(LIQUIDATED, recovery=D(40)), FAILED, 0),
    ],
)
def test_a_claim_keeps_its_value_of_that_day_and_is_then_written_down(kind, bank, day, value):
    own = owed_by(bank, *CLAIMS[kind])
    assert struck(own, day).nav == value
    assert struck(close_books(own, after(350), RULES), day) == struck(own, day)


def test_the_line_says_what_is_owed_and_why():
    (line,) = struck(owed_by(replace(BANKRUPT, recovery=D(40)), MONEY, DEPOSIT), OVERDUE).lines
    assert (line.owed, line.due, line.impaired) == (1100, FAILED, True)
    assert [note.code for note in line.notes[-2:]] == ["debtor_failed", "expected_recovery"]


def test_the_first_edition_lets_the_deposit_earn():
    assert struck(replace(owed_by(BANKRUPT, MONEY, DEPOSIT), edition=Edition.FIRST), year(2)).nav == 1210


@pytest.mark.parametrize(
    ("bank", "facts", "value"),
    [
        (BANKRUPT, {}, 400),
        (LIQUIDATED, {}, 400),
        (BANKRUPT, {"prices": {"SHARE": 600}}, 1100),
        (BANKRUPT, {"prices": {"SHARE": None}}, None),
        (BANKRUPT, {"prices": {"SHARE": 5}, "collateral": replace(SHARE, currency="USD")}, 800),
        (BANKRUPT, {"prices": {"SHARE": 20}, "collateral": replace(SHARE, splits=(Split(after(9), D(10)),))}, 400),
        (replace(BANKRUPT, recovery=D(10)), {}, 470),
        (UNLICENSED, {"prices": {"SHARE": None}}, 1100),
    ],
)
def test_money_lent_in_a_repo_keeps_its_collateral_up_to_its_amount(bank, facts, value):
    assert struck(owed_by(bank, MONEY, REPO, **facts), FAILED).nav == value


def test_what_the_fund_owes_to_a_failed_party_goes_on():
    borrowed = op("repo_borrow", 1000, counterparty="BANK", rate="10.5", due=year(2))
    assert struck(owed_by(BANKRUPT, borrowed, op("fee", 5, counterparty="BANK")), year(2)).liabilities == 1215


def test_interest_stops_falling_due_and_what_comes_later_lessens_the_deposit():
    yearly = DEPOSIT._replace(rate=D(10), due=year(3), interest_months=12)
    bank = replace(BANKRUPT, recovery=D(50))
    found = struck(owed_by(bank, MONEY, yearly), year(2)).lines
    assert [(line.item, line.owed) for line in found] == [("deposit", D("999.94")), ("interest", 100)]
    assert [line.owed for line in found] == [line.value for line in struck(books(MONEY, yearly), FAILED).lines]

    found = struck(owed_by(bank, MONEY, yearly, op("deposit_interest", 160, year(2), deposit="D")), year(2)).lines
    assert [(line.item, line.value) for line in found] == [("bank_cash", 160), ("deposit", D("469.97"))]


def test_a_deposit_at_fair_value_falls_due_at_that_value():
    own = owed_by(UNLICENSED, MONEY, DEPOSIT._replace(measure="fair_value"))
    assert struck(replace(own, frozen_deposits=(FrozenValue("D", D(1090)),)), LAST_OF_GRACE).nav == 1090


@pytest.mark.parametrize("kind", CLAIMS)
def test_the_write_down_is_explained_as_impairment(kind):
    own = owed_by(replace(UNLICENSED, recovery=D(40)), *CLAIMS[kind])
    before, later = (NavEvidence(RULES, market(day), own, struck(own, day)) for day in (LAST_OF_GRACE, OVERDUE))
    parts = movement(before, later, own.operations).parts
    assert [(part.reason, part.amount) for part in parts] == [(MovementReason.IMPAIRMENT, -660)]
