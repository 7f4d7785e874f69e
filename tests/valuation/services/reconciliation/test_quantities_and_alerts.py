"""A statement of quantities, lines that name less than ours, and alerts that end with their differences."""

import pytest

from approvals.models import Alert
from core.admin import admin_url
from core.importers import Source
from core.validation.errors import Refused
from tests.api import Api
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, invest, load_fund, operate
from valuation.importers.reconciliation.uploads import receive
from valuation.models import Portfolio, Reconciliation
from valuation.selectors.reconciliation.comparison import compare
from valuation.services.nav import navs, operations

pytestmark = pytest.mark.django_db

COUNTED = """Выписка по счёту депо
Ценная бумага;Раздел;Остаток
BOND;Торговый;60
BOND;Основной;40
SHARE;Торговый;1000
Итого;;1100
"""
VALUED = "item,security,value\ncash,,695375\nbond,BOND,100050\nshare,SHARE,200000\ncoupon,,5000\n"
REPO = {"security": "BOND", "quantity": 30, "due": "2024-03-21", "rate": 15}


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")


@pytest.fixture
def strike(accountant):
    return lambda: navs.strike_day(DAY, accountant, [Portfolio.objects.get(code="NORTH")])


@pytest.fixture
def send(accountant, strike):
    def sent(text):
        strike()
        file = Source.of_bytes("theirs.csv", text.encode())
        return receive(Portfolio.objects.get(code="NORTH"), DAY, "depository", file, accountant)[0]

    return sent


def now(reconciliation):
    return compare(Reconciliation.objects.for_lists().get(pk=reconciliation.pk))


def test_quantities_agree_without_a_word_on_nav_and_replace_no_statement_of_values(send, client, accountant):
    valued, counted = send(VALUED), send(COUNTED)
    assert [(now(each).state, now(each).gap) for each in (valued, counted)] == [("agreed", 0), ("counted", None)]
    client.force_login(accountant)
    page = client.get(admin_url(counted)).text
    assert "NAV are not compared" in page
    assert "1,000,425" not in page


def test_only_the_miscounted_holdings_differ(send, accountant):
    operate("NORTH", DAY, "repo_borrow", 27_000, **REPO)
    sent = send("security,quantity\nBOND,70\nSHARE,990\nSTRAY,5\n")
    found = Api(accountant).get(f"reconciliations/{sent.pk}")
    assert (found["value"], found["gap"], found["unsettled"]) == (None, None, 3)
    told = [(each["theirs"]["security"], *each["causes"], each["effect"]) for each in found["differences"]]
    assert told == [("BOND", "repo", None), ("SHARE", "quantity", None), ("STRAY", "only_theirs", None)]


@pytest.mark.parametrize(
    "text", ["security,quantity\nBOND,\n", "item,security,quantity\ncash,,5\n", "security,quantity,price\nBOND,1,99\n"]
)
def test_a_statement_with_neither_values_nor_plain_quantities_is_refused(send, text):
    with pytest.raises(Refused):
        send(text)


def test_a_repo_with_no_collateral_named_is_one_line(send):
    operate("NORTH", DAY, "repo_borrow", 27_000, **REPO)
    theirs = VALUED.replace("695375", "722375") + "repo_borrowed,,"
    assert now(send(theirs + "27000\n")).state == "agreed"
    assert [each.difference.effect for each in now(send(theirs + "27010\n")).points] == [-10]


def test_one_line_may_be_the_total_of_several(send):
    for amount in (100, 200):
        operate("NORTH", DAY, "claim", amount, security="SHARE")
    assert now(send(VALUED + "other_claim,,300\n")).state == "agreed"


def test_an_alert_closes_when_its_difference_goes_and_opens_if_it_returns(send, strike, accountant):
    send(VALUED + "fee,,300\n")
    (alert,) = Alert.objects.open()
    fee = operate("NORTH", DAY, "fee", 300)
    strike()
    assert not Alert.objects.open()
    operations.delete(fee, accountant, "A slip")
    strike()
    assert list(Alert.objects.open()) == [alert]
    send(VALUED)
    assert not Alert.objects.open()


def test_a_bonds_price_may_be_in_percent_of_its_face(send):
    lines = "cash;;;;695375\nbond;BOND;100;99,5;99550\nshare;SHARE;1000;200;200000\ncoupon;;;;5000\n"
    sent = send(f"item;security;quantity;Цена, %;value\n{lines}")
    assert {each.security: each.price for each in sent.entries if each.price} == {"BOND": 995, "SHARE": 200}
