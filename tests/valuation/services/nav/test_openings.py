"""A stored opening saves time, and never changes a figure."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from core.engine import documents
from market.models import CashFlow, Entity, Event, Security
from tests.shared import once_for_the_module
from tests.valuation.fund import COUPON, FIRST, LAST, NEXT, amend_rules, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.models import Operation, Portfolio, StoredOpening
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.ledgers.fingerprints import fingerprints_of
from valuation.services.nav.navs import store_openings, strike_day

pytestmark = pytest.mark.django_db

APRIL = date(2024, 4, 1)


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")
    operate("NORTH", FIRST, "transfer", 70, to_account="BROKER")
    operate("NORTH", NEXT, "fee", 30, id="FEE")


@pytest.fixture
def north():
    return Portfolio.objects.get(code="NORTH")


def is_stored(portfolio, day=LAST):
    return portfolio.pk not in Pricing(day).ledgers.unstored


def assert_as_from_the_beginning():
    from_stored = documents.dumps(struck("NORTH", LAST))
    StoredOpening.objects.all().delete()
    assert from_stored == documents.dumps(struck("NORTH", LAST))


def test_evidence_holds_the_opening_and_only_what_is_open_or_later(north):
    operate("NORTH", APRIL, "contribution", 1, id="NEW")
    books = struck("NORTH", LAST).books
    assert (books.opening.date, [each.id for each in books.operations]) == (date(2024, 3, 31), ["FEE", "NEW"])
    assert not StoredOpening.objects.exists()


def test_striking_stores_an_opening_and_the_next_month_starts_from_it(north):
    for day in (NEXT, LAST):
        strike_day(day, None, [north])
    assert is_stored(north, NEXT)
    assert is_stored(north)
    assert_as_from_the_beginning()


def test_later_facts_leave_an_opening_standing(north):
    store_openings([north], Pricing(LAST))
    Operation.objects.filter(reference="FEE").update(paid=APRIL)
    operate("NORTH", APRIL, "income", 5000, security="BOND")
    CashFlow.objects.filter(date__gt=COUPON).update(coupon=60)
    load(events=f"type,security,date,value\ndividend,SHARE,{APRIL},2\n")
    assert is_stored(north)
    assert_as_from_the_beginning()


def test_any_change_to_earlier_facts_sets_an_opening_aside(north):
    own = Operation.objects.filter
    changes = [
        lambda: own(type="contribution").update(amount=2_000_000),
        lambda: own(reference="FEE").update(paid=NEXT),
        lambda: own(reference="FEE").update(date=APRIL),
        lambda: own(reference="FEE").update(reversed_at=timezone.now()),
        lambda: operate("NORTH", NEXT, "withdrawal", 1, id="LATE"),
        lambda: own(reference="LATE").delete(),
        lambda: Entity.objects.filter(code="BROKER").update(code="RENAMED"),
        lambda: CashFlow.objects.filter(date=COUPON).update(coupon=51),
        lambda: CashFlow.objects.filter(date__gt=COUPON).update(principal=900),
        lambda: load(events=f"type,security,date,value\nsplit,SHARE,{NEXT},2\ndividend,SHARE,{NEXT},2\n"),
        lambda: Event.objects.filter(type="dividend").update(value=3),
        lambda: Event.objects.filter(type="dividend").update(notice_date=APRIL),
        lambda: Entity.objects.filter(code="YARD").update(country="KZ"),
        lambda: Security.objects.filter(code="BOND").update(face=900),
    ]
    for number, change in enumerate(changes):
        store_openings([north], Pricing(LAST))
        assert is_stored(north)
        change()
        assert not is_stored(north), number


def test_an_opening_is_checked_without_reading_its_operations_while_the_journal_is_silent(north):
    def reads_them(**how):
        with CaptureQueriesContext(connection) as queries:
            assert north.pk not in Pricing(LAST, **how).ledgers.unstored
        return any("hashtextextended" in each["sql"] for each in queries)

    store_openings(Portfolio.objects.all(), Pricing(LAST))
    operate("NORTH", APRIL, "fee", 1)
    load(securities="code,name,issuer,type,face\nOTHER,Other,YARD,corporate_bond,1000\n")
    load(cashflows=f"security,date,principal\nOTHER,{LAST},1000\n")
    assert (reads_them(), reads_them(thorough=True)) == (False, True)
    Entity.objects.filter(code="BROKER").update(country="KZ")
    assert reads_them()
    store_openings(Portfolio.objects.all(), Pricing(LAST))
    assert not reads_them()


def test_a_conversions_later_date_of_payment_sets_an_opening_aside(north):
    load(securities="code,name,issuer,type\nNEW,New,YARD,ordinary\n")
    new, old = (Security.objects.get(code=code) for code in ("NEW", "SHARE"))
    Event.objects.create(type="conversion", security=old, successor=new, date=NEXT, value=2, until=APRIL)
    store_openings([north], Pricing(LAST))
    Event.objects.filter(type="conversion").update(until=LAST)
    assert not is_stored(north)


def lines_of(security):
    lines = (each for each in struck("NORTH", LAST).result.lines if each.security == security)
    return [(each.item, each.stop.code if each.stop else each.owed or each.value) for each in lines]


@pytest.mark.parametrize("announced", [None, APRIL])
def test_a_called_bonds_interest_follows_a_correction_of_the_coupon_that_was_running(north, announced):
    running = CashFlow.objects.filter(date__gt=COUPON)
    running.update(announced=announced)
    operate("NORTH", COUPON, "income", 5000, security="BOND")
    load(events="type,security,date,value\ncall,BOND,2024-03-29,100\n")
    store_openings([north], Pricing(LAST))
    running.update(coupon=100)
    assert lines_of("BOND") == [("coupon", 850), ("principal", 100_000)]


@pytest.mark.parametrize("correction", [{"coupon": 100}, {"announced": APRIL}])
def test_the_cost_that_a_conversion_carries_follows_a_correction_of_the_old_bonds_coupons(north, correction):
    load(securities="code,name,issuer,type,face\nNEW,New,YARD,corporate_bond,1000\n")
    load(cashflows=f"security,date,start,coupon,principal\nNEW,2025-03-15,{NEXT},100,1000\n")
    CashFlow.objects.filter(date=COUPON).update(coupon=20)
    Operation.objects.filter(security__code="BOND").update(measure="amortised_cost")
    load(events=f"type,security,date,value,successor\nconversion,BOND,{NEXT},1,NEW\n")
    store_openings([north], Pricing(LAST))
    before = lines_of("NEW")
    CashFlow.objects.filter(security__code="BOND", date__gt=COUPON).update(**correction)
    assert lines_of("NEW") != before
    assert_as_from_the_beginning()


@pytest.mark.parametrize("announced", [None, APRIL])
def test_a_last_coupon_that_was_missing_stops_no_nav_once_it_is_entered(north, announced):
    last = CashFlow.objects.filter(date__gt=COUPON)
    last.update(start=None, coupon=None)
    operate("NORTH", COUPON, "income", 5000, security="BOND")
    store_openings([north], Pricing(LAST))
    assert ("coupon", "coupons_end_early") in lines_of("BOND")
    last.update(coupon=50, announced=announced)
    assert [item for item, _value in lines_of("BOND")] == ["security"]


@pytest.mark.parametrize("stored_on", [APRIL, LAST])
def test_a_call_after_a_perpetual_bonds_last_known_coupon_stops_the_nav_from_its_day(north, stored_on):
    CashFlow.objects.filter(date__gt=COUPON).delete()
    operate("NORTH", COUPON, "income", 5000, security="BOND")
    load(events="type,security,date,value\ncall,BOND,2024-04-03,100\n")
    store_openings([north], Pricing(stored_on))

    assert ("coupon", "coupons_end_early") in lines_of("BOND")
    assert not [each for each in struck("NORTH", APRIL).result.lines if each.item == "coupon"]


def test_a_share_that_turns_out_to_be_a_subsidiarys_is_carried_at_cost_from_the_beginning(north):
    load(entities="code,name,kind\nFUND,Фонд,pension_fund", relations="subject,relation,object\nFUND,controls,BROKER")
    amend_rules(fund="FUND", subsidiaries="cost")
    store_openings([north], Pricing(LAST))
    Security.objects.filter(code="SHARE").update(issuer=Entity.objects.get(code="BROKER"))
    assert "security:SHARE:cost" in [line.key for line in struck("NORTH", LAST).result.lines]


def test_an_opening_is_not_stored_if_its_facts_changed_while_it_was_worked_out(north):
    pricing = Pricing(LAST)
    operate("NORTH", NEXT, "withdrawal", 1)
    store_openings([north], pricing)
    assert not StoredOpening.objects.exists()


def test_an_opening_is_not_built_on_one_whose_facts_changed_just_after_it_was_checked(north, monkeypatch):
    def after_a_late_withdrawal(*closings):
        monkeypatch.undo()
        operate("NORTH", FIRST, "withdrawal", 1000)
        return fingerprints_of(*closings)

    store_openings([north], Pricing(NEXT))
    monkeypatch.setattr("valuation.selectors.ledgers.openings.fingerprints_of", after_a_late_withdrawal)
    store_openings([north], Pricing(LAST))
    assert_as_from_the_beginning()


def test_a_payment_that_came_late_still_dates_an_impairment_that_it_ran_into(north):
    operate("NORTH", date(2024, 3, 29), "income", 5000, security="BOND")
    load(events="type,entity,date\ndefault,MILL,2024-03-29\n")
    store_openings([north], Pricing(LAST))
    (priced,) = Pricing(LAST).value(Security.objects.filter(code="BOND"))
    assert priced.result.impairment.since == date(2024, 3, 27)


def test_one_security_is_valued_from_its_issuers_dealings_alone_and_comes_to_the_same(north):
    load(
        securities="code,name,issuer,type\nMILL,Мельница,MILL,ordinary\nNEW,Новая,BANK,ordinary",
        expert_inputs=f"security,date,input,source\nNEW,{FIRST},additional_issue,MILL",
    )
    for security in Security.objects.filter(code__in=("MILL", "NEW")):
        narrow, whole = Pricing(LAST, only=[security]), Pricing(LAST)
        assert list(narrow.ledgers.securities) == ["BOND"]
        assert narrow.value([security]) == whole.value([security])


def test_a_redeemed_bond_is_still_known_to_be_repaid(north):
    CashFlow.objects.filter(date__gt=COUPON).delete()
    CashFlow.objects.update(principal=1000)
    operate("NORTH", COUPON, "income", 105_000, security="BOND")
    store_openings([north], Pricing(LAST))
    (priced,) = Pricing(LAST).value(Security.objects.filter(code="BOND"))
    assert (priced.facts.received, priced.result.value) == (1000, 0)
    assert "BOND" not in struck("NORTH", LAST).books.instruments
