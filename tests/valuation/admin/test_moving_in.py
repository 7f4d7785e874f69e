"""The guide says what is still missing at each step, and balances are kept by form and by API."""

import pytest

from core.admin import admin_url
from tests.api import Api
from tests.valuation.flow import decide
from tests.valuation.fund import DAY, NEXT, load_fund
from tests.valuation.stored import load
from valuation.models import FormerNav, OpeningBalance, Portfolio
from valuation.services.nav.navs import strike_day

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def keeper(client, accountant):
    client.force_login(accountant)


def missing(client):
    steps = client.get(admin_url(OpeningBalance, "guide")).context["steps"]
    return [point.text for step in steps for point in step.points if point.is_missing]


def test_the_guide_leads_from_nothing_to_an_approved_nav_that_agrees(client, accountant, approver):
    assert admin_url(OpeningBalance, "guide") in client.get("/admin/").text
    assert missing(client) == [
        "No securities are loaded. The balances can name only those that are.",
        "There is no portfolio yet.",
    ]
    load(portfolios="code,name,kind\nOWN,Own,reserves")
    assert "Own has no balances." in missing(client)
    own = Portfolio.objects.get()
    typed = {"portfolio": own.pk, "reference": "1", "date": DAY, "amount": "1000", "currency": "RUB"}
    assert client.post(admin_url(OpeningBalance, "add", item="cash"), typed).status_code == 302
    assert missing(client) == ["Own has no NAV for 14 Mar 2024.", "Own: the old system's figure is not entered."]
    navs = strike_day(DAY, accountant, [own])
    entered = client.post(admin_url(FormerNav, "add"), {"portfolio": own.pk, "date": DAY, "value": "990"})
    assert entered.url == admin_url(OpeningBalance, "guide")
    assert "Own differs" in missing(client)[0]
    FormerNav.objects.update(value=1000)
    decide(navs, accountant, approver)
    assert "The fund has moved in." in client.get(admin_url(OpeningBalance, "guide")).text


def test_the_guide_names_the_market_data_that_the_balances_need(client):
    load(
        entities="code,name,kind\nMILL,Mill,company",
        securities="code,name,issuer,type,face\nBOND,Bond,MILL,corporate_bond,1000",
        portfolios="code,name,kind\nOWN,Own,reserves",
        properties="property,name\nOFFICE,Office",
        opening_balances=f"""
            id,portfolio,date,item,amount,currency,security,quantity,property
            1,OWN,{DAY},cash,5,USD,,,
            2,OWN,{DAY},security,5,RUB,BOND,1,
            3,OWN,{DAY},property,5,RUB,,,OFFICE
        """,
    )
    said = " ".join(missing(client))
    assert all(part in said for part in ("no schedule of payments: BOND", "No quotes", "USD", "Office has no approved"))


def test_a_form_shows_an_error_beside_its_field_and_keeps_the_history(client):
    own = load_fund()["OWN"]
    typed = {"portfolio": own.pk, "reference": "D", "date": DAY, "amount": "1000", "currency": "RUB", "rate": "12"}
    typed |= {"opened": "2024-03-01", "due": "2024-03-01"}
    refused = client.post(admin_url(OpeningBalance, "add", item="deposit"), typed)
    assert list(refused.context["form"].errors) == ["due"]
    client.post(admin_url(OpeningBalance, "add", item="deposit"), typed | {"due": NEXT})
    deposit = OpeningBalance.objects.get()
    seen = client.get(admin_url(deposit, "pay")).context["form"]["version_seen"].value()
    client.post(admin_url(deposit, "pay"), {"paid": NEXT, "version_seen": seen})
    assert [each.paid for each in deposit.history.all()] == [NEXT, None]
    assert "The payment is recorded." in client.get(admin_url(deposit)).text


def test_the_api_enters_pays_and_replaces_a_balance(accountant):
    load_fund()
    api, stated = (
        Api(accountant),
        {"portfolio": "OWN", "reference": "F", "date": str(DAY), "item": "fee", "amount": "7"},
    )
    made = api.post("opening-balances", **stated)
    assert api.post(f"opening-balances/{made['id']}/pay", paid=str(NEXT))["paid"] == str(NEXT)
    api.post(f"opening-balances/{made['id']}/replace", amount="8", change_reason="Misread")
    assert [each.amount for each in OpeningBalance.objects.effective()] == [8]


def test_a_statement_exports_its_closing_position(client, accountant):
    own = load_fund()["OWN"]
    load(opening_balances=f"id,portfolio,date,item,amount\n1,OWN,{DAY},cash,1000.5")
    (nav,) = strike_day(NEXT, accountant, [own])
    assert admin_url(nav, "balances") in client.get(admin_url(nav)).text
    for response in (
        client.post(admin_url(nav, "balances"), {"format": "csv"}),
        Api(accountant).http.get(f"/api/v1/navs/{nav.pk}/balances/"),
    ):
        assert f"B001,OWN,{NEXT},cash,1000.5,RUB" in response.getvalue().decode()
