"""Corporate actions from a file to every portfolio's NAV, and the page of what is coming."""

from datetime import date
from decimal import Decimal

import pytest

from core.web.links import admin_url
from market.models import Event, Security
from tests.api import Api
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, work_off
from tests.valuation.fund import DAY, FIRST, LAST, NEXT, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.models import Employee, Nav, NavDiscrepancy, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav import corrections, schedule

CONVERSION = f"type,security,date,value,successor,cash_in_lieu\nconversion,SHARE,{NEXT},1/3,HEIR,600\n"
CALL = f"type,security,date,value\ncall,BOND,{NEXT},101\n"


pytestmark = pytest.mark.django_db


@once_for_the_module
def fund():
    load_fund()
    load(securities="code,name,issuer,type\nHEIR,Наследница,MILL,ordinary\n")
    for code in ("NORTH", "SOUTH"):
        invest(code)
        operate(code, date(2024, 3, 12), "income", 5000, security="BOND")


def under(security, portfolio="NORTH", day=NEXT):
    lines = (each for each in struck(portfolio, day).result.lines if each.security == security)
    return [(each.item, each.quantity, each.stop.code if each.stop else each.value) for each in lines]


def test_one_conversion_changes_every_portfolio_and_lends_the_old_price():
    load(events=CONVERSION)
    for code in ("NORTH", "SOUTH"):
        assert under("SHARE", code) == []
        (holding, fraction) = under("HEIR", code)
        assert (holding, fraction[::2]) == (("security", 333, 199_800), ("redemption", 200))
    assert under("SHARE", day=DAY) == [("security", 1000, 200_000)]


def test_what_a_conversion_brought_can_be_sold_without_a_warning():
    load(events=CONVERSION)
    sale = "id,portfolio,date,type,amount,security,quantity\nS,NORTH,{},sell,199800,HEIR,{}\n"
    assert not load_texts(operations=sale.format(LAST, 333)).warnings
    assert load_texts(operations=sale.format(LAST, 334)).warnings


def test_an_unpaid_fraction_is_seen_when_one_security_is_valued_alone():
    load(events=CONVERSION)
    bond = Security.objects.filter(code="BOND").select_related("issuer")
    assert Pricing(LAST, only=bond).spells[bond[0].issuer_id] == Pricing(LAST).spells[bond[0].issuer_id] != []


def test_a_call_ends_the_holding_from_its_day_and_its_proceeds_count_once():
    operate("NORTH", NEXT, "income", 101_075, security="BOND")
    assert under("BOND") == [("security", 100, "unrecorded_redemption")]
    load(events=CALL)
    assert under("BOND") == []
    assert under("BOND", "SOUTH") == [("coupon", 100, 75), ("principal", 100, 101_000)]
    assert struck("NORTH", NEXT).result.nav == struck("SOUTH", NEXT).result.nav
    assert under("BOND", day=DAY) == [("security", 100, 100_050)]


def test_a_put_is_one_portfolios_own():
    operate("NORTH", NEXT, "выкуп", 40_030, security="BOND", quantity=40)
    assert under("BOND") == [("security", 60, 60_045), ("redemption", 40, 40_030)]
    assert under("BOND", "SOUTH") == [("security", 100, 100_075)]


@pytest.mark.sweep
@pytest.mark.parametrize("event", [CONVERSION, CALL])
def test_an_event_of_a_closed_month_entered_after_approval_is_a_late_correction(event, accountant, approver):
    schedule.start_day(LAST, accountant)
    work_off()
    decide(Nav.objects.all(), accountant, approver)
    load(events=event)
    corrections.start_check(accountant)
    work_off()
    assert {each.nav.portfolio.code for each in NavDiscrepancy.objects.all()} == {"NORTH", "SOUTH"}


@pytest.mark.parametrize(
    "row",
    [
        f"call,SHARE,{NEXT},100,",
        f"call,BOND,{NEXT},1015,",
        f"call,BOND,{NEXT},,",
        f"conversion,BOND,{NEXT},2,",
        f"conversion,BOND,{NEXT},2,BOND",
        f"conversion,BOND,{LAST},2,SHARE",
        f"conversion,HEIR,{DAY},2,BOND",
        f"conversion,SHARE,{LAST},2,BOND",
        f"split,BOND,{NEXT},2,HEIR",
    ],
)
def test_an_impossible_event_is_refused(row):
    load(events=CONVERSION)
    assert not load_texts(events=f"type,security,date,value,successor\n{row}\n").saved
    assert Event.objects.count() == 1


def coming(user, **query):
    found = Api(user).get("navs/upcoming", **{"date": str(FIRST), "last": "2024-12-31"} | query)["portfolios"]
    return {each["portfolio"]: each for each in found}


def test_what_is_coming_has_each_sum_and_leaves_offers_out_of_the_total(accountant):
    load(
        cashflows="security,date,offer\nBOND,2024-06-03,put\n",
        events="type,security,date,value,withheld\nsplit,SHARE,2024-04-01,1/3,\ndividend,SHARE,2024-05-06,30,10\n",
    )
    north = coming(accountant)["NORTH"]
    assert [(each["date"], each["kind"], each["amount"]) for each in north["events"]] == [
        ("2024-03-12", "coupon", "5000"),
        ("2024-04-01", "split", None),
        ("2024-05-06", "dividend", "9000"),
        ("2024-06-03", "offer", "100000"),
        ("2024-09-28", "coupon", "5000"),
        ("2024-09-28", "maturity", "100000"),
    ]
    assert (north["totals"], north["is_complete"]) == ({"RUB": "119000"}, True)


def test_an_announced_call_takes_the_place_of_the_later_payments(accountant):
    load(events=CALL)
    assert Decimal(coming(accountant)["NORTH"]["totals"]["RUB"]) == 5000 + 75 + 101_000


def test_a_coupon_that_is_not_announced_has_no_sum(accountant):
    load(cashflows="security,date,coupon\nBOND,2024-09-28,\n")
    north = coming(accountant)["NORTH"]
    assert (north["events"][1]["amount"], north["is_complete"]) == (None, False)


def test_a_manager_sees_and_downloads_only_what_comes_for_its_own_portfolios(client, manager):
    Employee.objects.update_or_create(user=manager, defaults={"manager": Portfolio.objects.get(code="NORTH").manager})
    assert list(coming(manager)) == ["NORTH"]
    client.force_login(manager)
    page = admin_url(Portfolio, "upcoming", date=FIRST, last=LAST)
    assert "Север" in client.get(page).text
    assert "Юг" not in client.get(page).text
    _header, row = client.get(f"{page}&format=csv").content.decode("utf-8-sig").splitlines()
    assert row.startswith("NORTH,")
    assert ",5000.00,RUB," in row


def test_a_period_that_ends_before_it_starts_is_refused(client, accountant):
    Api(accountant).get("navs/upcoming", 409, date=str(LAST), last=str(FIRST))
    client.force_login(accountant)
    assert "must end after" in client.get(admin_url(Portfolio, "upcoming", date=LAST, last=FIRST)).text
