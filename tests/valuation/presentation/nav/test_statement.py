"""The statement of net assets: its page, its workbook and its place in the API."""

from datetime import date
from decimal import Decimal as D

import ironcalc
import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.models.roles import Role
from core.admin import admin_url
from tests.admin import queries_of
from tests.api import Api
from tests.cast import person
from tests.shared import once_for_the_module
from tests.valuation.fund import COUPON, DAY, FIRST, NEXT, invest, load_fund, operate
from tests.valuation.stored import QUOTES, load
from valuation.models import Employee, Nav, Portfolio, Valuation
from valuation.presentation.nav.statement import StatementReport
from valuation.services.nav import navs
from valuation.workflows.nav.navs import NavProposalType

pytestmark = pytest.mark.django_db


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")


@pytest.fixture
def accountant(client):
    user = person("bookkeeper", Role.ACCOUNTANT)
    client.force_login(user)
    return user


def strike(day):
    (nav,) = navs.strike_day(day, None, Portfolio.objects.filter(code="NORTH"))
    return Nav.objects.get(pk=nav.pk)


def recalculated(client, nav, folder, language="en"):
    """Its workbook, in an independent spreadsheet engine."""
    path = folder / "nav.xlsx"
    path.write_bytes(client.get(admin_url(nav, "excel"), headers={"Accept-Language": language}).content)
    book = ironcalc.load_from_xlsx(str(path))
    book.evaluate()
    return book


def figures(book, sheet):
    return {book.get_cell_content(sheet, row, 1): book.get_formatted_cell_value(sheet, row, 2) for row in range(1, 60)}


def causes(nav):
    return {cause.reason: cause.amount for cause in StatementReport(nav).causes if cause.amount}


def test_the_page_the_api_and_the_workbook_tell_the_same(accountant, client, tmp_path):
    fee = operate("NORTH", NEXT, "fee", 300)
    earlier, nav = strike(DAY), strike(NEXT)

    page = client.get(admin_url(nav)).text
    for record in (fee, earlier, Valuation.objects.get(security__code="BOND", date=NEXT)):
        assert admin_url(record) in page

    told = Api(accountant).http.get(f"/api/v1/navs/{nav.pk}/statement/").json()
    assert (told["value"], told["previous"], told["change"]) == ("1000150", earlier.pk, "-275")
    assert {each["reason"]: each["amount"] for each in told["causes"] if each["parts"]} == {
        "income": "25",
        "expenses": "-300",
    }
    assert [each["value"] for each in told["levels"]] == ["300075", "0", "0", "700375"]
    assert [(each["item"], each["due"], each["days_left"]) for each in told["overdue"]] == [("coupon", str(COUPON), 7)]

    book = recalculated(client, nav, tmp_path)
    assert figures(book, 0)["Net asset value"] == "1,000,150.00"
    assert figures(book, 2)["Difference from the statement"] == "0.00"
    book.set_user_input(1, 4, 2, "0")  # the cash
    book.evaluate()
    assert figures(book, 0)["Net asset value"] == "304,775.00"
    assert figures(recalculated(client, nav, tmp_path, "ru"), 2)["Изменение"] == "-275.00"


def test_the_change_is_explained_across_a_month_that_was_never_struck(accountant):
    operate("NORTH", DAY, "withdrawal", 1000)
    operate("NORTH", DAY, "income", 5000, security="BOND")
    strike(FIRST)
    assert causes(strike(date(2024, 4, 2))) == {"money": -1000, "income": 36 * 25}


def test_an_incomplete_nav_says_what_is_missing_until_it_is_struck_again(accountant, client, tmp_path):
    operate("NORTH", NEXT, "contribution", 10, currency="CNY")
    strike(DAY)
    nav = strike(NEXT)
    page, submit = client.get(admin_url(nav)), admin_url(nav.proposal, "submit")
    report = page.context["report"]
    assert submit not in page.text
    assert [remedy.label for remedy in page.context["remedies"]] == ["Upload files"]
    assert ("CNY" in report.missing[0], report.causes, report.change) == (True, [], None)
    assert figures(recalculated(client, nav, tmp_path), 0)["Net asset value"] == "No value"

    load(fx=f"date,currency,per,rate\n{NEXT},CNY,1,12.5\n")
    client.post(admin_url(nav, "strike_again"))
    assert causes(Nav.objects.get(pk=nav.pk)) == {"money": 125, "income": 25}
    assert submit in client.get(admin_url(nav)).text


def test_an_incomplete_nav_leads_to_the_appraisal_that_it_lacks(accountant, client):
    bought = operate("NORTH", DAY, "property_buy", 9, property="OFFICE")
    [remedy] = client.get(admin_url(strike(DAY))).context["remedies"]
    assert client.get(remedy.url).context["form"].initial["estate"] == bought.estate_id


def test_a_line_with_no_other_party_is_named_by_its_note(accountant):
    operate("NORTH", DAY, "fee", 100, note="Custody,\nMarch")

    assert StatementReport(strike(DAY)).rows[-1].name == "Custody, March"


def test_a_fall_to_another_level_is_a_transfer(accountant):
    load(appraisals="security,date,value\nSHARE,2024-08-01,150\n", quotes=QUOTES + "2024-08-01,BOND,100,99,101,1,1\n")
    operate("NORTH", DAY, "sell", 100_050, security="BOND", quantity=100, paid=DAY)
    strike(DAY)
    (moved,) = StatementReport(strike(date(2024, 8, 1))).transfers
    assert (moved.was.line.type, moved.row.line.type, moved.row.line.value) == ("1.A", "3.A", D(150_000))


def test_a_restated_nav_leads_to_its_other_version(accountant, approver, client):
    nav = strike(DAY)
    workflow.decide(workflow.submit(nav.proposal, accountant), approver, workflow.DecisionData(Verdict.APPROVE))
    restated = NavProposalType().correct(Nav.objects.get(pk=nav.pk), accountant, "A fee was missed")
    page = client.get(admin_url(nav)).text
    assert admin_url(restated) in page
    assert "A fee was missed" in page


def test_more_lines_take_no_more_queries(accountant, client):
    operate("NORTH", NEXT, "fee", 1, counterparty="BANK")
    strike(DAY)
    url = admin_url(strike(NEXT))
    client.get(url)
    few = queries_of(client, url)
    rows = "".join(f"F{number},NORTH,{NEXT},fee,1,BROKER\n" for number in range(30))
    load(operations="id,portfolio,date,type,amount,counterparty\n" + rows)
    assert len(strike(NEXT).evidence.result.lines) > 30
    assert queries_of(client, url) == few


@pytest.mark.parametrize(("employer", "status"), [("NORTH", 200), ("SOUTH", 404)])
def test_a_manager_reads_only_its_own(accountant, client, employer, status):
    nav, user = strike(DAY), person("outsider", Role.MANAGER)
    Employee.objects.create(user=user, manager=Portfolio.objects.get(code=employer).manager)
    client.force_login(user)
    answers = [client.get(admin_url(nav, page)) for page in ("change", "excel")]
    answers += [Api(user).http.get(f"/api/v1/navs/{nav.pk}/{route}") for route in ("", "statement/", "excel/")]
    assert {answer.status_code for answer in answers} == {status}
    assert (admin_url(nav) in client.get(admin_url(Nav)).text) == (status == 200)
