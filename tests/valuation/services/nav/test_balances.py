"""A portfolio starts from its opening balances, whichever door they and its operations come by."""

import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, transaction

from core.validation.errors import NotAllowed, Refused
from market.models import CashFlow
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.flow import decide
from tests.valuation.fund import COUPON, DAY, FIRST, LAST, NEXT, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.engine.nav.enums import Item
from valuation.models import OpeningBalance, Operation, Portfolio, StoredOpening
from valuation.presentation.nav.statement import StatementReport
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.nav.calculation import is_outdated
from valuation.selectors.nav.schedule import work_between
from valuation.services.nav import balances, operations
from valuation.services.nav.navs import strike_day

pytestmark = pytest.mark.django_db

HEADER = "id,portfolio,date,item,amount,security,quantity,counterparty,opened,due,paid,rate"
ROWS = {
    "CASH": "cash,500000,,,,,,,",
    "BONDS": "security,104625,BOND,100,,,,,",
    "COUPON": f"coupon,5000,BOND,,,,{COUPON},,",
    "DEPOSIT": "deposit,100000,,,BANK,2024-03-01,2024-04-01,,12",
    "FEE": "fee,700,,,,,,,",
}


def table(day=DAY, **changed):
    return "\n".join([HEADER, *(f"{name},OWN,{day},{row}" for name, row in (ROWS | changed).items())])


def faults(**texts):
    return [(fault.column, fault.message) for fault in load_texts(**texts).faults]


def named(reference):
    return OpeningBalance.objects.effective().get(reference=reference)


@once_for_the_module
def own():
    return load_fund()["OWN"]


@pytest.fixture
def approved(own, accountant, approver):
    load(opening_balances=table())
    decide(navs := strike_day(DAY, accountant, [own]), accountant, approver)
    return navs[0]


def test_the_first_nav_is_the_balances_and_the_next_shows_no_money_in(own, accountant):
    load(opening_balances=table())
    operate("OWN", NEXT, "income", 5000, security="BOND")
    first, second = (strike_day(day, accountant, [own])[0] for day in (DAY, NEXT))
    assert first.value == Decimal("704774.98")
    assert Item.COUPON not in {line.item for line in second.evidence.result.lines}
    assert {cause.reason: cause.amount for cause in StatementReport(second).causes if cause.amount} == {
        "income": second.value - first.value
    }


def test_a_coupon_that_was_already_due_impairs_its_issuer_from_its_own_date(own):
    load(opening_balances=table())
    days = (date(2024, 3, 26), date(2024, 3, 27))
    assert [struck("OWN", day).books.parties["MILL"].impaired for day in days] == [False, True]
    bond = named("BONDS").security
    assert Pricing(days[1], [bond]).spells[bond.issuer_id]


def test_no_operation_is_dated_on_or_before_the_balances_whichever_comes_first(own, accountant):
    load(opening_balances=table())
    assert faults(operations=f"id,portfolio,date,type,amount\n1,OWN,{DAY},contribution,1")[0][0] == "date"
    with pytest.raises(Refused, match="must come later"):
        operations.enter(Operation(portfolio=own, reference="1", date=DAY, type="fee", amount=1), accountant)
    operate("OWN", NEXT, "contribution", 1, id="IN")
    assert "Operation IN is dated" in faults(opening_balances=table(NEXT))[0][1]
    assert named("CASH").date == DAY


def test_a_portfolio_has_one_date_which_a_whole_file_may_change(own, accountant):
    load(opening_balances=table())
    assert "one date" in faults(opening_balances=f"{HEADER}\nMORE,OWN,{NEXT},cash,1,,,,,,,")[0][1]
    with pytest.raises(Refused, match="one date"):
        balances.amend(named("CASH"), accountant, {"date": NEXT}, "Later")
    load(opening_balances=table(NEXT))
    assert {each.date for each in OpeningBalance.objects.all()} == {NEXT}


def test_there_is_no_nav_before_the_balances(own, accountant):
    load(opening_balances=table())
    assert work_between(COUPON, NEXT, [own]) == {own.pk: [DAY, NEXT]}
    with pytest.raises(Refused, match="no NAV before"):
        strike_day(COUPON, accountant, [own])
    with pytest.raises(CommandError, match="no NAV before"):
        call_command("nav", "OWN", date=COUPON)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("security,1,BOND,,,,,,", "quantity"),
        (f"coupon,1,SHARE,,,,{COUPON},,", "item"),
        (f"coupon,1,BOND,,,,{LAST},,", "due"),
        (f"coupon,1,BOND,,,,{COUPON},{LAST},", "paid"),
        (f"entitlement,0,BOND,5,,,{LAST},,", "due"),
        (f"deposit,1,,,BANK,,{LAST},,5", "opened"),
        (f"deposit,1,,,BANK,{FIRST},{FIRST},,5", "due"),
        (f"deposit,1,,,BANK,{FIRST},{LAST},{DAY},5", "paid"),
        (f"debt,1,,,,,,{DAY},", "paid"),
        ("debt,-1,,,,,,,", "amount"),
        ("cash,1,,,,,,,5", "rate"),
        ("sale,1,,,,,,,", "security"),
    ],
)
def test_a_row_that_contradicts_itself_is_refused_with_its_file(own, row, column):
    assert [name for name, _message in faults(opening_balances=table(BAD=row))] == [column]
    assert not OpeningBalance.objects.exists()


def test_doubtful_rows_load_with_a_warning(own):
    odd = {"TWICE": ROWS["CASH"], "AT": "cash,1,,,BANK,,,,", "ODD": f"coupon,1,BOND,,,,{FIRST},,"}
    report = load_texts(opening_balances=table(**odd))
    assert report.saved
    assert sorted(each.column for each in report.warnings) == ["amount", "counterparty", "due"]


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        (f"dividend,1000,SHARE,,,,{COUPON},,", ["amount"]),
        (f"dividend,400,SHARE,40,,,{COUPON},,", ["amount"]),
        (f"dividend,870,SHARE,,,,{COUPON},,", []),
        (f"claim,870,SHARE,,,,{COUPON},,", ["item"]),
        (f"claim,500,BOND,,,,{COUPON},,", ["item"]),
        (f"claim,500,BOND,,,,{FIRST},,", []),
    ],
)
def test_income_that_its_money_would_not_settle_draws_a_warning(own, row, columns):
    load(events=f"type,security,date,value,withheld\ndividend,SHARE,{COUPON},10,13")
    report = load_texts(opening_balances=table(SHARES="security,1,SHARE,100,,,,,", OWED=row))
    assert report.saved
    assert [each.column for each in report.warnings] == columns


def test_a_seller_after_the_record_date_is_told_how_to_list_the_coupon(own):
    CashFlow.objects.filter(date=COUPON).update(record_date=FIRST)
    owed = f"{HEADER}\n1,OWN,{FIRST},coupon,500,BOND,,,,{COUPON},,"
    assert "entitlement" in faults(opening_balances=owed)[0][1]


def test_what_was_brought_in_may_be_sold_and_spent_without_a_warning(own):
    load(opening_balances=table())
    header = "id,portfolio,date,type,amount,security,quantity,paid"
    assert not load_texts(operations=f"{header}\n1,OWN,{NEXT},sell,100000,BOND,100,{NEXT}").warnings
    assert not load_texts(operations=f"{header}\n2,OWN,{NEXT},withdrawal,600000,,,").warnings
    assert load_texts(operations=f"{header}\n3,OWN,{NEXT},withdrawal,1,,,").warnings


def test_an_open_item_and_an_operation_never_share_a_reference(own):
    load(opening_balances=table())
    assert faults(operations=f"id,portfolio,date,type,amount\nFEE,OWN,{NEXT},fee,1")[0][0] == "id"


def test_a_prepayment_gives_way_to_its_operation_for_good(own, accountant):
    load(opening_balances=f"{HEADER}\nP,OWN,2024-02-28,prepayment,400,,,,,,,")
    assert faults(operations=f"id,portfolio,date,type,amount,paid\nP,OWN,{DAY},fee,399,{FIRST}")[0][0] == "id"
    operate("OWN", DAY, "fee", 400, id="P", paid=FIRST)
    values = [strike_day(day, accountant, [own])[0].value for day in (COUPON, DAY, date(2024, 4, 1), LAST)]
    assert values == [400, 0, 0, 0]


def test_interest_may_be_received_on_a_deposit_that_then_has_to_stay(own, accountant):
    header = "id,portfolio,date,item,amount,opened,due,rate,interest_months,deposit"
    deposit = f"{header}\nD,OWN,{DAY},deposit,366000,2024-01-20,2024-12-20,10,1,"
    assert "only 3,100.00" in faults(opening_balances=f"{deposit}\nI,OWN,{DAY},deposit_interest,3101,,,,,D")[0][1]
    load(opening_balances=deposit)
    operate("OWN", date(2024, 3, 20), "deposit_interest", 2900, deposit="D")
    result = struck("OWN", LAST).result
    assert ([line.item for line in result.lines], result.problems) == ([Item.BANK_CASH, Item.DEPOSIT], ())
    with pytest.raises(Refused, match="must stay"):
        balances.delete(named("D"), accountant, "Wrong")


def test_a_cached_month_end_follows_a_change_of_the_balances(own, accountant):
    load(opening_balances=table())
    operate("OWN", NEXT, "income", 5000, security="BOND")
    before = strike_day(LAST, accountant, [own])[0].value
    assert StoredOpening.objects.exists()
    assert struck("OWN", LAST).result.nav == before
    balances.amend(named("CASH"), accountant, {"amount": Decimal(500001)}, "Recounted")
    assert struck("OWN", LAST).result.nav == before + 1


def test_approval_seals_the_balances_against_every_door(approved, accountant):
    assert "reverse and replace" in faults(opening_balances=table(CASH="cash,1,,,,,,,"))[0][1]
    assert "with a reason" in faults(opening_balances=table(MORE="cash,1,,,,,,,"))[0][1]
    with pytest.raises(Refused, match="reverse and replace"):
        balances.delete(named("CASH"), accountant, "Wrong")
    with pytest.raises(DatabaseError, match="approved NAV"), transaction.atomic():
        OpeningBalance.objects.filter(reference="CASH").update(amount=1)
    assert load_texts(opening_balances=table()).faults == []


def test_a_sealed_deposit_and_debt_are_still_marked_as_paid(approved, accountant):
    balances.record_payment(named("DEPOSIT"), accountant, date(2024, 4, 1))
    assert not is_outdated(approved)
    with pytest.raises(Refused):
        balances.record_payment(named("FEE"), accountant, DAY)
    load(opening_balances=f"id,portfolio,date,item,amount,paid\nFEE,OWN,{DAY},fee,700,{NEXT}")
    (cash,) = (line for line in struck("OWN", LAST).result.lines if line.item == Item.BANK_CASH)
    assert cash.value == 500000 - 700 + Decimal("101016.39")


def test_a_sealed_balance_is_corrected_by_replacing_it_which_outdates_the_nav(approved, accountant):
    balances.replace(named("CASH"), accountant, {"amount": Decimal(400000)}, "The bank's statement says so")
    assert is_outdated(approved)
    assert struck("OWN").result.nav == approved.value - 100000


def test_whoever_entered_the_balances_cannot_approve_the_first_nav(own, accountant, approver):
    stated = OpeningBalance(portfolio=own, reference="1", date=DAY, item="cash", amount=1)
    stated.save_by(approver, "Typed in")
    with pytest.raises(NotAllowed):
        decide(strike_day(DAY, accountant, [own]), accountant, approver)


def test_a_closing_position_loads_again_and_gives_the_same_later_navs(own, accountant):
    invest("OWN")
    operate("OWN", FIRST, "buy", 52_000, security="BOND", quantity=50, paid=FIRST, measure="amortised_cost")
    operate("OWN", FIRST, "deposit", 100_000, counterparty="BANK", due=LAST, rate=12, interest_months=1)
    operate("OWN", COUPON, "sell", 21_000, security="BOND", quantity=20, measure="amortised_cost", due=LAST)
    operate("OWN", COUPON, "transfer", 900, to_account="BROKER")
    operate("OWN", NEXT, "fee", 300, paid=COUPON)
    strike_day(DAY, accountant, [own])
    call_command("closing_balances", "OWN", date=DAY, stdout=(written := io.StringIO()))
    report = load_texts(opening_balances=written.getvalue().replace(",OWN,", ",NORTH,"))
    assert (report.faults, report.warnings) == ([], [])
    operate("NORTH", NEXT, "fee", 300, paid=COUPON, id=Operation.objects.get(type="fee").reference)
    assert Portfolio.objects.get(code="NORTH").opening_balances.count() == 9
    for day in (DAY, NEXT, LAST):
        assert set(map(repr, struck("NORTH", day).result.lines)) == set(map(repr, struck("OWN", day).result.lines))
