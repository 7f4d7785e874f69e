import hashlib
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from approvals import services
from approvals.admin.proposals import selection_url
from approvals.models import Body, Disclosure, Proposal, Step
from approvals.models.enums import Action, Status
from approvals.models.roles import Role
from approvals.selectors.proposal_types import url_of
from core.admin import admin_url
from freefloat.services import assessments
from tests.approvals import docket
from tests.approvals.docket import panel, post, reread
from tests.cast import person, seat_on_every_body


def keys(*proposals):
    return [f"{proposal.pk}-{proposal.submission_id or 0}" for proposal in proposals]


def post_batch(client, proposals, **fields):
    url = selection_url([proposal.pk for proposal in proposals])
    return client.post(url, {"action": "decide", "verdict": "approve", "items": keys(*proposals)} | fields)


def test_a_batch_begun_on_the_home_page_ends_there(client, analyst, approver):
    proposals = [docket.submitted(analyst), docket.submitted(analyst, code="B")]
    client.force_login(approver)
    (together,) = client.get("/admin/").context["together"]
    decided = client.post(together.url, {"action": "decide", "verdict": "approve", "items": keys(*proposals)})
    assert (decided.url, {reread(each).status for each in proposals}) == ("/admin/", {Status.APPROVED})


@pytest.mark.sweep
def test_get_never_writes(client, analyst, approver, superuser):
    proposals = [docket.draft(analyst), docket.submitted(analyst, code="B"), docket.approved(analyst, approver, "C")]
    client.force_login(superuser)
    steps = Step.objects.count()
    for proposal in proposals:
        for action in Action:
            query = {"verdict": "approve", "reason": "Why", "submission": proposal.submission_id or ""}
            assert client.get(admin_url(proposal, action), query).status_code == 200
    assert Step.objects.count() == steps


def test_a_decision_is_on_the_submission_that_was_read(client, analyst, approver):
    read = docket.submitted(analyst)
    assert f"decide/?submission={read.submission_id}" in panel(read, approver)
    assert "Nobody appointed" in panel(read, approver).partition("May be referred to")[2]
    services.withdraw(read, analyst, "A typo")
    services.submit(read, analyst)
    client.force_login(approver)

    assert "submitted again" in post(client, "decide", read).text
    assert "have changed since you opened the page" in post_batch(client, [read]).text
    assert "latest version" in post(client, "decide", read, submission="x").text
    assert post(client, "decide", reread(read)).url == url_of(read)


def test_changed_facts_are_told_and_the_frozen_figure_is_approved(client, analyst, approver):
    proposal = docket.submitted(analyst)
    assert "facts have changed" not in panel(proposal, approver)
    docket.change_the_facts(proposal)
    assert "facts have changed" in panel(proposal, approver)
    client.force_login(approver)

    assert "Confirm that you know" in post(client, "decide", proposal).text
    refused = post_batch(client, [proposal])
    assert refused.context["form"].fields["knows_facts_changed"].widget.input_type == "checkbox"
    post(client, "decide", proposal, knows_facts_changed="on")
    assert reread(proposal).assessment.coefficient.value == Decimal("0.4")
    assert proposal.steps.last().facts_changed


def test_the_preparer_is_told_why_there_is_no_button(approver):
    author = person("author", Role.ANALYST, Role.APPROVER)
    proposal = docket.submitted(author)
    assert "You took part" in panel(proposal, author)
    assert "/decide/" not in panel(proposal, author)
    assert "You took part" not in panel(proposal, approver)


def test_returning_needs_a_comment_which_stays_text(client, analyst, approver):
    proposal = docket.submitted(analyst)
    client.force_login(approver)
    assert "Give the reason" in post(client, "decide", proposal, verdict="return").text
    post(client, "decide", proposal, verdict="return", comment="<b>Check</b>")
    assert "&lt;b&gt;Check" in panel(proposal, analyst)


def test_the_download_has_the_hash_on_the_page(client, analyst, auditor, administrator):
    proposal = docket.submitted(analyst)
    url = f"/admin/approvals/proposal/{proposal.pk}/evidence/{proposal.submission_id}/"
    client.force_login(auditor)
    assert hashlib.sha256(client.get(url).content).hexdigest() in panel(proposal, auditor)
    client.force_login(administrator)
    assert client.get(url).status_code == 403


def test_a_batch_keeps_some_approves_others_and_skips_the_unticked(client, analyst, approver):
    kept, moved = docket.keepable(analyst, approver, "A"), docket.keepable(analyst, approver, "B")
    unticked = docket.submitted(analyst, code="C")
    client.force_login(approver)
    post_batch(client, [kept, moved, unticked], items=keys(kept, moved), keep=keys(kept))

    values = [reread(proposal).assessment.coefficient for proposal in (kept, moved)]
    assert [(value.value, value.kept) for value in values] == [(Decimal("0.4"), True), (Decimal("0.39"), False)]
    assert reread(unticked).status == Status.SUBMITTED


def test_a_batch_is_all_or_nothing(client, analyst, approver):
    sound, first_ever = docket.submitted(analyst, code="A"), docket.submitted(analyst, code="B")
    client.force_login(approver)
    page = post_batch(client, [sound, first_ever], keep=keys(first_ever))
    assert "B · 30 Jun 2025 · JSC Exchange Saint-Petersburg: The methodology does not allow" in page.text
    assert reread(sound).status == Status.SUBMITTED


def test_a_batch_goes_from_draft_to_disclosure(client, analyst, approver, members, secretary, publisher):
    proposals = [docket.draft(analyst, code=code) for code in "AB"]
    walk = {
        "submit": analyst,
        "refer": approver,
        "vote": members[0],
        "record_minutes": secretary,
        "disclose": publisher,
    }
    for action, user in walk.items():
        client.force_login(user)
        done = post_batch(client, [reread(each) for each in proposals], action=action, number="7", day="2025-07-01")
        assert done.status_code == 302
    assert {reread(each).status for each in proposals} == {Status.DISCLOSED}


def test_selected_rows_lead_to_the_batch_page(client, analyst, auditor, publisher):
    proposal = docket.draft(analyst)
    client.force_login(auditor)
    assert "act_on_selected" not in client.get(admin_url(Proposal)).text
    client.force_login(publisher)
    selected = {"action": "act_on_selected", "_selected_action": proposal.pk}
    assert "Your role does not allow" in client.post(admin_url(Proposal), selected, follow=True).text
    assert client.get(admin_url(Proposal, "batch", ids="x.²." + "9" * 30, action="x")).status_code == 200


@pytest.mark.sweep
@pytest.mark.parametrize("page", ["home", "proposals", "batch", "disclosures", "bodies"])
def test_lists_make_a_fixed_number_of_queries(client, page, analyst, approver, superuser):
    client.force_login(superuser)
    url = {
        "home": lambda: "/admin/",
        "proposals": lambda: admin_url(Proposal),
        "batch": lambda: selection_url(list(Proposal.objects.values_list("pk", flat=True))),
        "disclosures": lambda: admin_url(Disclosure),
        "bodies": lambda: admin_url(Body),
    }[page]
    counts = []
    for code in "AB":
        services.disclose(docket.approved(analyst, approver, code), superuser)
        docket.submitted(analyst, code=code * 2)
        seat_on_every_body(person(code))
        address = url()
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[1] <= counts[0]


@pytest.mark.parametrize(
    ("language", "title"), [("en", "{day:%-d %b %Y} · JSC Exchange"), ("ru", "{day:%d.%m.%Y} · АО «Биржа")]
)
def test_a_proposal_is_titled_in_the_readers_language(client, analyst, approver, superuser, language, title):
    proposal = docket.approved(analyst, approver)
    services.disclose(proposal, superuser)
    correction = services.correct(proposal, analyst, "A typo")
    client.force_login(superuser)
    for url in (
        admin_url(Proposal),
        admin_url(Disclosure),
        admin_url(correction, "abandon"),
        selection_url([proposal.pk]),
    ):
        page = client.get(url, headers={"accept-language": language}).text
        assert "ALFA · " + title.format(day=proposal.assessment.date) in page
        assert " · petersburg" not in page


def test_a_correction_shows_what_it_corrects_and_a_disclosed_value_leads_to_the_site(
    client, analyst, approver, publisher
):
    wrong = docket.approved(analyst, approver)
    services.disclose(wrong, publisher)
    correction = services.correct(wrong, analyst, "A typo")
    assessments.calculate(correction.assessment, analyst)
    client.force_login(analyst)

    assert "(correction)" in client.get("/admin/").text
    assert "40.00%" in client.get(url_of(correction)).text.partition("Value being corrected")[2][:200]
    public = client.get(url_of(wrong)).context["view"].get_buttons()[-1]
    assert "40.00%" in client.get(public.url).text


def test_a_batch_shows_the_old_value_that_may_be_kept(client, analyst, approver):
    proposal = docket.keepable(analyst, approver)
    client.force_login(approver)
    assert "Keep the old value: 40.00%" in client.get(selection_url([proposal.pk])).text
