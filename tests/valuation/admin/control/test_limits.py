import pytest
from django.test import Client

from approvals import services as workflow
from core.admin import admin_url
from tests.api import Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation import fund
from tests.valuation.flow import decide
from tests.valuation.fund import DAY, NEXT
from tests.valuation.limits import adopt, draft_nav, limit
from valuation.models import Limit, LimitCheck, Nav, Portfolio
from valuation.workflows.control.limits import limits

pytestmark = pytest.mark.django_db


@once_for_the_module
def invested():
    fund.load_fund()
    fund.invest("NORTH")
    fund.invest("SOUTH")


def browser_of(user):
    client = Client(headers={"Accept-Language": "en"})
    client.force_login(user)
    return client


def read(user, url):
    response = browser_of(user).get(url)
    assert response.status_code == 200
    return response.content.decode()


def shares_url(code):
    return admin_url(Limit, "shares", portfolio=Portfolio.objects.get(code=code).pk, date=DAY)


def test_an_example_is_adopted_through_its_form_then_replaced_and_ended(accountant, approver):
    client, url = browser_of(accountant), admin_url(Limit, "add", example="BANK-25")
    assert "BANK-25" in read(accountant, admin_url(Limit, "examples"))
    assert not Limit.objects.exists()
    typed = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    typed |= {"date": str(DAY), "currencies": "rub, usd", "listing_levels": []}

    assert "above the maximum" in client.post(url, typed | {"min": "99"}).content.decode()
    client.post(url, typed)
    client.post(admin_url(Limit.objects.get(), "edit"), typed | {"max": "20"})
    decide([adopted := Limit.objects.get()], accountant, approver)
    client.post(admin_url(adopted, "replace"), typed | {"date": str(NEXT)})
    assert "It replaces the limit with this code" in read(accountant, admin_url(Limit.objects.latest("pk")))
    client.post(admin_url(adopted, "end"), {"until": NEXT, "reason": "Repealed"})

    assert (adopted.currencies, adopted.issuer_kinds) == (["RUB", "USD"], ["bank"])
    rows = Limit.objects.order_by("pk").values_list("max", "date", "until", "proposal__status")
    assert list(rows) == [(20, DAY, None, "approved"), (25, NEXT, None, "draft"), (20, DAY, NEXT, "draft")]


def test_the_page_of_a_date_shows_room_and_holdings_and_says_when_it_is_provisional(accountant, approver):
    adopt(name="<b>One</b> issuer")
    page = read(accountant, shares_url("NORTH"))
    assert all(each in page for each in ("Provisional", "-49,936.25", "BOND · Мельница-01", "&lt;b&gt;One"))

    decide([nav := draft_nav(accountant)], accountant, approver)

    page = read(accountant, shares_url("NORTH"))
    assert "Provisional" not in page
    assert admin_url(nav) in page


@pytest.mark.sweep
def test_the_approver_sees_the_result_on_the_statement_the_decision_and_the_batch(accountant, approver):
    adopt(portfolio=Portfolio.objects.get(code="NORTH"))
    adopt("WIDE", max=50)
    north, south = draft_nav(accountant), draft_nav(accountant, "SOUTH")
    for nav in (north, south):
        workflow.submit(nav.proposal, accountant)

    for url in (admin_url(north), admin_url(north.proposal, "decide")):
        assert "(at most 15%) is breached: YARD 19.99%" in read(approver, url)
    assert "Every limit was kept" in read(approver, admin_url(south.proposal, "decide"))
    batch = browser_of(approver).get(admin_url(Nav, "batch", date=DAY))
    assert all(each in batch.content.decode() for each in ("Limits breached: ISSUER.", "Every limit was kept"))
    assert [key.split("-")[0] for key in batch.context["ticked"]] == [str(south.proposal_id)]


def test_a_statement_shows_a_limit_under_which_nothing_is_held(accountant):
    adopt("DEPOSITS", name="Deposits in one bank", assets=["deposit"])
    assert "Deposits in one bank" in read(accountant, admin_url(draft_nav(accountant)))


def test_an_approved_statement_keeps_what_its_approver_saw_and_tells_what_has_changed(accountant, approver):
    adopt(max=50)
    decide([nav := draft_nav(accountant)], accountant, approver)
    assert "have changed since this NAV was approved" not in read(approver, admin_url(nav))

    adopt(date=DAY, max=12)

    page = read(approver, admin_url(nav))
    assert all(each in page for each in ("at most 50%", "have changed since this NAV", "(at most 12%) is breached"))


def test_a_manager_sees_only_its_own_limits_shares_and_checks(accountant):
    north = employee("north", "УК «Север»")
    adopt()
    theirs = adopt("THEIRS", portfolio=Portfolio.objects.get(code="SOUTH"))
    limits.draft(limit("DRAFT"), accountant)
    own, other = (draft_nav(accountant, code).limit_checks.get() for code in ("NORTH", "SOUTH"))
    client, api = browser_of(north), Api(north)

    for url in (admin_url(Limit), admin_url(LimitCheck), shares_url("SOUTH"), "/admin/core/load/tables/limits.csv"):
        text = client.get(url).getvalue().decode()
        assert not any(each in text for each in ("THEIRS", "DRAFT", "«Юг»"))
    pages = (admin_url(own), admin_url(theirs), admin_url(other), admin_url(other, "evidence"))
    assert [client.get(url).status_code for url in pages] == [200, 404, 404, 404]
    assert [each["code"] for each in api.all("limits")] == ["ISSUER"]
    assert [each["id"] for each in api.all("limit-checks")] == [own.pk]
    api.get("limits/shares", 400, portfolio="SOUTH", date=DAY)


def test_the_api_adopts_an_example_and_gives_shares_and_checks(accountant, approver):
    api = Api(accountant)
    api.post("limits", 400, **(example := api.get("limits/examples")[0]) | {"assets": "ordinary"})
    draft = api.post("limits", **example | {"date": str(DAY)})
    api.patch(f"limits/{draft['id']}", max="15")
    decide([Limit.objects.get()], accountant, approver)
    nav = draft_nav(accountant)

    found = api.get("limits/shares", portfolio="NORTH", date=DAY)

    worst = found["limits"][0]["shares"][0]
    assert (found["nav"], found["provisional"]) == (nav.pk, True)
    assert (worst["subject"], worst["share"], worst["room"], worst["breached"]) == ("YARD", "19.99", "-49936.25", True)
    assert [each["security"] for each in worst["holdings"]] == ["SHARE"]
    (check,) = api.all("limit-checks", nav__portfolio="NORTH")
    assert api.get(f"limit-checks/{check['id']}/shares") == found["limits"]
    assert api.get(f"limits/{draft['id']}")["standing"]["force"] == "in_force"
    assert api.post(f"limits/{draft['id']}/end", until=str(NEXT), reason="Repealed")["until"] == str(NEXT)
