"""The IFRS 13 note of a fund whose share stops trading and is appraised, and whose own portfolio buys an office."""

from datetime import date
from decimal import Decimal

import ironcalc
import pytest

from approvals import services as workflow
from approvals.models.roles import Role
from core.admin import admin_url
from market.models import Quote, Security
from tests.api import Api
from tests.cast import employee, person
from tests.shared import once_for_the_module
from tests.valuation.flow import decide
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from tests.valuation.stored import load
from valuation.models import Appraisal, Estate, Nav, Portfolio
from valuation.services.nav import navs, terms
from valuation.workflows.fair_value.judgements import appraisals

pytestmark = pytest.mark.django_db

FEBRUARY, MARCH, APRIL = date(2024, 2, 29), date(2024, 3, 31), date(2024, 4, 5)
PERIOD = {"first": str(FEBRUARY), "last": str(APRIL)}


@once_for_the_module
def fund():
    portfolios = load_fund()
    preparer, checker = person("preparer", Role.ACCOUNTANT), person("checker", Role.APPROVER)
    Quote.objects.filter(security__code="SHARE", date__gt=FEBRUARY).delete()
    share, office = {"security": Security.objects.get(code="SHARE")}, {"estate": Estate.objects.get()}
    for subject, day, value in ((share, date(2024, 3, 1), 180), (share, APRIL, 170), (office, FIRST, 5200)):
        drafted = appraisals.draft(Appraisal(date=day, value=value, appraiser="Мера", **subject), preparer)
        decide([drafted], preparer, checker)
    invest("NORTH")
    operate("NORTH", DAY, "income", 5000, security="BOND")
    operate("NORTH", date(2024, 4, 2), "sell", 19_000, security="SHARE", quantity=100)
    operate("OWN", DAY, "contribution", 6000)
    operate("OWN", DAY, "property_buy", 5000, property="OFFICE", paid=DAY)
    for day, codes in ((FEBRUARY, ["NORTH"]), (MARCH, ["NORTH", "OWN"]), (APRIL, ["NORTH", "OWN"])):
        decide(navs.strike_day(day, preparer, [portfolios[code] for code in codes]), preparer, checker)


def note(user, expect=200, **query):
    return Api(user).get("ifrs-13-note/report", expect, **PERIOD | query)


def movement(found):
    rows = {each["row"]: Decimal(each["amount"]) for each in found["movement"]}
    assert sum(rows.values()) == Decimal(found["closing"]["all"]["level_3"])
    return {row: amount for row, amount in rows.items() if amount}


def stored(code, day):
    return Nav.objects.current().get(portfolio__code=code, date=day)


@pytest.mark.sweep
def test_the_funds_note_leads_from_the_opening_navs_to_the_closing_ones(accountant):
    found = note(accountant)
    assert movement(found) == {
        "transfers_in": 180_000,
        "purchases": 5000,
        "sales": -19_000,
        "realised": 1000,
        "unrealised": -9000 + 200,
    }
    assert {each["code"]: each["level_3"] for each in found["closing"]["classes"] if each["level_3"] != "0"} == {
        "ordinary": "153000",
        "property": "5200",
    }
    assert Decimal(found["closing"]["all"]["total"]) == sum(nav.assets for nav in Nav.objects.filter(date=APRIL))
    (transfer,) = found["transfers"]
    assert [transfer[name] for name in ("code", "date", "from_level", "to_level")] == ["SHARE", str(MARCH), 1, 3]
    assert [transfer[end]["nav"] for end in ("before", "after")] == [stored("NORTH", x).pk for x in (FEBRUARY, MARCH)]
    assert (found["provisional"], found["gains"]) == ([], "-7800")
    assert movement(note(accountant, subject="kind:reserves")) == {"purchases": 5000, "unrealised": 200}


def test_a_late_trade_is_a_correction_until_its_nav_is_restated(accountant, approver):
    operate("NORTH", NEXT, "sell", 2000, security="SHARE", quantity=10)
    for day, corrections in ((APRIL, -1800), (MARCH, None)):
        workflow.correct(stored("NORTH", day).proposal, accountant, "A late trade")
        decide(Nav.objects.editable(), accountant, approver)
        found = note(accountant)
        assert (movement(found).get("corrections"), bool(found["warnings"])) == (corrections, bool(corrections))
        assert found["provisional"]


def test_a_manager_sees_its_own_portfolios_in_its_own_time(client):
    north, south = (Portfolio.objects.get(code=code) for code in ("NORTH", "SOUTH"))
    former_company = north.manager_id
    former, present = employee("former", north.manager), employee("present", south.manager)
    terms.change_terms(north, date(2024, 4, 2), {"manager": south.manager}, None, "Handed over")
    assert movement(note(former)) == {"transfers_in": 180_000, "handed_over": -180_000}
    later = note(present)
    assert movement(later) == {"taken_over": 162_000, "unrealised": -9000}
    assert [each["date"] for each in later["statements"]] == ["2024-04-02", str(APRIL)]
    assert note(present, 409, subject="portfolio:OWN") == note(present, 409, subject="portfolio:NONE")
    client.force_login(present)
    page = client.get(admin_url(Nav, "ifrs_13_note", **PERIOD)).text
    assert not any(secret in page for secret in ("OWN", "Литейном", f"manager:{former_company}"))


def test_a_portfolio_that_moves_in_brings_its_level_3_with_it(accountant):
    load(opening_balances=f"id,portfolio,date,item,amount,security,quantity\nB1,SOUTH,{NEXT},security,1,SHARE,10")
    assert movement(note(accountant, subject="portfolio:SOUTH")) == {"taken_over": 1800, "unrealised": -100}


def test_an_incomplete_nav_stops_the_note_and_is_named(client, accountant):
    operate("SOUTH", DAY, "sell", 1, security="BOND", quantity=1)
    said = "The NAV of SOUTH for 31 Mar 2024 is incomplete."
    assert said in str(note(accountant, 409))
    client.force_login(accountant)
    page = client.get(admin_url(Nav, "ifrs_13_note", **PERIOD, format="xlsx")).text
    assert (said in page, "Movement of level 3" in page) == (True, False)


@pytest.mark.parametrize("bad", [{"last": str(FEBRUARY)}, {"first": "2024-03-02"}, {"last": "2099-12-31"}])
def test_a_period_that_cannot_be_is_refused(client, accountant, bad):
    client.force_login(accountant)
    assert "ff-danger" in client.get(admin_url(Nav, "ifrs_13_note", **PERIOD | bad)).text


def test_the_page_links_to_every_nav_and_the_workbook_reconciles(client, accountant, tmp_path):
    client.force_login(accountant)
    page = client.get(admin_url(Nav, "ifrs_13_note", **PERIOD)).text
    assert all(admin_url(nav) in page for nav in Nav.objects.all())
    assert "A transfer is deemed to happen" in page

    path = tmp_path / "note.xlsx"
    path.write_bytes(client.get(admin_url(Nav, "ifrs_13_note", **PERIOD, format="xlsx")).content)
    book = ironcalc.load_from_xlsx(str(path))
    book.evaluate()
    figures = {book.get_cell_content(0, row, 1): book.get_formatted_cell_value(0, row, 2) for row in range(1, 60)}
    assert (figures["At the end of the period"], figures["Difference from the statement"]) == ("158,200.00", "0.00")
