from datetime import timedelta
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from approvals import services as workflow
from approvals.models import Body, Proposal, Seat
from approvals.models.roles import Role
from approvals.selectors.proposal_types import proposals_seen_by
from core.admin import admin_url
from core.importers.loading import uploads
from core.jobs import runner
from core.models import User
from core.validation.errors import NotAllowed
from market.models import Security
from tests import crawling
from tests.api import Api
from tests.cast import employee, person
from tests.freefloat import ledger
from tests.valuation import fund
from valuation.models import Appraisal, Estate, Manager, Operation, Portfolio, Valuation
from valuation.services.nav.navs import strike_day
from valuation.workflows.fair_value.judgements import appraisals

# The crawl also asks for autocompletes that no form uses.
pytestmark = pytest.mark.filterwarnings("ignore::django.core.paginator.UnorderedObjectListWarning")

OTHERS = ("SOUTH", "«Юг»", "OFFICE", "Литейном", "southern")
OWN = ("NORTH", "«Север»")
EXCHANGE = ("UNLISTED",)


@pytest.fixture
def north(db):
    fund.load_fund()
    return employee("north", "УК «Север»")


@pytest.fixture
def navs(north, accountant):
    """Both are submitted. Only the other manager holds the bond."""
    fund.operate("NORTH", fund.FIRST, "contribution", 200_000)
    fund.operate("NORTH", fund.FIRST, "buy", 200_000, security="SHARE", quantity=1000, paid=fund.FIRST)
    fund.invest("SOUTH")
    file = SimpleUploadedFile("SOUTH.csv", b"id,portfolio,date,type,amount\nsouthern,SOUTH,2024-03-01,contribution,5")
    runner.run(uploads.begin([file], accountant, dry_run=False).job_id)
    struck = strike_day(fund.DAY, accountant, Portfolio.objects.exclude(manager=None))
    for nav in struck:
        workflow.submit(nav.proposal, accountant)
    return {nav.portfolio.code: nav for nav in struck}


@pytest.fixture
def appraisal(north, accountant):
    return appraisals.draft(Appraisal(estate=Estate.objects.get(), date=fund.DAY, value=1), accountant)


def browser_of(user):
    client = Client(headers={"Authorization": f"Bearer {Api(user).secret}"})
    client.force_login(user)
    return client


def crawl(user, markers, within=""):
    """The addresses at which each marker is shown, other than as an echo of the address."""
    client, found = browser_of(user), {}
    for address in set(crawling.addresses(user)):
        if any(part in address for part in within or [""]):
            text = crawling.text_of(client.get(address))
            for marker in markers:
                if marker in text and marker not in address:
                    found.setdefault(marker, []).append(address)
    return found


@pytest.mark.sweep
def test_no_route_tells_a_manager_of_another_or_of_the_exchanges_work(north, navs, appraisal, analyst):
    ledger.register(security := ledger.share("UNLISTED"), {"FOUNDER": 600})
    ledger.submitted(security, analyst)

    found = crawl(north, (*OWN, *OTHERS, *EXCHANGE))

    assert {marker: found[marker] for marker in found.keys() - OWN} == {}
    assert {"/api/v1/navs/", "/admin/core/load/tables/operations.csv"} <= set(found["NORTH"])


@pytest.mark.sweep
def test_the_exchanges_analyst_learns_of_no_portfolio(navs, appraisal, analyst):
    shared = ("/admin/approvals/", "/admin/core/", "/admin/valuation/appraisal/", "/admin/auto", "/api/v1/")
    bond = Security.objects.get(code="BOND")

    assert crawl(analyst, (*OWN, *OTHERS), shared) == {}
    purchase = Operation.objects.get(security=bond)
    assert f">{purchase}<" not in crawling.text_of(browser_of(analyst).get(admin_url(bond, "delete")))
    with pytest.raises(NotAllowed):
        workflow.submit(appraisal.proposal, analyst)
    Api(analyst).post("proposals/batch/submit", 403, proposals=[navs["SOUTH"].proposal_id])


def test_who_sees_which_proposals(north, navs, depository, accountant, analyst, approver):
    def titles(user):
        return {each.title[:5] for each in proposals_seen_by(user).filter(kind="nav")}

    assert [titles(user) for user in (north, analyst)] == [{"NORTH"}, set()]
    assert titles(depository) == titles(accountant) == titles(approver) == {"NORTH", "SOUTH"}
    assert set(proposals_seen_by(approver)) == set(Proposal.objects.all())
    assert not proposals_seen_by(accountant).filter(methodologyversion__isnull=False)
    assert not proposals_seen_by(person("unattached", Role.MANAGER))


def test_a_manager_follows_its_own_lines_and_no_others(north, navs):
    client, values = browser_of(north), navs["SOUTH"].valuations
    share, bond = (Valuation.objects.get(pk=values[code]) for code in ("SHARE", "BOND"))

    assert [client.get(admin_url(share, page)).status_code for page in ("change", "workbook")] == [200, 200]
    assert [client.get(admin_url(bond, page)).status_code for page in ("change", "workbook")] == [403, 403]


def test_anothers_portfolio_is_answered_like_an_unknown_one(north):
    client = browser_of(north)
    for address in (
        "portfolios/{}/",
        "portfolios/{}/history/",
        "navs/?portfolio={}",
        "tables/operations.csv?portfolio={}",
    ):
        other, unknown = (client.get("/api/v1/" + address.format(code)) for code in ("SOUTH", "NOWHERE"))
        assert other.status_code == unknown.status_code, address


def test_the_administrator_attaches_a_user_to_a_company(north, administrator):
    newcomer, south = person("newcomer", Role.MANAGER), Manager.objects.get(name="УК «Юг»")
    assert Api(newcomer).all("portfolios") == []

    Api(administrator).post("manager-users", user="newcomer", manager=south.pk)

    assert [each["code"] for each in Api(newcomer).all("portfolios")] == ["SOUTH"]


def test_a_property_is_appraised_by_the_accountant_alone(north, accountant, analyst):
    estate = Estate.objects.get()
    entered = {"estate": estate.pk, "date": fund.DAY, "value": "9000000", "appraiser": "Оценщик"}

    browser_of(analyst).post(admin_url(Appraisal, "add"), entered)
    Api(analyst).post("appraisals", 403, **entered | {"estate": estate.code})
    assert not Appraisal.objects.exists()
    browser_of(accountant).post(admin_url(Appraisal, "add"), entered)

    assert Appraisal.objects.get().estate == estate


def member_of(code, role=Role.BOARD_MEMBER, capacity=Seat.Capacity.MEMBER):
    user = person(f"{code}-{role}", role)
    Seat.objects.create(body=Body.objects.get(code=code), user=user, capacity=capacity, valid_from=fund.FIRST)
    return user


def reads_portfolios(user):
    return User.objects.get(pk=user.pk).has_perm("valuation.view_portfolio")


def test_only_the_body_that_the_rules_name_sees_portfolios(north):
    member, other = member_of("management_board"), member_of("index_committee")
    secretary = member_of("management_board", Role.SECRETARY, Seat.Capacity.SECRETARY)
    people = (member, secretary, other)
    fund.amend_rules(body=Body.objects.get(code="management_board"))
    assert list(map(reads_portfolios, people)) == [False, False, False]  # one person still decides

    fund.amend_rules(route="body", body=Body.objects.get(code="management_board"))
    assert list(map(reads_portfolios, people)) == [True, True, False]
    assert "NORTH" in browser_of(member).get("/api/v1/portfolios/").text
    assert browser_of(other).get("/api/v1/portfolios/").status_code == 403
    assert not member.has_perm("valuation.change_portfolio")

    member.seats.update(valid_to=fund.DAY)
    secretary.groups.clear()
    assert list(map(reads_portfolios, people)) == [False, False, False]


def test_a_vote_that_has_begun_can_be_finished_though_the_rules_and_seats_change(north, accountant):
    member = member_of("management_board")
    fund.amend_rules(route="body", body=Body.objects.get(code="management_board"))
    fund.invest("SOUTH")
    [nav] = strike_day(fund.DAY, accountant, Portfolio.objects.filter(code="SOUTH"))
    workflow.submit(nav.proposal, accountant)

    fund.amend_rules(route="person", body=None)
    assert reads_portfolios(member)
    member.seats.all().delete()
    assert reads_portfolios(member)
    workflow.withdraw(nav.proposal, accountant, "To be struck again")
    with mock.patch("valuation.selectors.deciding_bodies.AFTER_DECIDING", timedelta()):
        assert not reads_portfolios(member)


@pytest.mark.sweep
def test_no_route_tells_the_index_committee_of_a_portfolio(navs, appraisal):
    assert crawl(member_of("index_committee"), (*OWN, *OTHERS)) == {}
