from datetime import date

import pytest
from django.apps import apps
from django.db import connection

from market.models import CashFlow, Entity, Event, FactChange, Quote, Relation, Security
from tests.shared import once_for_the_module
from tests.valuation.flow import reprice_share
from tests.valuation.fund import DAY, FIRST, LAST, NEXT, amend_rules, invest, load_fund, operate
from tests.valuation.stored import load
from valuation.models import Nav, NavCheckpoint, OpeningBalance, Operation, Portfolio, Valuation
from valuation.selectors.freshness import day_is_stale, stale_navs, valuations_with_staleness
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import navs

pytestmark = pytest.mark.django_db

# Records with a history that no fair value or NAV reads.
UNREAD = {
    *("Alias", "OtherName"),
    *("BankAccount", "BankPosting", "BankStatement", "PaymentRule", "SourceDocument", "TradingAccount"),
    *("Benchmark", "Employee", "FormerNav", "Limit", "Manager", "Policy"),
    "RatingGroup",  # changes only in a draft of the rules
}
BOTH = {"NORTH", "SOUTH"}


@once_for_the_module
def drafts():
    portfolios = load_fund()
    load(securities="code,name,issuer,type,face\nOTHER,Верфь-01,YARD,corporate_bond,1000\n")
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 500)
    value_day(DAY)
    navs.strike_day(DAY, None, [portfolios["NORTH"], portfolios["SOUTH"]])


def stale():
    """The portfolios whose drafts are stale, and whether the day's fair values are."""
    return set(stale_navs(Nav.objects.all()).values_list("portfolio__code", flat=True)), day_is_stale(DAY)


def test_every_table_with_a_history_is_journalled_or_known_to_be_unread():
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname LIKE 'pgtrigger_journal_changes%'")
        journalled = {table for (table,) in cursor.fetchall()}
    models = [model for app in ("market", "valuation") for model in apps.get_app_config(app).get_models()]
    left = {model.__name__ for model in models if hasattr(model, "history") and model._meta.db_table not in journalled}
    assert left == UNREAD


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda: operate("SOUTH", DAY, "fee", 1), ({"SOUTH"}, False)),
        (lambda: operate("SOUTH", NEXT, "fee", 1), (set(), False)),
        (lambda: operate("SOUTH", DAY, "buy", 200, security="SHARE", quantity=1), (BOTH, True)),
        (lambda: Operation.objects.filter(portfolio__code="SOUTH").delete(), ({"SOUTH"}, False)),
        (lambda: Operation.objects.filter(portfolio__code="SOUTH").update(date=NEXT), ({"SOUTH"}, False)),
        (lambda: Operation.objects.update(note="Seen"), (set(), False)),
        (lambda: reprice_share(DAY, 202), (BOTH, True)),
        (lambda: reprice_share(DAY, 200), (set(), False)),
        (lambda: reprice_share(NEXT, 202), (set(), False)),
        (lambda: reprice_share(date(2020, 3, 2), 202), (BOTH, True)),
        (lambda: Quote.objects.filter(date=DAY).delete(), (BOTH, True)),
        (lambda: CashFlow.objects.update(coupon=60), (BOTH, True)),
        (lambda: Security.objects.filter(code="OTHER").update(face=500), (set(), True)),
        (lambda: Security.objects.update(name="Renamed"), (set(), False)),
        (lambda: load(issued=f"security,from,issued\nSHARE,{FIRST},9000\n"), (set(), False)),
        (lambda: load(listings=f"security,from,level\nSHARE,{FIRST},1\n"), (BOTH, True)),
        (lambda: Entity.objects.filter(code="BROKER").update(kind="bank"), (set(), False)),
        (lambda: Entity.objects.filter(code="MILL").update(country="KZ"), (BOTH, True)),
        (lambda: load(events=f"entity,type,date\nMILL,default,{DAY}\n"), (BOTH, True)),
        (lambda: load(appraisals=f"security,date,value\nOTHER,{DAY},900\n"), (set(), True)),
        (lambda: Portfolio.objects.filter(code="SOUTH").update(kind="reserves"), ({"SOUTH"}, False)),
        (
            lambda: OpeningBalance.objects.create(
                portfolio=Portfolio.objects.get(code="SOUTH"),
                reference="1",
                date=date(2024, 1, 31),
                item="cash",
                amount=7,
            ),
            ({"SOUTH"}, False),
        ),
    ],
)
def test_a_change_makes_stale_what_it_may_bear_on(change, expected):
    assert stale() == (set(), False)
    change()
    assert stale() == expected


def test_a_change_of_owner_counts_once_the_rules_name_the_fund():
    bank, yard = (Entity.objects.get(code=code) for code in ("BANK", "YARD"))
    Relation.objects.create(subject=bank, kind="controls", object=yard)
    assert stale() == (set(), False)
    amend_rules(fund="BANK")
    assert stale() == (BOTH, True)


def test_an_announced_coupon_and_a_payment_reach_back_only_to_their_own_dates():
    coupon = CashFlow.objects.filter(principal=1000)
    coupon.update(coupon=None, rate=None)
    value_day(DAY)
    navs.strike_day(DAY, None, Portfolio.objects.exclude(code="OWN"))
    fee = operate("SOUTH", FIRST, "fee", 1)
    navs.strike_day(DAY, None, [fee.portfolio])
    coupon.update(coupon=50, announced=NEXT)
    Operation.objects.filter(pk=fee.pk).update(paid=NEXT)
    assert stale() == (set(), False)


@pytest.mark.parametrize("change", [lambda: Event.objects.update(until=NEXT), lambda: Event.objects.all().delete()])
def test_a_change_to_a_conversion_reaches_the_new_issuers_values_from_its_day(change):
    load(securities="code,name,issuer,type\nHEIR,Наследница,MILL,ordinary\n")
    load(events=f"type,security,date,value,successor,cash_in_lieu\nconversion,SHARE,{FIRST},1/3,HEIR,600\n")
    Operation.objects.filter(security__code="SHARE").update(date=FIRST - date.resolution)
    bond = Security.objects.get(code="BOND")
    assert value_day(DAY)[bond.pk].impaired  # the fraction is overdue
    change()
    assert valuations_with_staleness(Valuation.objects.filter(security=bond)).latest("pk").is_stale
    assert not value_day(DAY)[bond.pk].impaired


def test_working_a_figure_out_again_makes_it_current_though_it_comes_out_the_same():
    reprice_share(date(2020, 3, 2), 202)
    navs.strike_day(DAY, None, Portfolio.objects.filter(code="NORTH"))
    assert stale() == ({"SOUTH"}, True)
    value_day(DAY)
    assert stale() == ({"SOUTH"}, False)


def test_a_change_of_terms_leaves_the_values_of_other_issuers_current():
    CashFlow.objects.update(coupon=60)
    marked = valuations_with_staleness(Valuation.objects.all()).filter(is_stale=True)
    assert [each.security.code for each in marked] == ["BOND"]


def loses_its_impairment_and_is_marked(code, day, change):
    security = Security.objects.get(code=code)
    assert value_day(day)[security.pk].impaired
    change()
    is_marked = valuations_with_staleness(Valuation.objects.filter(security=security, date=day)).latest("pk").is_stale
    return is_marked and not value_day(day)[security.pk].impaired


def test_a_dealing_in_a_converted_security_reaches_the_new_issuers_values():
    load(securities="code,name,issuer,type\nHEIR,Наследница,MILL,ordinary\n")
    load(events=f"type,security,date,value,successor,cash_in_lieu\nconversion,SHARE,{FIRST},1/3,HEIR,600\n")
    bought = Operation.objects.filter(security__code="SHARE")
    bought.update(date=FIRST - date.resolution)

    assert loses_its_impairment_and_is_marked("BOND", DAY, lambda: bought.update(quantity=999))


def test_an_overdue_bond_that_is_given_to_another_issuer_reaches_the_old_issuers_values():
    mill, yard = (Entity.objects.get(code=code) for code in ("MILL", "YARD"))
    Security.objects.filter(code="OTHER").update(issuer=mill)
    overdue = Security.objects.filter(code="BOND")

    assert loses_its_impairment_and_is_marked("OTHER", LAST, lambda: overdue.update(issuer=yard))


def test_a_nav_stored_before_the_journal_or_under_earlier_rulings_is_stale():
    NavCheckpoint.objects.filter(nav__portfolio__code="NORTH").delete()
    NavCheckpoint.objects.update(edition=1)
    assert stale() == (BOTH, False)


def test_the_position_stays_behind_a_change_that_is_not_committed_yet():
    other = connection.copy()
    try:
        other.cursor().execute("BEGIN; INSERT INTO market_factchange (source, reaches) VALUES ('slow', '2024-03-01')")
        slow = other.cursor().execute("SELECT id FROM market_factchange WHERE source = 'slow'").fetchone()[0]
        FactChange.objects.record(Quote, DAY)
        assert FactChange.objects.position() < slow < FactChange.objects.latest("pk").pk
    finally:
        other.close()
