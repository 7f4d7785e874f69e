from datetime import date
from decimal import Decimal

import pytest

from approvals import services as workflow
from approvals.admin.proposals import selection_url
from approvals.models.enums import Verdict
from approvals.models.roles import Role
from core.admin import admin_url
from freefloat.admin import results
from freefloat.models import Assessment, Coefficient, Register, Review, Suggestion
from freefloat.services import coefficients, suggestions
from tests.admin import queries_of
from tests.cast import person
from tests.freefloat import ledger
from tests.route_permissions import EXCHANGE

JULY = date(2025, 7, 31)


@pytest.fixture
def alfa(client, analyst):
    client.force_login(analyst)
    security = ledger.share()
    ledger.register(security, {"FOUNDER": 600, "SMALL": 5})
    return security


@pytest.fixture
def with_fund(alfa):
    alfa.registers.get().holdings.create(holder=ledger.entity("FUND", "hedge_fund"), shares=100)
    return alfa


@pytest.fixture
def post(client, django_capture_on_commit_callbacks):
    """Post, let the job run, and go wherever that leads."""

    def send(url, data=None):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url, follow=True) if response.status_code == 302 else response

    return send


def first(security):
    return {"security": security.pk, "methodology": ledger.methodology().pk, "date": "2025-06-30"}


def answer(choice, reason="", shares=""):
    return {"choice-FUND": choice, "reason-FUND": reason, "shares-FUND": shares}


@pytest.mark.sweep
@pytest.mark.parametrize("role", Role)
def test_the_workflow_roles_read_and_only_an_analyst_writes(client, alfa, analyst, approver, role):
    value = ledger.approved(alfa, analyst, approver).coefficient
    (hint,) = suggestions.suggest(ledger.register(alfa, {"FOUNDER": 700}, JULY))
    draft = ledger.calculated(alfa, analyst, day=JULY)
    reading = {admin_url(each) for each in (Assessment, Review, Suggestion, Coefficient, draft.review, hint, value)}
    reading |= {admin_url(draft, page) for page in ("holders", "changes", "comparison")}
    writing = {admin_url(draft, page) for page in ("calculate", "redate", "judge")}
    writing |= {admin_url(draft.review, page) for page in ("calculate", "add_missing")}
    writing |= {admin_url(hint, "take_up"), admin_url(hint, "dismiss")}
    writing |= {admin_url(Assessment, "add"), admin_url(Review, "add"), admin_url(Review, "extraordinary")}
    client.force_login(person("visitor", role))

    def statuses(method, urls):
        return {method(url, follow=True).status_code for url in urls}

    assert statuses(client.get, reading) == {200 if role in EXCHANGE else 403}
    writes = role in (Role.ANALYST, Role.FREE_FLOAT_ANALYST)
    assert statuses(client.get, writing) | statuses(client.post, writing) == {200 if writes else 403}


def test_a_first_assessment_opens_on_its_arithmetic(alfa, post):
    page = post(admin_url(Assessment, "add"), first(alfa))

    assert "400 ÷ 1,000, rounded, gives <strong>40.00%</strong>" in page.text
    assert "clause 2.3.5" in page.text
    assert sorted(other["value"] for other in page.context["comparison"]) == ["0.40", "0.40", "40.00%"]


def test_a_security_with_a_value_goes_on_to_an_extraordinary_review(alfa, analyst, approver, post):
    ledger.approved(alfa, analyst, approver)

    form = post(admin_url(Assessment, "add"), first(alfa)).context["form"]
    assert form.initial["securities"] == [alfa]

    page = post(admin_url(Review, "extraordinary"), first(alfa) | {"securities": alfa.pk, "trigger": "A <b>sale"})
    assert "A &lt;b&gt;sale" in page.text


def test_the_address_fills_in_the_form_and_nonsense_in_it_is_ignored(client, alfa):
    spb = ledger.methodology("spb")
    initial = client.get(admin_url(Review, "add", methodology=spb.pk, review_date="2025-03-10")).context["form"].initial
    assert (initial["methodology"], initial["review_date"], initial["date"]) == (spb, *[date(2025, 3, 10)] * 2)

    initial = client.get(admin_url(Assessment, "add", security="x", methodology="9" * 30)).context["form"].initial
    assert (initial["security"], initial["methodology"]) == (None, None)


def test_a_draft_says_that_its_facts_moved_and_a_submission_stays_frozen(client, alfa, analyst, post):
    draft = ledger.calculated(alfa, analyst)
    assert client.get(admin_url(draft)).context["obstacles"] == []
    founder = alfa.registers.get().holdings.filter(holder__code="FOUNDER")

    founder.update(shares=650)
    assert "The facts have changed since this was calculated." in client.get(admin_url(draft)).text
    assert post(admin_url(draft, "calculate")).context["figure"] == "35.00%"

    workflow.submit(draft.proposal, analyst)
    founder.update(shares=700)
    assert client.get(admin_url(draft)).context["result"].free == 350
    assert "This cannot be done" in post(admin_url(draft, "calculate")).text


def test_a_date_before_any_register_leads_to_adding_one(alfa, analyst, post):
    page = post(admin_url(ledger.calculated(alfa, analyst), "redate"), {"date": "2025-01-31"})

    assert "ALFA has no register on or before" in page.text
    assert admin_url(Register, "add", security=alfa.pk) in page.text


def test_an_imported_value_says_that_it_has_no_calculation_and_is_listed_after_live_work(client, alfa, analyst):
    draft = ledger.calculated(alfa, analyst)
    value = coefficients.import_value(alfa, ledger.methodology(), JULY, Decimal("0.25"), "values.csv")

    page = client.get(admin_url(value), follow=True)

    assert "25.00%" in page.text
    assert "with no calculation" in page.text
    assert list(client.get(admin_url(Assessment)).context["cl"].result_list) == [draft, value.assessment]


def test_changes_are_told_holder_by_holder(client, alfa, analyst, approver):
    ledger.approved(alfa, analyst, approver)
    ledger.register(alfa, {"FOUNDER": 530, "SMALL": 5, "BUYER": 60}, JULY)

    page = client.get(admin_url(ledger.calculated(alfa, analyst, day=JULY)))

    assert [(row.name, row.before, row.effect) for row in page.context["change_rows"]] == [
        ("Founder", "Large holders: 600", "+7.00 pp"),
        ("Buyer", "Not in the register", "\N{MINUS SIGN}6.00 pp"),
    ]
    assert "the change is at most 2 pp" in page.text


def test_a_long_register_is_paged_and_compared_only_on_request(client, alfa, analyst, monkeypatch):
    monkeypatch.setattr(results, "COMPARED_UP_TO", 100)
    ledger.register(alfa, {f"H{number:03}": 1 for number in range(105)}, JULY)
    draft = ledger.calculated(alfa, analyst, day=JULY)

    assert admin_url(draft, "comparison") in client.get(admin_url(draft)).text
    assert len(client.get(admin_url(draft, "holders"), {"page": 2}).context["holder_rows"]) == 5
    assert [row.name for row in client.get(admin_url(draft, "holders", q="h042")).context["holder_rows"]] == ["H042"]


@pytest.mark.parametrize(
    ("choice", "shares", "figure"), [("leave", "", "40.00%"), ("all", "", "30.00%"), ("part", "25", "37.50%")]
)
def test_a_decision_clears_the_way_to_submitting(client, with_fund, analyst, post, choice, shares, figure):
    draft = ledger.calculated(with_fund, analyst)
    assert "Record a decision on these holders: Fund." in client.get(admin_url(draft)).text

    page = post(admin_url(draft, "judge"), answer(choice, "Its lock-up", shares))

    assert (page.context["figure"], page.context["obstacles"]) == (figure, [])
    assert client.get(admin_url(draft, "judge")).context["form"]["choice-FUND"].value() == choice
    assert post(admin_url(draft, "judge"), answer("")).context["result"].undecided == ("FUND",)


@pytest.mark.parametrize(
    ("given", "field"),
    [(answer("all"), "reason"), (answer("part", "Why", "101"), "shares"), (answer("", "Why"), "choice")],
)
def test_an_incomplete_decision_is_not_saved(with_fund, analyst, post, given, field):
    draft = ledger.calculated(with_fund, analyst)

    assert list(post(admin_url(draft, "judge"), given).context["form"].errors) == [f"{field}-FUND"]
    assert not draft.judgements.exists()


def test_last_times_decision_to_deduct_all_follows_the_stake(client, with_fund, analyst, approver, post):
    old = ledger.calculated(with_fund, analyst)
    post(admin_url(old, "judge"), answer("all", "Its lock-up"))
    workflow.decide(workflow.submit(old.proposal, analyst), approver, workflow.DecisionData(Verdict.APPROVE))
    ledger.register(with_fund, {"FOUNDER": 600, "FUND": 150}, JULY)
    draft = ledger.calculated(with_fund, analyst, day=JULY)

    page = client.get(admin_url(draft, "judge", reuse=1))
    assert "Deducted 100 of 100: Its lock-up" in page.text
    post(admin_url(draft, "judge"), answer(page.context["form"]["choice-FUND"].value()))

    assert draft.judgements.values_list("deduct", "reason").get() == (150, "Its lock-up")


def test_a_review_shows_its_progress_and_is_submitted_as_a_batch(client, alfa, analyst, approver, post):
    ledger.approved(alfa, analyst, approver)
    ledger.register(alfa, {"FOUNDER": 650}, JULY)
    ledger.share("BETA")

    page = post(admin_url(Review, "add"), {"methodology": ledger.methodology().pk, "date": "2025-07-31"})

    review, (ready, blocked) = page.context["object"], page.context["rows"]
    assert (ready["old"], ready["new"], ready["change"]) == ("40.00%", "35.00%", "\N{MINUS SIGN}5.00 pp")
    assert "BETA has no register" in blocked["blocked_by"]
    assert page.context["approve_by"] == review.review_date == date(2025, 9, 30)

    ledger.share("GAMMA")
    page = post(admin_url(review, "batch"), {"action": "submit", "items": f"{ready['assessment'].proposal_id}-0"})
    assert page.context["statuses"] == [("Draft", 1), ("Submitted", 1)]
    assert [security.code for security in page.context["missing"]] == ["GAMMA"]


def test_a_suggestion_is_taken_up_as_a_calculated_review(client, alfa, analyst, approver, post):
    ledger.approved(alfa, analyst, approver)
    (suggestion,) = suggestions.suggest(ledger.register(alfa, {"FOUNDER": 700}, JULY))

    page = post(admin_url(suggestion, "take_up"))

    assert page.context["figure"] == "30.00%"
    assert "moves the coefficient from 40.00% to 30.00%" in page.text
    assert client.get(admin_url(Suggestion)).context["cl"].result_count == 0


def test_approved_values_are_current_until_their_history_is_asked_for(client, alfa, analyst, approver):
    old = ledger.approved(alfa, analyst, approver).coefficient
    kept = ledger.approved(alfa, analyst, approver, verdict=Verdict.KEEP).coefficient

    current = client.get(admin_url(Coefficient))
    history = client.get(admin_url(Coefficient, show="all", security=alfa.pk, methodology=old.methodology_id))

    assert list(current.context["cl"].result_list) == [kept]
    assert "The old value was kept" in current.text
    assert list(history.context["cl"].result_list) == [kept, old]


def test_pages_make_a_fixed_number_of_queries(client, alfa, analyst, approver, post):
    def grow(code):
        security = ledger.share(code)
        ledger.register(security, {"FOUNDER": 600})
        ledger.approved(security, analyst, approver)
        suggestions.suggest(ledger.register(security, {"FOUNDER": 700}, JULY))
        alfa.registers.get().holdings.create(holder=ledger.entity(f"{code}-FUND", "hedge_fund"), shares=20)

    grow("BETA")
    post(admin_url(Review, "add"), first(alfa))
    draft = alfa.assessments.get()
    urls = [admin_url(each) for each in (Assessment, Review, Suggestion, Coefficient, draft, draft.review)]
    urls.append(admin_url(draft, "judge"))
    before = [queries_of(client, url) for url in urls]

    grow("GAMMA")
    post(admin_url(draft.review, "add_missing"))
    post(admin_url(draft.review, "calculate"))

    assert [queries_of(client, url) for url in urls] == before


def test_a_value_that_the_board_approved_shows_its_frozen_figures(client, alfa, analyst, members):
    assessment = ledger.submitted(alfa, analyst, "spb")
    for member in members[:2]:
        workflow.vote(assessment.proposal.submission, member, workflow.DecisionData(Verdict.APPROVE))
    alfa.registers.get().holdings.update(shares=1)

    page = client.get(admin_url(assessment))

    assert (page.context["object"].proposal.status, page.context["result"].free) == ("approved", 400)


def test_a_draft_with_open_questions_is_not_offered_for_submitting(client, with_fund, analyst):
    draft = ledger.calculated(with_fund, analyst)

    assert "/submit/" not in client.get(admin_url(draft)).text
    assert "Finish the draft" in client.get("/admin/").text
    batch = client.get(selection_url([draft.proposal_id]))
    assert not batch.context["view"].ready
    assert "need a decision" in batch.text


def test_a_shares_page_leads_to_its_own_registers_and_assessments(client, alfa, analyst):
    draft = ledger.calculated(alfa, analyst)
    ledger.register(ledger.share("BETA"), {"FOUNDER": 600})
    urls = {button.label: button.url for button in client.get(admin_url(alfa)).context["view"].get_buttons()}

    assert list(client.get(urls["Shareholder registers"]).context["cl"].result_list) == [alfa.registers.get()]
    assert list(client.get(urls["Free float"]).context["cl"].result_list) == [draft]
