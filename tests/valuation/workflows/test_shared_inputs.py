"""Managers and the depository are told of approved expert inputs, and download those in force."""

from datetime import timedelta

import pytest
from django.core import mail

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.services import announcements
from approvals.tasks import send_reminders
from core.admin import admin_url
from core.models import User
from market.models import Entity, Security
from tests.api import Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, NEXT, invest, load_fund
from valuation.models import ExpertInput, Manager, Portfolio
from valuation.services.nav import navs
from valuation.services.nav.terms import change_terms
from valuation.workflows.fair_value.judgements import expert_inputs

pytestmark = pytest.mark.django_db

REASON = "NORTH holds it"


@once_for_the_module
def fund():
    load_fund()
    invest("NORTH")


@pytest.fixture
def readers(depository):
    users = [employee("north", "УК «Север»"), employee("south", "УК «Юг»"), employee("idle", "Idle"), depository]
    for user in users:
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@example.org", language="en")
    return users


@pytest.fixture
def approve(accountant, approver):
    def approved(kind, day=DAY, **stated):
        subject = {} if "entity" in stated else {"security": Security.objects.get(code="BOND")}
        record = expert_inputs.draft(ExpertInput(input=kind, date=day, reason=REASON, **subject, **stated), accountant)
        submission = workflow.submit(record.proposal, accountant)
        workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, "Checked"))

    return approved


def told():
    return sorted(each.to[0].partition("@")[0] for each in mail.outbox if "approved" in each.subject)


def kinds(user, day=DAY):
    return [each["input"] for each in Api(user).get("expert-inputs/in-force", date=day)["inputs"]]


def test_each_is_mailed_once_and_only_after_commit(readers, approve, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        approve("spread", value=350)
        assert told() == []
    send_reminders()
    assert told() == ["depository", "north", "south"]
    assert "BOND · Credit spread, bp: 350" in mail.outbox[0].body
    assert REASON not in mail.outbox[0].body


def test_a_mail_that_failed_is_sent_on_the_next_run(readers, approve, monkeypatch):
    def refuse(*args):
        raise OSError

    approve("value", value=990)
    with monkeypatch.context() as patch:
        patch.setattr(announcements, "send_mail", refuse)
        assert announcements.send_announcements() == 0
    announcements.send_announcements()
    assert told() == ["depository", "north"]


def test_what_the_clause_does_not_list_goes_only_to_holders(readers, approve):
    approve("spread", value=350)
    approve("value", value=990)
    approve("impairment", entity=Entity.objects.get(code="MILL"))
    everything = ["impairment", "spread", "value"]
    assert [kinds(user) for user in readers] == [everything, ["spread"], [], everything]


def test_the_right_passes_with_the_portfolio(readers, approve):
    north, south, *_others = readers
    approve("value", value=990)
    approve("premium", NEXT, value=50)
    portfolio = Portfolio.objects.get(code="NORTH")
    change_terms(portfolio, NEXT, {"manager": Manager.objects.get(name="УК «Юг»")}, None, "Tender")
    navs.strike_day(NEXT, None, [portfolio])
    assert [kinds(north), kinds(north, NEXT), kinds(south, NEXT)] == [["value"], [], ["premium", "value"]]


def test_the_page_gives_the_inputs_in_force_and_the_spreads(readers, approve, client):
    approve("spread", DAY - timedelta(days=70), value=111)
    approve("premium", NEXT, value=50)
    client.force_login(readers[1])
    assert "Premium, bp: 50" in client.get("/admin/").text
    page = client.get(admin_url(ExpertInput, "in_force", date=DAY)).text
    assert ("Not yet in force" in page, "Credit spread, bp" in page, REASON in page) == (True, False, False)

    def rows(name):
        return client.get(admin_url(ExpertInput, "in_force", date=DAY, download=name)).text.splitlines()[1:]

    [premium] = rows("inputs.csv")
    assert premium.startswith('"Premium, bp",BOND,Мельница-01,,50,')
    spreads = Api(readers[1]).get("expert-inputs/in-force", date=DAY)["spreads"]
    assert [row.split(",")[3] for row in rows("spreads.csv")] == [each["median"] for each in spreads] != []
    assert client.get(admin_url(ExpertInput, "in_force", date="2024-02-30")).context["form"].errors
    Api(readers[1]).get("expert-inputs", 403)
