from datetime import date, timedelta

import pytest
import time_machine
from django.core import mail

from approvals.models import Alert
from approvals.models.roles import Role
from approvals.selectors.agenda import agenda_of
from approvals.selectors.calendar import Period, calendar_of
from approvals.services.reminders import send_digests
from core.admin import admin_url
from tests.api import Api
from tests.cast import employee, person
from tests.shared import once_for_the_module
from tests.valuation.breaching import MON, START, THU, TUE, WED, adopt, set_up, trade
from tests.valuation.flow import decide, reprice_share
from tests.valuation.fund import operate
from tests.valuation.stored import load
from valuation.models import Breach, BreachVersion, Limit, Manager, Portfolio
from valuation.selectors.control.limit_checks import due_for_check
from valuation.services.nav import operations
from valuation.services.nav.navs import strike_day
from valuation.services.nav.terms import change_terms
from valuation.tasks import check_limits_again
from valuation.workflows.control.limits import limits

pytestmark = pytest.mark.django_db


@once_for_the_module
def desk():
    return set_up()


def courses(**only):
    return list(
        Breach.objects.filter(**only).order_by("pk").values_list("first_day", "active_from", "state", "ended_on")
    )


def alerts():
    return sorted(Alert.objects.open().filter(topic__startswith="breach").values_list("topic", flat=True))


def behind(breach):
    return [each.id for day in breach.days for each in day.finding.cause.operations]


def withdraw(day):
    """SHARE becomes two sevenths."""
    return operate("NORTH", day, "withdrawal", 300_000)


def test_a_purchase_makes_an_active_breach_once_its_nav_is_approved_and_a_sale_cures_it(desk):
    bought = trade("buy", 500, MON)
    strike_day(MON, desk.accountant, Portfolio.objects.filter(code="NORTH"))
    assert courses() == []

    desk.approve(MON)
    breach = Breach.objects.get()
    assert (breach.subject, breach.percent, breach.cure_by, behind(breach)) == ("YARD", 30, WED, [bought.reference])

    trade("sell", 250, TUE)
    desk.approve(TUE)
    assert (courses(), alerts()) == ([(MON, MON, "cured", TUE)], [])


def test_a_passive_breach_turns_active_when_dealing_deepens_it(desk):
    with time_machine.travel(TUE):
        withdraw(MON)
        trade("buy", 10, MON), trade("sell", 10, MON)
        operate("NORTH", MON, "buy", 10_500, security="BOND", quantity=10, paid=MON)
        desk.approve(MON)
        assert (courses(), alerts()) == ([(MON, None, "open", None)], ["breach_begun"])
        assert Breach.objects.get().cure_by == MON + timedelta(30)

        trade("buy", 1, TUE)
        desk.approve(TUE)
        assert (courses(), alerts()) == ([(MON, TUE, "open", None)], ["breach_begun", "breach_turned_active"])
        assert Breach.objects.get().cure_by == THU
    check_limits_again()
    assert "breach_overdue" in alerts()


def test_a_rise_in_price_and_securities_paid_in_are_passive(desk):
    reprice_share(MON, 300)
    operate("NORTH", MON, "delivery_in", 3000, security="SHARE", quantity=10)
    desk.approve(MON)
    assert courses() == [(MON, None, "open", None)]


def test_paying_for_a_purchase_that_had_swollen_the_assets_is_active(desk):
    trade("buy", 300, MON, paid=TUE)
    desk.approve(MON, TUE)
    assert courses() == [(TUE, TUE, "open", None)]


def test_a_trade_entered_late_is_the_cause_on_the_first_nav_that_counts_it(desk):
    trade("buy", 500, START)
    desk.approve(MON)
    assert courses() == [(MON, MON, "open", None)]


def test_dealing_of_an_earlier_month_counts_if_no_nav_came_between(desk):
    trade("buy", 500, MON)
    desk.approve(april := date(2024, 4, 2))
    assert courses() == [(april, april, "open", None)]


def test_a_deposit_is_dealing_and_its_maturity_is_not(desk):
    adopt(code="BANK", assets="deposit", max=10)
    adopt(code="FLOOR", assets="deposit", per="all", min=10, max="", **{"from": MON})
    check_limits_again()
    operate("NORTH", MON, "deposit", 150_000, counterparty="BANK", rate=10, due=TUE, paid=TUE)
    desk.approve(MON, TUE)
    assert (courses(code="BANK"), courses(code="FLOOR")) == ([(MON, MON, "cured", TUE)], [(TUE, None, "open", None)])


@pytest.mark.sweep
@pytest.mark.parametrize("order", [(THU, MON, TUE, WED), (WED, TUE, THU, MON), (MON, THU, WED, TUE)])
def test_the_order_of_approvals_does_not_matter(desk, order):
    trade("buy", 500, MON), trade("sell", 500, WED), withdraw(THU)
    desk.approve(*order)
    standing = courses(state__in=["open", "cured"])
    assert sorted(standing) == [(MON, MON, "cured", WED), (THU, None, "open", None)]

    versions = BreachVersion.objects.count()
    check_limits_again()
    assert BreachVersion.objects.count() == versions


@pytest.mark.sweep
def test_a_restatement_moves_a_breach_and_then_withdraws_it_with_its_comments(desk):
    mistake = trade("buy", 500, MON)
    desk.approve(MON, TUE)
    breach, api = Breach.objects.get(), Api(desk.accountant)
    api.post(f"breaches/{breach.pk}/comment", text="To be sold")

    operations.reverse(mistake, desk.accountant, "Not ours")
    assert api.get(f"breaches/{breach.pk}")["is_provisional"]
    desk.restate(MON)
    assert [each[0] for each in courses()] == [TUE]
    desk.restate(TUE)

    told = api.get(f"breaches/{breach.pk}")
    assert [(each["first_day"], each["state"]) for each in told["versions"]] == [
        (str(MON), "open"),
        (str(TUE), "open"),
        (str(TUE), "withdrawn"),
    ]
    assert ([each["text"] for each in told["comments"]], alerts()) == (["To be sold"], [])


@pytest.mark.sweep
def test_restating_the_cure_away_opens_the_same_breach_again(desk):
    trade("buy", 500, MON)
    sale = trade("sell", 500, TUE)
    desk.approve(MON, TUE)
    operations.reverse(sale, desk.accountant, "It failed")
    desk.restate(TUE)
    assert (courses(), alerts()) == ([(MON, MON, "open", None)], ["breach_begun", "breach_overdue"])


@pytest.mark.sweep
def test_breaches_follow_a_limit_that_is_backdated_replaced_and_ended(desk):
    desk.approve(MON, TUE, WED, THU)
    adopt(max=15, **{"from": MON})
    check_limits_again()
    assert courses() == [(MON, None, "open", None)]

    adopt(max=18, **{"from": TUE})
    check_limits_again()
    assert (courses(), Breach.objects.get().bound) == ([(MON, None, "open", None)], 18)

    ending = limits.end(Limit.objects.get(date=TUE), desk.accountant, THU, "Repealed")
    decide([ending], desk.accountant, desk.approver)
    check_limits_again()
    assert courses() == [(MON, None, "lapsed", THU)]

    adopt(max=20, **{"from": WED})
    check_limits_again()
    assert courses() == [(MON, None, "replaced", WED)]


def test_a_nav_that_cannot_be_checked_is_no_cure(desk, client):
    trade("buy", 500, MON), trade("sell", 500, TUE)
    adopt(per="security", max=25, **{"from": MON})
    adopt(per="security", of="issue", max=25, **{"from": TUE})
    desk.approve(MON, TUE)
    assert courses() == [(MON, MON, "open", None)]
    client.force_login(desk.approver)
    assert "so the breach stays open" in client.get(admin_url(Breach.objects.get())).text

    load(shares="security,from,issued\nSHARE,2020-01-01,20000\n")
    check_limits_again()
    assert courses() == [(MON, MON, "replaced", TUE)]


def test_a_group_that_gains_a_member_and_a_new_name_keeps_its_breach(desk):
    adopt(per="group", **{"from": MON})
    load(relations=f"subject,relation,object,from\nMILL,controls,YARD,{TUE}\n")
    withdraw(MON)
    desk.approve(MON, TUE)
    assert (courses(), Breach.objects.get().subject) == ([(MON, None, "open", None)], "MILL")


@pytest.mark.sweep
def test_the_fund_and_that_manager_alone_are_reminded(desk, client, depository, analyst):
    north, south = employee("north", "УК «Север»"), employee("south", "УК «Юг»")
    trade("buy", 500, MON)
    desk.approve(MON)
    breach = Breach.objects.get()

    def is_reminded(user):
        client.force_login(user)
        return admin_url(breach) in client.get("/admin/").text

    users = (north, desk.accountant, desk.approver, south, depository, analyst)
    assert [is_reminded(each) for each in users] == [True] * 3 + [False] * 3
    assert [Alert.objects.seen_by(each).exists() for each in users] == [False, True, True, False, False, False]
    assert [due.is_late for _notice, due in agenda_of(north).notices] == [True]
    day = Period(breach.cure_by, breach.cure_by)
    cures = [[x.title for x in calendar_of(each, day) if x.url == admin_url(breach)] for each in users]
    assert list(map(len, cures)) == [1, 1, 1, 0, 1, 0]
    assert "%" not in cures[0][0]
    assert Api(south).all("breaches") == []
    Api(south).post(f"breaches/{breach.pk}/comment", 404, text="Hm")
    Api(depository).post(f"breaches/{breach.pk}/comment", 403, text="Hm")

    north.email, south.email = "north@example.com", "south@example.com"
    north.save(), south.save()
    with time_machine.travel(f"{THU}T12:00:00+03:00"):
        send_digests()
    assert [each.to for each in mail.outbox if "One issuer" in each.body and "south" in each.to[0]] == []
    assert any("30.00%" in each.body.replace(",", ".") for each in mail.outbox if each.to == [north.email])


@pytest.mark.sweep
def test_a_breach_passes_to_a_new_manager_without_its_past(desk):
    north, south = employee("north", "УК «Север»"), employee("south", "УК «Юг»")
    trade("buy", 500, MON)
    desk.approve(MON)
    portfolio, changes = Portfolio.objects.get(code="NORTH"), {"manager": Manager.objects.get(name="УК «Юг»")}
    change_terms(portfolio, TUE, changes, desk.accountant, "A new agreement")
    desk.approve(TUE)

    told = Api(south).get(f"breaches/{Breach.objects.get().pk}")
    assert [(each["date"], each["operations"]) for each in told["days"]] == [(str(TUE), [])]
    assert Api(north).all("breaches") == []


def test_the_auditor_finds_a_breach_and_its_comment_in_the_trail(desk):
    trade("buy", 500, MON)
    desk.approve(MON)
    Api(desk.approver).post(f"breaches/{Breach.objects.get().pk}/comment", text="Sell by Friday")
    trail = str(Api(person("examiner", Role.AUDITOR)).get("trail"))
    assert "Breach recorded" in trail
    assert "Sell by Friday" in trail


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("terms", "record"),
    [
        ({"per": "group"}, {"relations": f"subject,relation,object,from,to\nMILL,controls,YARD,{MON},{MON}\n"}),
        (
            {"per": "security", "of": "issue"},
            {"issued": f"security,from,issued\nSHARE,{MON},2000\nSHARE,{TUE},20000\n"},
        ),
        (
            {"listing_levels": "3", "max": 15},
            {"listings": f"security,from,level\nSHARE,{MON},3\nSHARE,{TUE},1\n"},
        ),
        (
            {"assets": "corporate_bond", "rating_groups": "II III", "max": 5},
            {"ratings": f"entity,agency,from,rating\nMILL,acra,{MON},withdrawn\nMILL,acra,{TUE},A(RU)\n"},
        ),
    ],
)
def test_a_backdated_record_finds_a_breach_in_an_older_nav(desk, terms, record):
    load(issued="security,from,issued\nSHARE,2020-01-01,20000\nBOND,2020-01-01,20000\n")
    operate("NORTH", MON, "buy", 100_000, security="BOND", quantity=100, paid=MON)
    adopt(**{"assets": "ordinary corporate_bond", "from": MON} | terms)
    desk.approve(MON, TUE)
    check_limits_again()
    assert courses() == []

    load(**record)
    check_limits_again()

    assert [(each[0], *each[2:]) for each in courses()] == [(MON, "cured", TUE)]
    assert ([each.topic for each in Alert.objects.all()], list(due_for_check())) == (["breach_begun"], [TUE])


def test_a_breach_that_turns_out_older_has_one_alert_with_its_new_first_day(desk):
    adopt(max=15, **{"from": TUE})
    desk.approve(MON, TUE)
    adopt(max=15, **{"from": MON})
    check_limits_again()
    assert [each.date for each in Alert.objects.open().exclude(topic="breach_overdue")] == [MON]


def test_a_backdated_limit_that_cannot_be_checked_raises_one_alert(desk):
    desk.approve(MON)
    adopt(code="ISSUE", per="security", of="issue")
    check_limits_again()
    assert [each.topic for each in Alert.objects.all()] == ["limit_failed_late"]
