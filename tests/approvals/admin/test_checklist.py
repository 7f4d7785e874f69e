import pytest
from django.utils import timezone

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.models.roles import Role
from approvals.presentation.setup import checklist_for
from approvals.selectors.checklist import SETUP_STEPS
from approvals.services import editions
from core.models import Edition, User
from core.web.loading import load_pages
from market.models import CalendarDay
from tests.cast import person
from tests.freefloat import ledger
from tests.valuation import fund
from valuation.models import Portfolio
from valuation.services.nav.navs import strike_day
from valuation.workflows.rules import versions


@pytest.fixture(autouse=True)
def known_year(db):
    load_pages()
    CalendarDay.objects.create(date=timezone.localdate().replace(month=1, day=1), working=False)


def following(user):
    lists = checklist_for(User.objects.get(pk=user.pk))
    return [str(row.step.title) for _heading, rows in lists for row in rows if row.is_next]


def test_an_exchange_is_led_to_its_first_coefficient(client, administrator):
    editions.choose(None, Edition.EXCHANGE, "Ours")
    seen = following(administrator)
    staff = []
    for role in (Role.APPROVER, Role.FREE_FLOAT_ANALYST, Role.PUBLISHER):
        staff.append(person(role.value, role))
        seen += following(administrator)
    approver, analyst, _publisher = staff
    security = ledger.share()
    seen += following(analyst)
    ledger.register(security, {"FOUNDER": 600})
    seen += following(analyst)
    assessment = ledger.calculated(security, analyst)
    ledger.explained(assessment, analyst)
    seen += following(analyst)
    submission = workflow.submit(assessment.proposal, analyst)
    seen += following(analyst)

    assert seen == [
        *("Add an approver", "Add a free-float analyst", "Add a publisher", "Enter an issuer and its shares"),
        *("Upload a shareholder register", "Calculate the first coefficient", "Submit the coefficient for approval"),
        "Approve the first coefficient",
    ]
    client.force_login(analyst)
    page = client.get("/admin/").text
    assert "Who does it: Approver." in page
    assert "Add the portfolios" not in page

    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE))
    assert "Getting started" not in client.get("/admin/").text
    client.force_login(administrator)
    assert "have no members today" in client.get("/admin/").text


def test_a_fund_is_led_to_its_first_nav(client, administrator, approver, accountant, django_assert_num_queries):
    editions.choose(None, Edition.FUND, "Ours")
    seen = following(accountant)
    own = versions.draft(versions.model.objects.get(), accountant)
    own.pk = own.based_on = own.proposal = None
    own.effective_from = timezone.localdate()
    versions.record_approved(own, "Minutes")
    seen += following(accountant)
    fund.load_fund()
    seen += following(accountant)
    fund.invest("SOUTH")
    seen += following(accountant)
    [nav] = strike_day(fund.DAY, accountant, Portfolio.objects.filter(code="SOUTH"))
    seen += following(accountant)
    submission = workflow.submit(nav.proposal, accountant)
    seen += following(accountant)

    assert seen == [
        *("Adopt the fund's valuation rules", "Load the securities and their issuers"),
        *("Enter opening balances or operations", "Strike the first NAV", "Submit the NAV for approval"),
        "Approve the first NAV",
    ]
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE))
    client.force_login(administrator)
    assert "have no members today" not in client.get("/admin/").text  # its rules name no body
    assert administrator.has_perm("core.add_user")
    assert administrator.installation.edition == "fund"
    with django_assert_num_queries(1):
        assert checklist_for(administrator) == []


def test_one_that_was_never_asked_is_set_up_with_either_first_figure(analyst, approver):
    assert len(checklist_for(analyst)) == 3
    ledger.register(security := ledger.share(), {"FOUNDER": 600})
    ledger.approved(security, analyst, approver)
    assert following(analyst) == []

    editions.choose(None, Edition.BOTH, "We take up a fund too")
    assert following(analyst) == ["Create the first administrator"]
    person("olga", Role.ADMINISTRATOR)
    assert following(analyst) == ["Add a fund accountant"]


def test_each_step_links_to_a_page_that_its_role_can_open(client, manager):
    assert checklist_for(manager) == []
    for role in {step.role for step in SETUP_STEPS}:
        client.force_login(user := person(f"the-{role}", role))
        rows = [row for _heading, rows in checklist_for(user) for row in rows]
        assert all(row.url for row in rows if row.step.role == role)
        assert {client.get(url).status_code for url in {row.url for row in rows} if url} == {200}
