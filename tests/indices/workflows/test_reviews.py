from datetime import date
from decimal import Decimal
from unittest.mock import Mock

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.selectors.agenda import agenda_of
from approvals.selectors.proposal_types import obstacles_of
from core.admin import admin_url
from core.validation.errors import Refused
from freefloat.models import Coefficient
from indices.models import Base, BaseReview, DecidedDates, Value
from indices.services import reviews
from market.models import Event, Indicator, Listing, Quote, Security, ShareCount
from tests.api import Api
from tests.files import load_texts
from tests.indices import ledger
from tests.indices.reviewing import JUNE, fresh, old_base, proposed, recommended
from tests.keyboard import Keyboard

SHARES = [f"S{n:02}" for n in range(12)]
APPROVE = workflow.DecisionData(Verdict.APPROVE)


@pytest.fixture
def market(db):
    ledger.market(quoted_through=ledger.WEIGHTING_DAY)


@pytest.fixture
def jobs_run(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_the_schedule_proposes_a_base_once_and_only_when_its_own_quotes_are_in(market, analyst):
    old_base("EPSI", SHARES)
    old_base("BPSIG", ["F00"])
    Quote.objects.filter(date=ledger.WEIGHTING_DAY, security__type="federal_bond").delete()

    (review,) = reviews.propose_due(ledger.ANNOUNCE_BY)

    assert (review.index.code, review.constituents, review.proposal.prepared_by) == ("EPSI", 12, None)
    assert [task.summary.proposal for task in agenda_of(analyst).waiting] == [review.proposal]
    assert reviews.propose_due(ledger.ANNOUNCE_BY) == []
    workflow.abandon(review.proposal, analyst, "Not wanted")
    assert reviews.propose_due(ledger.ANNOUNCE_BY) == []


def test_the_page_and_the_api_explain_who_moves_and_each_step(market, analyst, client):
    old_base("EPSI", SHARES[:10] + SHARES[11:])
    Listing.objects.filter(security__code="S11").update(level="2")
    ShareCount.objects.filter(security__code="S00").update(issued=9000)
    review = proposed("EPSI", analyst)
    client.force_login(analyst)

    page = client.get(admin_url(review), {"move": "leaves"})
    result = Api(analyst).get(f"index-reviews/{review.pk}/result")

    rows = {row["security"]: row for row in result["candidates"]}
    assert [rows[code]["move"] for code in ("S00", "S10", "S11")] == ["stays", "enters", "leaves"]
    assert rows["S11"]["tests"][:2] == [
        {"test": "listing", "passed": False, "figure": "Level 2", "threshold": "Level 1"},
        {"test": "turnover", "passed": True, "figure": "6,000.00", "threshold": "at least 500"},
    ]
    assert round(Decimal(rows["S00"]["weight"]["weight"]), 6) == Decimal("0.1")
    assert "I00 would weigh" in result["steps"][0]
    assert result["steps"][0] in page.text
    assert [row.code for row, _issuer in page.context["candidates"]] == ["S11"]
    assert admin_url(Coefficient.objects.get(security__code="S10")) in page.text


def test_negotiated_deals_count_in_turnover_and_load_without_touching_prices(market, analyst):
    Quote.objects.filter(security__code="S11").update(turnover=None)
    day, prices = date(2025, 4, 21), list(Quote.objects.order_by("pk").values_list("market_price2"))
    assert load_texts(quotes=f"date,security,negotiated_turnover\n{day},S10,499\n{day},S11,499").saved

    result = Api(analyst).get(f"index-reviews/{proposed('EPSI', analyst).pk}/result")

    tests = {row["security"]: row["tests"][1] for row in result["candidates"]}
    assert [(tests[code]["figure"], tests[code]["passed"]) for code in ("S10", "S11")] == [
        ("6,499.00", True),
        ("499.00", False),
    ]
    assert list(Quote.objects.order_by("pk").values_list("market_price2")) == prices


def test_a_security_under_the_floor_goes_out_and_turnover_counts_it(market, analyst):
    old_base("BPSIG", ["F01", "F02"])
    Quote.objects.update(market_price2=100)
    ShareCount.objects.filter(security__code="F02").update(issued=10)
    review = proposed("BPSIG", analyst)

    result = Api(analyst).get(f"index-reviews/{review.pk}/result")

    assert [(row["security"], row["move"]) for row in result["candidates"]] == [
        ("F00", "enters"),
        ("F01", "stays"),
        ("F02", "leaves"),
    ]
    assert result["candidates"][2]["why"] == "Its weight is under the floor."
    assert result["steps"][0].startswith("F02 weighs 0.1664%")  # 10 of 6,010
    assert round(review.turnover, 4) == Decimal("0.8333")  # all of F00, which is 5,000 of 6,000


def test_suggested_bonds_are_added_with_a_reason(market, analyst, client, jobs_run):
    for code, turnover in {"B09": 1, "B10": 3, "B11": 2}.items():
        Quote.objects.filter(security__code=code).update(turnover=turnover)
    review = proposed("BPSI", analyst)
    client.force_login(analyst)
    page = client.get(admin_url(review))
    url = page.context["suggested_url"]
    assert "Too few issuers qualify: 9" in page.text
    assert url.endswith("?security=B10")

    assert "Give the reason." in client.post(url, {"decision": "in"}).text
    with jobs_run():
        client.post(url, {"decision": "in", "reason": "The most <b>traded</b>"})

    assert fresh(review).constituents == 10
    assert "The most &lt;b&gt;traded" in client.get(admin_url(review)).text
    with jobs_run():
        Api(analyst).post(f"index-reviews/{review.pk}/choose", choices={"B10": None})
    assert fresh(review).constituents is None


def test_a_share_that_fails_cannot_be_added_and_issues_of_one_class_need_decisions(market, analyst):
    Listing.objects.filter(security__code="S11").update(level="2")
    Security.objects.filter(code="S10").update(issuer=ledger.security("S09").issuer)
    review = proposed("EPSI", analyst)

    Api(analyst).post(f"index-reviews/{review.pk}/choose", 409, choices={"S11": {"include": True, "reason": "Big"}})
    assert "S09, S10" in obstacles_of([review.proposal])[review.proposal_id]
    with pytest.raises(Refused, match="S09, S10"):
        workflow.submit(review.proposal, analyst)


def test_a_list_knows_that_a_base_comes_after_its_first_value(market, analyst):
    review = proposed("EPSI", analyst)
    assert not obstacles_of([review.proposal])
    Value.objects.create(index=review.index, date=review.first_day, value=100)
    assert "already published" in obstacles_of([review.proposal])[review.proposal_id]


def test_the_panel_finds_what_no_list_can_that_a_result_is_out_of_date(market, analyst, client):
    review = proposed("EPSI", analyst)
    client.force_login(analyst)
    assert admin_url(review.proposal, "submit") in client.get(admin_url(review)).text
    Listing.objects.filter(security__code="S11").update(level="2")
    assert admin_url(review.proposal, "submit") not in client.get(admin_url(review)).text


def test_a_default_after_submission_stops_the_approval(market, analyst, members, approver):
    submission = recommended(proposed("BPSI", analyst), analyst, members)
    Event.objects.create(type="default", entity=ledger.security("B05").issuer, date=ledger.ANNOUNCE_BY)

    with pytest.raises(Refused, match="B05"):
        workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, knows_facts_changed=True))
    assert not Base.objects.exists()


def test_an_approved_base_is_announced_at_its_deadline_and_can_be_corrected(market, analyst, members, approver):
    review = proposed("EPSI", analyst)
    workflow.decide(recommended(review, analyst, members), approver, APPROVE)

    assert workflow.disclose_due() == 1
    assert fresh(review).proposal.disclosure.due_on == ledger.ANNOUNCE_BY

    Listing.objects.filter(security__code="S11").update(level="2")
    correction = reviews.calculate(workflow.correct(review.proposal, analyst, "A wrong level").basereview, analyst)
    with pytest.raises(Refused, match="Equity sub-index · June 2025"):
        workflow.correct(review.proposal, analyst, "Once more")
    workflow.decide(recommended(correction, analyst, members), approver, APPROVE)
    bases = Api(analyst).all("index-bases", index="EPSI")
    assert [(base["status"], len(base["constituents"])) for base in bases] == [("approved", 11), ("superseded", 12)]


def test_decided_dates_move_the_calendar_and_the_draft_and_can_be_undone(market, analyst, client, jobs_run):
    api, review = Api(analyst), proposed("EPSI", analyst)
    usual = {"cutoff": "2025-05-15", "weighting_day": "2025-06-04", "announce_by": "2025-06-05"}
    usual |= {"first_day": "2025-06-20", "reason": "A long holiday"}
    month = {"indices": ["EPSI"], "month": "2025-06-01"}
    client.force_login(analyst)

    for wrong in ({"first_day": "2025-06-21"}, {"announce_by": "2025-06-03"}, {"first_day": "2025-10-01"}):
        form = {**usual, **wrong, "indices": review.index_id}
        assert client.post(admin_url(BaseReview, "dates", month=JUNE), form).context["form"].non_field_errors()
    with jobs_run():
        api.post("index-reviews/decide-dates", **month, **usual | {"first_day": "2025-06-24"})

    assert fresh(review).first_day == date(2025, 6, 24)
    assert "A long holiday" in client.get(admin_url(BaseReview, "calendar", year=2025)).text
    calendar = api.get("index-reviews/calendar", year=2025)
    assert [slot["last_day"] for slot in calendar if slot["month"] == "2025-06-01"] == [
        "2025-06-23",
        *["2025-06-19"] * 2,
    ]
    from_the_review = admin_url(BaseReview, "dates", month=JUNE, index="EPSI")
    assert "EPSI · Equity" in client.get(from_the_review).text
    assert client.post(from_the_review, {**usual, "indices": review.index_id}).url == admin_url(review)
    assert not DecidedDates.objects.exists()


def test_the_form_says_when_nothing_is_left_to_propose(market, analyst, client):
    client.force_login(analyst)
    for code in ("EPSI", "BPSI", "BPSIG"):
        assert "Each base is chosen" in client.get(admin_url(BaseReview, "add", month=JUNE)).text
        proposed(code, analyst)

    assert "already has a review" in client.get(admin_url(BaseReview, "add", month=JUNE)).text


def test_each_table_of_a_review_has_pages_of_its_own(market, analyst, client, monkeypatch):
    monkeypatch.setattr("indices.admin.review_page.MEMBERS", 5)
    review = proposed("EPSI", analyst)
    weights = review.evidence().outcome.weighing.weights
    client.force_login(analyst)

    page = client.get(admin_url(review), {"members": 2, "q": "S01"})

    heaviest = sorted(weights, key=lambda code: (-weights[code].weight, code))
    assert [row.code for row, _issuer in page.context["members"]] == heaviest[5:10]
    assert [row.code for row, _issuer in page.context["candidates"]] == ["S01"]
    assert 'href="?members=1&amp;q=S01"' in page.text


def test_a_failed_test_does_not_stop_its_figure_from_wrapping(market, analyst, client):
    Listing.objects.filter(security__code="S11").update(level="2")
    client.force_login(analyst)

    assert "✕</span> <strong>Level 2</strong>" in client.get(admin_url(proposed("EPSI", analyst))).text


def test_bad_addresses_and_readers_are_turned_away(analyst, auditor, client):
    client.force_login(analyst)
    assert client.get(admin_url(BaseReview, "calendar", year="1")).status_code == 400
    assert client.get(admin_url(BaseReview, "add", month="2025-05-01")).status_code == 404
    Api(analyst).post("index-reviews/propose", 409, indices=["RUPCI"], month="2025-06-01")
    client.force_login(auditor)
    assert client.get(admin_url(BaseReview, "add", month=JUNE)).status_code == 403


@pytest.mark.sweep
@pytest.mark.browser
def test_a_review_goes_from_proposal_to_the_public_page(page, sign_in, market, analyst, members, approver, publisher):
    old_base("EPSI", SHARES)
    keys, content = Keyboard(page), page.locator("#content")
    public = reverse("indices:base", args=["EPSI"], query={"on": ledger.FIRST_DAY})

    def act(name, verdict=None):
        keys.follow(name)
        if verdict:
            keys.tick(verdict)
        keys.press(name)

    sign_in(analyst)
    page.goto(admin_url(BaseReview, "calendar", year=2025))
    keys.follow("Propose the bases", within=content.locator("section", has_text="June 2025"))
    form = content.locator("form")
    presses = "form => [1, 2].map(() => form.dispatchEvent(new Event('submit', {cancelable: true})))"
    assert form.evaluate(presses) == [True, False]  # an impatient second press is dropped
    expect(form.get_by_role("status")).to_contain_text("Working on it", use_inner_text=True)
    page.reload()
    keys.press("Propose the bases")
    keys.follow("EPSI · June 2025")
    expect(content).to_contain_text("is capped at 10%")
    review_page = page.url
    keys.follow("Include or leave out", within=content.get_by_role("row", name="S11"))
    keys.tick("Leave out")
    keys.type("Reason", "A takeover is under way")
    keys.press("Save and calculate")
    expect(content.locator("section", has_text="Who goes out")).to_contain_text("A takeover is under way")
    act("Submit for approval")

    for person, action in ((members[0], "Vote"), (members[1], "Vote"), (approver, "Decide")):
        sign_in(person)
        page.goto(review_page)
        act(action, "Approve")
    factor = str(Base.objects.latest("pk").constituents.get(security__code="S00").factor)
    assert factor not in page.request.get(public).text()

    sign_in(publisher)
    page.goto(review_page)
    act("Disclose")
    keys.follow("On the public site")
    page.wait_for_url(f"**{public}")
    page.context.clear_cookies()
    page.reload()
    expect(page.locator("main")).to_contain_text(factor)


def test_a_draft_that_lacks_data_says_which_and_how_to_supply_it(client, analyst, monkeypatch):
    monkeypatch.setattr(ledger, "import_value", Mock())
    ledger.market(quoted_through=ledger.WEIGHTING_DAY)
    Indicator.objects.filter(code="PENSION_ASSETS_ALL").delete()
    Listing.objects.filter(security__code__in=SHARES[2:]).update(level="2")
    client.force_login(analyst)

    bonds = proposed("BPSI", analyst)
    page = client.get(admin_url(bonds)).text
    assert "load the indicator PENSION_ASSETS_ALL" in page
    assert "Submit for approval" not in page
    assert "PENSION_ASSETS_ALL" in obstacles_of([bonds.proposal])[bonds.proposal_id]
    assert "by the weighting day, 4 Jun 2025: S00, S01." in client.get(admin_url(proposed("EPSI", analyst))).text


def test_a_large_review_says_that_it_is_not_compared_and_is_still_refused_if_outdated(
    market, analyst, client, monkeypatch
):
    monkeypatch.setattr("indices.selectors.reviews.LARGE", 0)
    review = proposed("EPSI", analyst)
    ShareCount.objects.filter(security__code="S01").update(issued=2000)
    client.force_login(analyst)

    assert "too large to compare here" in client.get(admin_url(review)).text
    with pytest.raises(Refused, match="does not match current data"):
        workflow.submit(review.proposal, analyst)
