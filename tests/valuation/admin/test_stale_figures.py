"""Pages say when a figure is stale, and a statement shows what it counted."""

import io
from datetime import date
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.admin import admin_url
from market.models import Quote, Security
from tests.api import Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation.flow import decide
from tests.valuation.fund import COUPON, DAY, FIRST, LAST, invest, load_fund, operate
from tests.valuation.stored import QUOTES, load
from valuation.importers.nav.statements import NavTable
from valuation.models import Appraisal, Nav, OpeningBalance, Operation, Portfolio, Valuation
from valuation.presentation.nav.statement import StatementReport
from valuation.selectors.nav import sizes
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import balances, navs, operations
from valuation.workflows.fair_value.judgements import AppraisalProposalType

pytestmark = pytest.mark.django_db


@once_for_the_module
def fund():
    load_fund()
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 500)
    operate("SOUTH", FIRST, "fee", 30, id="FEE", note="Audit")


def strike(code, day=DAY):
    return navs.strike_day(day, None, Portfolio.objects.filter(code=code))[0]


def report_of(nav):
    return StatementReport(Nav.objects.get(pk=nav.pk))


def fee():
    return Operation.objects.effective().get(reference="FEE")


def cells(response):
    book = CalamineWorkbook.from_filelike(io.BytesIO(response.content))
    return " ".join(str(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names)


def test_a_draft_is_stale_wherever_it_is_shown_until_it_is_struck_again(client, accountant):
    nav, api = strike("SOUTH"), Api(accountant)
    client.force_login(accountant)

    def says_so():
        return {
            "This NAV is stale" in client.get(admin_url(nav)).text,
            "This NAV is stale" in cells(client.get(admin_url(nav, "excel"))),
            ">Stale<" in client.get(admin_url(Nav)).text,
            ">Stale<" in client.get(admin_url(Nav, "overview")).text,
            api.get(f"navs/{nav.pk}")["is_stale"],
            NavTable().records().get().is_stale,
            api.get(f"navs/{nav.pk}/statement")["is_stale"],
            api.get("navs/overview")["totals"][0]["is_stale"],
        }

    assert says_so() == {False}
    operate("SOUTH", DAY, "fee", 1)
    assert says_so() == {True}
    client.post(admin_url(nav, "strike_again"))
    assert says_so() == {False}


def test_the_exceptions_name_a_submitted_judgement_and_are_stale_once_it_is_approved(client, analyst, approver):
    Quote.objects.filter(security__code="SHARE").delete()
    share = Security.objects.get(code="SHARE")
    valuation = value_day(DAY)[share.pk]
    terms = {"appraiser": "Оценщик", "qualified": True, "under_ifrs13": True, "net_of_taxes": True}
    appraisal = AppraisalProposalType().draft(Appraisal(security=share, date=DAY, value=190, **terms), analyst)
    submission = workflow.submit(appraisal.proposal, analyst)
    client.force_login(analyst)
    url = admin_url(Valuation, "exceptions")
    page = client.get(url).text
    assert (admin_url(appraisal) in page, "are stale" in page) == (True, False)

    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, "Checked"))
    page = client.get(url).text
    assert (admin_url(appraisal) in page, "are stale" in page) == (False, True)
    assert "This value is stale" in client.get(admin_url(valuation)).text
    assert "This value is stale" in cells(client.get(admin_url(valuation, "workbook")))
    assert ">Stale<" in client.get(admin_url(Valuation)).text
    assert ">Stale<" in client.get(admin_url(Valuation, "series", security=share.pk)).text
    assert Api(analyst).get(f"fair-values/{valuation.pk}")["is_stale"]
    value_day(DAY)
    assert "are stale" not in client.get(url).text
    assert "has replaced this value" in cells(client.get(admin_url(valuation, "workbook")))


def test_each_version_of_a_statement_leads_to_the_operation_that_it_counted(accountant, approver):
    old, first = strike("SOUTH"), fee()
    decide([old], accountant, approver)
    second = operations.replace(first, accountant, {"amount": Decimal(40), "note": "Custody"}, "Another invoice")
    new = workflow.correct(old.proposal, accountant, "Another invoice").nav

    lines = [(row.name, row.operation) for nav in (old, new) for row in report_of(nav).rows if row.line.operation]
    assert lines == [("Audit", first.pk), ("Custody", second.pk)]
    assert [(each.operation, each.counted, each.changes) for each in report_of(old).changed_operations] == [
        (first.pk, 30, ["Reversed and replaced since."]),
        (second.pk, None, ["Not counted: it was entered or brought forward later."]),
    ]
    assert report_of(new).changed_operations == []


def test_a_draft_struck_again_counts_a_replacement_that_changes_no_figure(accountant):
    strike("SOUTH")
    second = operations.replace(fee(), accountant, {"note": "Custody"}, "Another invoice")
    assert [row.operation for row in report_of(strike("SOUTH")).rows if row.line.operation] == [second.pk]


def test_an_operation_edited_after_submission_is_shown_with_the_amount_that_was_counted(client, accountant, approver):
    nav = strike("SOUTH")
    submission = workflow.submit(nav.proposal, accountant)
    operations.amend(fee(), accountant, {"amount": Decimal(45), "paid": LAST}, "Misread")
    assert "another statement" in report_of(nav).stale
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, "Seen", knows_facts_changed=True))

    client.force_login(accountant)
    for url in (admin_url(nav), admin_url(fee())):
        page = client.get(url).text
        assert ("30.00 RUB" in page, "Amount: 30.00 → 45.00" in page, "45.00; " in page) == (True, True, False)
    assert "Amount: 30.00 → 45.00" in cells(client.get(admin_url(nav, "excel")))


def test_an_opening_balance_changed_after_submission_is_listed_with_what_was_counted(client, accountant):
    load(opening_balances=f"id,portfolio,date,item,amount\nCASH,OWN,{FIRST},cash,100\nOWED,OWN,{FIRST},debt,7\n")
    nav, own = strike("OWN"), {each.reference: each for each in OpeningBalance.objects.all()}
    workflow.submit(nav.proposal, accountant)
    balances.record_payment(own["OWED"], accountant, LAST)
    assert report_of(nav).changed_operations == []
    balances.amend(own["CASH"], accountant, {"amount": Decimal(90)}, "Misread")
    balances.delete(own["OWED"], accountant, "Another portfolio's")
    assert [(each.balance, each.counted, each.changes) for each in report_of(nav).changed_operations] == [
        (own["CASH"].pk, 100, ["Amount: 100.00 → 90.00"]),
        (None, 7, ["Deleted since."]),
    ]
    client.force_login(accountant)
    assert admin_url(own["CASH"]) in client.get(admin_url(nav)).text


def test_why_nav_moved_counts_an_earlier_months_operations_as_they_stood(accountant):
    strike("SOUTH", FIRST)
    gift = operate("SOUTH", date(2024, 2, 28), "contribution", 70)
    nav = strike("SOUTH")
    operations.delete(gift, accountant, "Another portfolio's")
    report = report_of(nav)
    assert [(each.reason, each.amount) for each in report.causes if each.parts] == [("money", 70)]
    assert [(each.operation, each.changes) for each in report.changed_operations] == [(None, ["Deleted since."])]


def test_an_impaired_security_names_the_unpaid_payment_but_not_to_another_manager(client, accountant):
    load(
        securities="code,name,issuer,type\nFLOUR,Мельница,MILL,ordinary\n",
        quotes=f"{QUOTES}{LAST},FLOUR,10,9,11,50,5000000\n",
    )
    operate("SOUTH", FIRST, "buy", 10, security="FLOUR", quantity=1, paid=FIRST)
    north, south = strike("NORTH", LAST), strike("SOUTH", LAST)

    def page(user, valuation):
        client.force_login(user)
        return client.get(admin_url(Valuation.objects.get(pk=valuation)))

    for user, valuation in (
        (accountant, south.valuations["FLOUR"]),
        (employee("north", north.portfolio.manager), north.valuations["BOND"]),
    ):
        shown = page(user, valuation)
        [(_kind, payment)] = shown.context["unpaid"]
        assert (payment.security.code, payment.item, payment.due) == ("BOND", "coupon", COUPON)
        assert north.portfolio.name in shown.text
    text = page(employee("south", south.portfolio.manager), south.valuations["FLOUR"]).text
    assert ("not open to you" in text, "BOND" in text, "Север" in text) == (True, False, False)


def test_a_large_funds_submission_is_compared_with_todays_data_when_it_is_decided(
    client, accountant, approver, monkeypatch
):
    monkeypatch.setattr(sizes, "LARGE_FUND", -1)
    nav = strike("SOUTH")
    submission = workflow.submit(nav.proposal, accountant)
    operations.amend(fee(), accountant, {"amount": Decimal(45)}, "Misread")
    client.force_login(approver)
    deciding, approval = admin_url(nav.proposal, "decide"), {"verdict": "approve", "submission": submission.pk}

    assert "Data have changed since this NAV was submitted." in client.get(admin_url(nav)).text
    assert "too large to compare here" in client.get(deciding).text
    refused = client.post(deciding, approval)

    assert not refused.context["form"]["knows_facts_changed"].is_hidden
    assert not Nav.objects.standing().exists()
    client.post(deciding, approval | {"knows_facts_changed": "on", "comment": "Seen"})
    assert list(Nav.objects.standing()) == [nav]
