"""The check for late corrections compares lines, however old the fact that changed them."""

from datetime import date

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.models.roles import Role
from core.admin import admin_url
from core.models import Job
from market.models import Entity, Quote
from tests.api import Api
from tests.cast import person
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, reprice_share, work_off
from tests.valuation.fund import FIRST, LAST, invest, load_fund, operate
from tests.valuation.stored import load
from valuation.models import Nav, NavCheckpoint, NavDiscrepancy, Operation
from valuation.services.nav import corrections, navs, operations

pytestmark = pytest.mark.django_db

OLD = date(2024, 2, 28)  # more than 31 days before the last NAV


@once_for_the_module
def approved_navs():
    accountant, approver = person("bookkeeper", Role.ACCOUNTANT), person("director", Role.APPROVER)
    north = load_fund()["NORTH"]
    load(entities="code,name,kind\nNEVA,Невский банк,bank\nSVIR,Свирский банк,bank\n")
    load(indicators=f"date,code,value\n2024-02-27,IMOEX,3000\n{OLD},IMOEX,3000\n")
    Quote.objects.filter(date=OLD, security__code="SHARE").delete()
    invest("NORTH")
    operate("NORTH", FIRST, "deposit", 1000, id="DEP", counterparty="BANK", rate=10, due="2024-09-01")
    for day in (OLD, LAST):
        decide(navs.strike_day(day, None, [north]), accountant, approver)


def noticed():
    corrections.check_when_due(LAST)
    work_off()
    return [(each.nav.date, each.difference) for each in NavDiscrepancy.objects.all()]


def move_deposit(accountant, bank):
    deposit = Operation.objects.effective().get(reference="DEP")
    operations.replace(deposit, accountant, {"counterparty": Entity.objects.get(code=bank)}, "Another bank")


def test_a_deposit_moved_to_another_bank_is_stale_until_checked_and_then_listed(client, accountant):
    assert noticed() == []
    client.force_login(accountant)
    url, api = admin_url(Nav, "corrections"), Api(accountant)
    assert "This list is stale" not in client.get(url).text

    move_deposit(accountant, "NEVA")
    page = client.get(url).text
    assert "This list is stale" in page
    assert admin_url(Nav, "check", since=OLD) in page
    assert "have not been checked since" in client.get("/admin/").text
    assert api.get("navs/unchecked") == {"is_stale": True, "since": OLD.isoformat()}

    assert noticed() == [(OLD, 0), (LAST, 0)]
    page = client.get(url).text
    assert ("This list is stale" in page, "Counterparty: BANK → NEVA" in page) == (False, True)
    first = api.all("navs/corrections")[0]
    assert (first["is_stale"], first["lines"][0]["particulars"]) == (False, ["party"])
    move_deposit(accountant, "SVIR")
    assert api.all("navs/corrections")[0]["is_stale"]


def test_a_rejected_restatement_settles_only_the_lines_that_it_had(client, accountant, approver):
    move_deposit(accountant, "NEVA")
    noticed()
    restated = workflow.correct(Nav.objects.get(date=OLD).proposal, accountant, "Another bank").nav
    client.force_login(accountant)
    assert "Counterparty: BANK → NEVA" in client.get(admin_url(restated)).text
    decide([restated], accountant, approver, Verdict.REJECT)
    assert [each.nav.date for each in NavDiscrepancy.objects.all()] == [LAST]
    move_deposit(accountant, "SVIR")
    assert noticed() == [(OLD, 0), (LAST, 0)]


def test_an_old_quote_added_late_is_noticed_and_so_is_its_deletion():
    assert noticed() == []
    reprice_share(OLD, 210)
    assert noticed() == [(OLD, 10_000)]
    Quote.objects.filter(date=OLD, security__code="SHARE").delete()
    assert noticed() == []


def test_navs_stored_before_the_journal_are_checked_once_and_raise_no_false_alarm():
    NavCheckpoint.objects.all().delete()
    assert noticed() == []
    operate("NORTH", LAST, "fee", 1)
    assert noticed() == [(LAST, -1)]
    assert [job.arguments["since"] for job in Job.objects.order_by("pk")] == ["2024-02-28", "2024-03-05"]
