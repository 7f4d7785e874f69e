"""A NAV's cash against the banks' balances, and what would put it out."""

import pytest

from approvals import services as workflow
from approvals.selectors.proposal_types import ids_with_warnings, type_of
from core.validation.warnings import warnings_about
from market.models import Entity
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.bank import MAIN, SECOND, Paid, post, upload
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund
from valuation.models import BankAccount, Portfolio
from valuation.selectors.bank.review import Review
from valuation.services.nav.navs import strike_day
from valuation.services.nav.terms import change_terms

pytestmark = pytest.mark.django_db

CASH = 695_375


@once_for_the_module
def two_numbers():
    portfolio = load_fund()["NORTH"]
    invest("NORTH")
    for number in (MAIN, SECOND):
        BankAccount.objects.create(number=number, portfolio=portfolio)


def north():
    return Portfolio.objects.get(code="NORTH")


def warnings_of(nav):
    nav.proposal.refresh_from_db()
    said = type_of(nav.proposal).warnings(nav.proposal)
    assert bool(said) == bool(ids_with_warnings([nav.proposal]))
    return " ".join(said)


def test_a_nav_warns_while_the_bank_has_another_balance_for_its_day(accountant):
    (nav,) = strike_day(DAY, accountant, [north()])
    assert not warnings_of(nav)
    statement = upload(accountant, DAY, NEXT, CASH, Paid(DAY, -9), Paid(NEXT, 50))
    assert "695,375.00 RUB" in warnings_of(nav)
    post(statement, accountant, "enter:tax", "skip")
    (nav,) = strike_day(DAY, accountant, [north()])
    assert not warnings_of(nav)
    workflow.submit(nav.proposal, accountant)
    upload(accountant, DAY, DAY, 4, number=SECOND)
    assert "gives 695,370.00" in warnings_of(nav)


def test_the_last_balance_at_the_bank_that_the_account_has_left_is_not_added_to_the_new_one(accountant):
    change_terms(north(), None, {"bank": Entity.objects.get(code="BANK")}, None, "Named")
    upload(accountant, FIRST, FIRST, CASH)
    change_terms(north(), DAY, {"bank": Entity.objects.create(code="NEVA", name="Нева", kind="bank")}, None, "Moved")
    assert Review(upload(accountant, DAY, DAY, CASH, number=SECOND)).difference == 0


def test_an_operation_loaded_after_its_payment_was_posted_draws_a_warning(accountant):
    twins = post(upload(accountant, DAY, DAY, CASH, *[Paid(DAY, 55)] * 2), accountant, *["enter:contribution"] * 2)
    assert not warnings_about(twins)
    rows = f"id,portfolio,date,type,amount\nA,NORTH,{NEXT},contribution,55\nB,NORTH,{FIRST},contribution,55\n"
    assert [(each.row, "BANK-" in each.message) for each in load_texts(operations=rows).warnings] == [(2, True)]
