"""NAVs and their lines export as tables."""

import io
import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from approvals import services as workflow
from approvals.models.roles import Role
from tests.api import Api
from tests.cast import employee, person
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, reprice_share
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from valuation.models import Manager, Nav, Portfolio
from valuation.services.nav import navs
from valuation.services.nav.terms import change_terms

pytestmark = pytest.mark.django_db


@once_for_the_module
def restated_nav():
    accountant, approver = person("bookkeeper", Role.ACCOUNTANT), person("director", Role.APPROVER)
    fund = load_fund()
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 500)
    decide(navs.strike_day(DAY, None, [fund["NORTH"], fund["SOUTH"]]), accountant, approver)
    reprice_share(DAY, 202)
    old = Nav.objects.get(portfolio=fund["NORTH"])
    decide([workflow.correct(old.proposal, accountant, "Mispriced").nav], accountant, approver)
    navs.strike_day(NEXT, None, [fund["NORTH"]])


def exported(*arguments):
    out = io.StringIO()
    call_command("export", *arguments, stdout=out)
    return out.getvalue()


def rows(table, *conditions):
    return json.loads(exported(table, "--json", *(f"--where={each}" for each in conditions)))


def test_each_nav_has_its_status_and_version():
    found = [(each["status"], each["version"], each["nav"], each["kind"]) for each in rows("navs", "portfolio=NORTH")]
    assert found == [
        ("superseded", "1", "1000425", "savings"),
        ("approved", "2", "1002425", "savings"),
        ("draft", "1", "1000450", "savings"),
    ]


def test_lines_add_up_to_their_nav_and_can_be_narrowed():
    assert sum(Decimal(each["value"]) for each in rows("nav_lines", "version=2")) == 1_002_425
    shares = rows("nav_lines", "security=SHARE", f"date={DAY}", "quantity=1000")
    assert [(each["status"], each["price"]) for each in shares] == [("superseded", "200"), ("approved", "202")]


@pytest.mark.parametrize("table", ["navs", "nav_lines"])
def test_a_manager_gets_its_own_time(table, analyst):
    south = Manager.objects.get(name="УК «Юг»")
    change_terms(Portfolio.objects.get(code="NORTH"), NEXT, {"manager": south}, None, "Tender")
    http = Api(employee("south", south)).http
    got = json.loads(http.get(f"/api/v1/tables/{table}.json").getvalue())
    assert {(each["portfolio"], each["date"]) for each in got} == {("SOUTH", str(DAY)), ("NORTH", str(NEXT))}
    assert http.get(f"/api/v1/tables/{table}.xlsx").status_code == 200
    assert Api(analyst).http.get(f"/api/v1/tables/{table}.json").status_code == 403


def test_they_do_not_load():
    assert "for export only" in load_texts(navs=exported("navs")).faults[0].message
