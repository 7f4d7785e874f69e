"""What the rest of the books make unlikely about an operation or a judgement."""

from datetime import date

import pytest

from approvals import services as workflow
from core.admin import admin_url
from market.models import Security
from tests.api import Api
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from valuation.models import Appraisal, Operation
from valuation.presentation.nav.operation_warnings import warnings_of
from valuation.workflows.fair_value.judgements import appraisals

pytestmark = pytest.mark.django_db

REPO = {"security": "SHARE", "quantity": 700, "due": "2024-03-21", "paid": "2024-03-21", "rate": 15}
WHY = {"change_reason": "A slip"}


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")


def warned(operation):
    return " ".join(each.message for each in warnings_of([operation]))


def sell(day, quantity, portfolio="NORTH", **more):
    return operate(portfolio, day, "sell", 200 * quantity, security="SHARE", quantity=quantity, **more)


@pytest.fixture
def purchase():
    sell(DAY, 900)
    return Operation.objects.get(type="buy", security__code="SHARE")


@pytest.mark.parametrize(("day", "quantity", "lacking"), [(NEXT, 300, 0), (NEXT, 400, 100), ("2024-03-21", 400, 0)])
def test_selling_what_is_out_on_repo(day, quantity, lacking):
    repo = operate("NORTH", DAY, "repo_borrow", 130_000, **REPO)
    expected = f"At the end of 15 Mar 2024, more SHARE is out on repo than is held, by {lacking}." if lacking else ""
    assert warned(sell(day, quantity)) == warned(repo) == expected


def test_deleting_the_purchase_under_a_sale_waits_for_a_tick(purchase, client, accountant):
    client.force_login(accountant)
    url = admin_url(purchase, "delete")
    (warning,) = client.post(url, WHY).wsgi_request.warnings
    assert "900" in warning
    assert Operation.objects.filter(pk=purchase.pk).exists()
    client.post(url, WHY | {"warning_seen": warning})
    assert not Operation.objects.filter(pk=purchase.pk).exists()


@pytest.mark.parametrize(
    "act",
    [
        lambda api, path: api.delete(path, 200, warnings="true", **WHY),
        lambda api, path: api.post(f"{path}/reverse", **WHY),
        lambda api, path: api.post(f"{path}/replace", quantity="800", **WHY),
        lambda api, path: api.patch(path, quantity="800", **WHY),
        lambda api, path: api.patch(path, date=str(NEXT), **WHY),
        lambda api, path: api.patch(path, portfolio="SOUTH", **WHY),
    ],
)
def test_the_api_warns_when_a_purchase_no_longer_covers_a_sale(purchase, accountant, act):
    warnings = act(Api(accountant), f"operations/{purchase.pk}")["warnings"]
    assert any("14 Mar 2024" in each and "SHARE" in each for each in warnings)


def test_a_deletion_answers_204_unless_its_warnings_are_asked_for(purchase, accountant):
    assert Api(accountant).delete(f"operations/{purchase.pk}", 204, **WHY) is None


def test_a_file_warns_when_it_reduces_the_purchase_under_a_sale(purchase):
    row = f"id,portfolio,date,type,amount,quantity\n{purchase.reference},NORTH,{FIRST},buy,160000,800"
    assert any("14 Mar 2024" in each.message for each in load_texts(operations=row).warnings)


def test_income_on_a_security_that_was_never_held():
    assert "has not held BOND" in warned(operate("SOUTH", DAY, "income", 50, security="BOND"))
    assert not warned(operate("NORTH", DAY, "income", 5000, security="BOND"))


def test_opening_balances_count_as_held():
    load_texts(
        opening_balances=f"""
            id,portfolio,date,item,amount,security,quantity,opened,due,rate
            A,SOUTH,{FIRST},security,1000,BOND,1,,,
            B,SOUTH,{FIRST},security,2000,SHARE,10,,,
            C,SOUTH,{FIRST},repo_borrow,900,SHARE,5,2024-02-20,2024-03-20,15
        """
    ).raise_faults()
    assert not warned(operate("SOUTH", DAY, "income", 50, security="BOND"))
    assert not warned(sell(DAY, 5, "SOUTH"))
    assert "out on repo than is held, by 1." in warned(sell(NEXT, 1, "SOUTH"))


@pytest.mark.parametrize("kind", ["deposit", "repo_lend", "repo_borrow"])
def test_a_loan_past_its_date(kind):
    assert "fell due on 21 Mar 2024" in warned(operate("NORTH", DAY, kind, 100, due="2024-03-21", rate=15))
    assert not warned(operate("NORTH", DAY, kind, 100, due="2024-03-21", paid="2024-03-21", rate=15))


def test_accrued_interest_of_one_bond_given_for_the_whole_trade():
    terms = {"security": "BOND", "quantity": 10, "price": 100}
    assert "has 5.00 of accrued" in warned(operate("NORTH", DAY, "buy", "", accrued="0.5", **terms))
    assert not warned(operate("NORTH", DAY, "buy", "", accrued="5", **terms))


def test_a_trade_typed_as_one_and_reported_in_parts():
    typed = sell(DAY, 100, id="HAND")
    first, _second = sell(NEXT, 60, trade_number=1), sell(NEXT, 40, trade_number=2)
    assert "same trade as HAND" in warned(first)
    assert f"same trade as {first.reference}" in warned(typed)


@pytest.mark.parametrize(("value", "is_doubted"), [("98.5", True), ("985", False)])
def test_a_bonds_value_in_percent_is_shown_to_its_approver(value, is_doubted, analyst, approver, client):
    stated = {"date": "2023-10-02", "value": value, "qualified": True, "under_ifrs13": True, "net_of_taxes": True}
    answer = Api(analyst).post("appraisals", security="BOND", **stated)
    record = Appraisal.objects.get(security=Security.objects.get(code="BOND"), date=date(2023, 10, 2))
    workflow.submit(record.proposal, analyst)
    client.force_login(approver)
    shown = [str(answer.get("warnings")), client.get(admin_url(record)).text]
    assert ["write 985" in each for each in shown] == [is_doubted] * 2
    assert bool(appraisals.with_warnings([record.proposal])) == is_doubted


def test_what_a_conversion_brings_counts_as_held():
    load_texts(
        securities="code,name,issuer,type\nHEIR,Мельница,MILL,ordinary",
        events=f"type,security,date,value,successor\nconversion,SHARE,{DAY},2,HEIR",
    ).raise_faults()
    assert not warned(operate("NORTH", NEXT, "income", 10, security="HEIR"))
    assert not warned(operate("NORTH", NEXT, "sell", 100, security="HEIR", quantity=2000))
    assert "SHARE" in warned(sell(NEXT, 1))


@pytest.mark.parametrize(("paid", "amount", "is_early"), [(DAY, 800, True), (NEXT, 800, False), (DAY, 70, False)])
def test_money_for_a_buy_back_that_is_dated_before_the_shares_go(paid, amount, is_early):
    money = operate("NORTH", paid, "income", amount, security="SHARE")
    buy_back = operate("NORTH", NEXT, "redemption", 800, security="SHARE", quantity=4)
    assert ["count twice" in warned(each) for each in (money, buy_back)] == [is_early] * 2
