from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from approvals import services as workflow
from approvals.admin.proposals import selection_url
from approvals.models.roles import Role
from core.admin import admin_url
from core.models import Job
from core.validation.errors import Refused
from market.models import Quote
from tests.admin import queries_of
from tests.api import Api
from tests.cast import employee, person
from tests.valuation.flow import decide, reprice_share, work_off
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from valuation import tasks
from valuation.models import Nav, Valuation
from valuation.selectors.nav.schedule import STRIKE
from valuation.services.fair_value.valuations import DAY_LOCK, value_day
from valuation.services.nav import navs, schedule

SATURDAY = date(2024, 3, 16)


@pytest.fixture
def fund(db):
    portfolios = load_fund()
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 500)
    return portfolios


def scheduled(today):
    behind = schedule.strike_when_due(today)
    work_off()
    return behind


def days_of(code):
    return [nav.date.day for nav in Nav.objects.filter(portfolio__code=code).order_by("pk")]


def test_an_empty_installation_starts_nothing(db, client, accountant):
    assert tasks.strike_navs_when_due.apply().get() == ""
    tasks.check_navs_when_due.apply().get()
    assert not Job.objects.exists()
    client.force_login(accountant)
    assert "Load the portfolios" in client.get(admin_url(Nav, "overview", date=DAY)).text


def test_an_empty_overview_leads_to_the_portfolios_and_shows_its_date_in_russian(db, client, accountant):
    client.force_login(accountant)
    page = client.get(admin_url(Nav, "overview", date=DAY), headers={"Accept-Language": "ru"})
    assert (page.context["buttons"], len(page.context["first_steps"])) == ([], 2)
    assert f'value="{DAY:%d.%m.%Y}"' in page.text


def test_missed_days_are_caught_up_in_order_and_a_day_without_quotes_waits(fund):
    scheduled(date(2024, 3, 28))
    Quote.objects.filter(date=date(2024, 4, 1)).delete()

    behind = scheduled(date(2024, 4, 2))

    assert (days_of("NORTH"), days_of("SOUTH"), days_of("OWN")) == ([27, 28, 29, 31], [27, 28, 29, 31, 1], [])
    assert behind.waiting == (date(2024, 4, 1),)
    assert Job.objects.filter(name=STRIKE).count() == 6  # 27 March is still a draft, and is struck again


def test_with_a_broker_each_batch_of_portfolios_gets_a_job(fund, settings):
    settings.CELERY_TASK_ALWAYS_EAGER, settings.NAV_BATCH = False, 1
    scheduled(NEXT)
    batches = Job.objects.filter(name=STRIKE).values_list(f"arguments__days__{DAY}", flat=True)
    assert sorted(batches) == sorted([[fund["NORTH"].pk], [fund["SOUTH"].pk]])
    assert days_of("NORTH") == days_of("SOUTH") == [DAY.day]


def test_twice_changes_nothing_and_new_facts_reach_only_drafts(fund, accountant):
    scheduled(NEXT)
    stored, jobs = list(Nav.objects.values()), Job.objects.count()
    scheduled(NEXT)
    assert (list(Nav.objects.values()), Job.objects.count()) == (stored, jobs)

    workflow.submit(fund["SOUTH"].navs.get().proposal, accountant)
    operate("SOUTH", DAY, "contribution", 1)
    reprice_share(DAY, 202)
    scheduled(NEXT)
    assert [nav.value for nav in Nav.objects.all()] == [1_002_425, 500]


def test_a_portfolio_does_not_take_the_days_lock_once_its_values_are_stored(fund):
    value_day(DAY)
    with CaptureQueriesContext(connection) as queries:
        (nav,) = navs.strike_day(DAY, None, [fund["NORTH"]])
    assert not [query for query in queries if DAY_LOCK in query["sql"]]
    assert set(nav.valuations.values()) == set(Valuation.objects.values_list("pk", flat=True))


@pytest.mark.parametrize(("error", "shown"), [(KeyError(), "unexpected error"), (Refused("One.\nTwo."), "One.\nTwo.")])
def test_one_portfolios_failure_stops_no_other_and_is_shown(fund, accountant, monkeypatch, error, shown):
    def strike_all(portfolios, *rest, real=navs.strike_all):
        if portfolios[0].code == "NORTH":
            raise error
        return real(portfolios, *rest)

    monkeypatch.setattr(navs, "strike_all", strike_all)
    scheduled(NEXT)

    (savings,) = Api(accountant).get("navs/overview")["totals"]
    assert [(bool(part["nav"]), bool(part["failure"])) for part in savings["parts"]] == [(False, True), (True, False)]
    assert shown in savings["parts"][0]["failure"]
    assert savings["value"] is None


def test_the_database_allows_one_nav_for_a_portfolio_and_date(fund, accountant):
    (nav,) = navs.strike_day(DAY, None, [fund["SOUTH"]])
    nav.pk, nav.proposal = None, workflow.open_proposal(navs.PROPOSAL_TYPE, "Twin", None)
    with pytest.raises(DatabaseError, match="one NAV for a date"), transaction.atomic():
        nav.save()

    workflow.abandon(Nav.objects.get().proposal, accountant, "Too early")
    scheduled(NEXT)
    assert days_of("SOUTH") == [14]
    navs.strike_day(DAY, accountant, [fund["SOUTH"]])
    assert days_of("SOUTH") == [14, 14]


def test_the_command_says_what_is_missing(fund):
    operate("OWN", FIRST, "contribution", 7, currency="CNY")
    call_command("strike_navs", date=DAY, stdout=(out := StringIO()))
    assert "CNY" in out.getvalue()
    assert [nav.value for nav in Nav.objects.all()] == [1_000_425, None, 500]
    with pytest.raises(CommandError):
        call_command("strike_navs", date=SATURDAY)


def test_the_overview_steps_through_working_days_and_month_ends_up_to_today(client, accountant):
    def beside(day):
        buttons = client.get(admin_url(Nav, "overview", date=day)).context["neighbours"]
        return [button.url[-10:] for button in buttons]

    client.force_login(accountant)

    assert beside("2024-03-15") == ["2024-03-14", "2024-03-18"]
    assert beside("2024-04-01") == ["2024-03-31", "2024-04-02"]
    assert len(beside(timezone.localdate())) == 1


def test_a_day_is_struck_submitted_and_approved_together(fund, client, accountant, approver):
    operate("OWN", FIRST, "contribution", 7, currency="CNY")
    client.force_login(accountant)
    assert "is neither" in client.post(admin_url(Nav, "strike_day"), {"date": SATURDAY}).text
    assert "is neither" in client.get(admin_url(Nav, "overview", date=SATURDAY)).text
    client.post(admin_url(Nav, "strike_day"), {"date": DAY})
    work_off()
    page = client.get(admin_url(Nav, "overview")).text
    assert all(text in page for text in ("1,000,925.00", "Provisional total", "The total is incomplete", "CNY"))
    assert client.get("/admin/").text.count("Finish the draft") == 1
    assert len(client.get(selection_url(Nav.objects.values_list("proposal", flat=True))).context["view"].ready) == 2

    for user, details in ((accountant, {"action": "submit"}), (approver, {"action": "decide", "verdict": "approve"})):
        client.force_login(user)
        url = admin_url(Nav, "batch", date=DAY)
        assert client.post(url, {"items": list(client.get(url).context["view"].ready), **details}).status_code == 302

    totals = Api(approver).get("navs/overview", date=DAY)["totals"]
    assert [(total["value"], total["is_approved"]) for total in totals] == [("1000925", True), (None, False)]


def test_any_batch_points_to_the_navs_that_have_problems(fund, client, accountant):
    operate("SOUTH", DAY, "withdrawal", 501)
    north, south = navs.strike_day(DAY, None, [fund["NORTH"], fund["SOUTH"]])
    client.force_login(accountant)
    for url in (admin_url(Nav, "batch", date=DAY), selection_url([north.proposal_id, south.proposal_id])):
        page = client.get(url)
        assert page.context["view"].to_check == [south.proposal]
        assert "These proposals have warnings" in page.text


def test_a_manager_of_no_company_is_told_whom_to_ask(db, client):
    client.force_login(person("newcomer", Role.MANAGER))
    assert "link your account" in client.get(admin_url(Nav, "overview", date=DAY)).text


def test_a_manager_sees_no_total_that_includes_anothers_portfolio(fund, client, accountant, approver):
    decide(navs.strike_day(DAY, None, [fund["NORTH"], fund["SOUTH"]]), accountant, approver)
    user = employee("south", fund["SOUTH"].manager)
    client.force_login(user)

    page = client.get(admin_url(Nav, "overview")).text
    assert "Total of your portfolios" in page
    assert "1,000," not in page
    assert "Север" not in page
    assert [total["value"] for total in Api(user).get("navs/overview")["totals"]] == ["500"]
    assert {client.get(admin_url(Nav, name)).status_code for name in ("strike_day", "batch", "restate")} == {403}


def test_the_overview_makes_no_more_queries_for_more_portfolios(fund, client, accountant):
    client.force_login(accountant)
    navs.strike_day(DAY, None, [fund["NORTH"]])
    few = queries_of(client, admin_url(Nav, "overview"))
    navs.strike_day(DAY, None, fund.values())
    assert queries_of(client, admin_url(Nav, "overview")) <= few
