import hashlib
from datetime import timedelta

import pytest
from django.utils import timezone

from approvals.models import Proposal
from freefloat.models import Holding
from freefloat.services import suggestions
from tests.api import Api
from tests.freefloat import ledger

pytestmark = pytest.mark.usefixtures("jobs_run_at_once")


def share(code="ALFA"):
    security = ledger.share(code)
    ledger.register(security, {"FOUNDER": 600})
    return security


def test_a_decision_names_the_submission_that_was_read(analyst, approver):
    proposal, other = (ledger.submitted(share(code), analyst).proposal for code in ("ALFA", "BETA"))
    path, author, judge = f"proposals/{proposal.pk}", Api(analyst), Api(approver)
    author.post(f"{path}/withdraw", comment="One more look")
    latest = author.post(f"{path}/submit")["submission"]

    for wrong in ({}, {"submission": other.submission_id}, {"submission": latest + 0.5}, {"submission": 10**30}):
        assert "submission" in judge.post(f"{path}/decide", 400, verdict="approve", **wrong)
    stale = judge.post(f"{path}/decide", 409, verdict="approve", submission=proposal.submission_id)
    assert "submitted again" in stale["detail"]
    assert judge.post(f"{path}/decide", verdict="return", comment="Check", submission=latest)["status"] == "returned"
    assert author.post(f"{path}/abandon", comment="Not needed")["status"] == "rejected"


def test_the_approver_is_told_that_the_facts_changed_and_approves_the_frozen_evidence(analyst, approver):
    proposal, api = ledger.submitted(share(), analyst).proposal, Api(approver)
    path, approval = f"proposals/{proposal.pk}", {"verdict": "approve", "submission": proposal.submission_id}
    assert api.get(path)["facts_changed"] is False
    Holding.objects.update(shares=700)

    seen = api.get(path)
    sha256 = seen["submissions"][0]["evidence"]

    assert seen["facts_changed"] is True
    assert hashlib.sha256(api.http.get(f"/api/v1/evidence/{sha256}/").content).hexdigest() == sha256
    api.post(f"{path}/decide", 409, **approval)
    api.post(f"{path}/decide", knows_facts_changed=True, **approval)
    assert api.all("coefficients")[0]["value"] == "0.4"


def test_a_superuser_does_not_approve_their_own_work(superuser):
    proposal = ledger.submitted(share(), superuser).proposal

    refusal = Api(superuser).post(
        f"proposals/{proposal.pk}/decide", 403, verdict="approve", submission=proposal.submission_id
    )

    assert "someone else must decide" in refusal["detail"]


def test_a_regular_review_is_submitted_and_approved_as_a_batch_or_not_at_all(analyst, approver):
    share("ALFA"), share("BETA")
    author, judge = Api(analyst), Api(approver)
    opened = author.post("reviews/regular", methodology="petersburg", review_date="2025-06-30", date="2025-06-30")
    review = f"reviews/{opened['review']['id']}"
    share("GAMMA")
    assert author.get(review)["missing"] == ["GAMMA"]
    assert author.post(f"{review}/add-missing")["status"] == "done"
    assert author.post(f"{review}/recalculate")["status"] == "done"
    drafts = [row["proposal"] for row in author.all("assessments", review=opened["review"]["id"])]
    submitted = author.post("proposals/batch/submit", proposals=drafts)
    submissions = [proposal["submission"] for proposal in submitted]
    author.post(f"proposals/{submitted[0]['id']}/withdraw", comment="One more look")

    refusal = judge.post("proposals/batch/decide", 409, submissions=submissions, verdict="approve")
    assert refusal["detail"].startswith("GAMMA")
    assert judge.get(review)["progress"]["approved"] == 0

    judge.post("proposals/batch/decide", submissions=submissions[1:] * 2, verdict="approve")
    assert {status: n for status, n in judge.get(review)["progress"].items() if n} == {"draft": 1, "approved": 2}
    assert submitted[0]["deadlines"]["approve_by"] == "2025-06-30"


def test_a_body_decides_by_vote_or_by_its_minutes(analyst, approver, members, secretary):
    voted, minuted = (ledger.submitted(share(code), analyst).proposal for code in ("ALFA", "BETA"))
    Api(approver).post("proposals/batch/refer", submissions=[voted.submission_id, minuted.submission_id])
    read, clerk = {"submission": voted.submission_id}, Api(secretary)

    tally = Api(members[0]).post(f"proposals/{voted.pk}/vote", verdict="approve", **read)["tally"]
    assert tally == {"votes": {"approve": 1}, "members": 3, "awaited": 2, "quorum": 2, "has_quorum": False}
    Api(members[1]).post(f"proposals/{voted.pk}/vote", verdict="abstain", **read)
    assert clerk.post(f"proposals/{voted.pk}/close-vote", **read)["status"] == "returned"

    minutes = {"minutes_number": "12", "minutes_date": minuted.today(), "submission": minuted.submission_id}
    decided = clerk.post(f"proposals/{minuted.pk}/record-minutes", verdict="approve", **minutes)
    assert (decided["status"], decided["trail"][-1]["minutes_number"]) == ("approved", "12")


def test_a_correction_is_a_new_proposal(analyst, approver):
    wrong = ledger.approved(share(), analyst, approver).proposal

    correction = Api(analyst).post(f"proposals/{wrong.pk}/correct", comment="A typo in the register")

    assert (correction["corrects"], correction["status"]) == (wrong.pk, "draft")
    assert Proposal.objects.get(pk=wrong.pk).status == "approved"


def test_a_methodology_is_copied_amended_and_submitted(analyst):
    api = Api(analyst)
    [shipped] = api.all("methodology-versions", methodology="petersburg")

    copy = api.post(f"methodology-versions/{shipped['id']}/copy", 201, code="own", name="Our own")
    path = f"methodology-versions/{copy['id']}"
    amended = api.patch(path, large_stake="7.5", state_kinds=[], change_reason="The committee asked")

    assert (amended["methodology"], amended["large_stake"], amended["state_kinds"]) == ("own", "7.5", [])
    assert api.all(f"{path}/history")[0]["reason"] == "The committee asked"
    assert api.patch("methodologies/own", name_en="Ours", change_reason="Translated")["name"] == "Our own"
    assert "code" in api.patch("methodologies/own", 400, code="other", change_reason="Shorter")
    assert "methodology" in api.patch(path, 400, methodology="spb", change_reason="Moving it")
    for clauses in (["2.1"], {"state": 2.1}):
        assert "clauses" in api.patch(path, 400, clauses=clauses, change_reason="Renumbered")
    assert api.post(f"proposals/{copy['proposal']}/submit")["status"] == "submitted"

    second = api.post(f"methodology-versions/{shipped['id']}/new-version", 201)
    day = timezone.localdate() + timedelta(days=30)
    api.patch(f"methodology-versions/{second['id']}", effective_from=day, change_reason="Next month")
    assert (second["number"], second["status"]) == (2, "draft")
    assert api.get(f"proposals/{second['proposal']}")["deadlines"]["approve_by"] == str(day - timedelta(days=1))


def test_a_suggested_review_is_taken_up_and_shows_what_changed_or_is_dismissed(analyst, approver):
    for code in ("ALFA", "BETA"):
        ledger.approved(security := share(code), analyst, approver)
        suggestions.suggest(ledger.register(security, {"FOUNDER": 900}, ledger.REGISTER_DAY + timedelta(days=1)))
    api = Api(analyst)
    beta, alfa = api.all("suggestions", waiting=True)

    api.post(f"suggestions/{beta['id']}/dismiss", reason="The deal was undone")
    review = api.post(f"suggestions/{alfa['id']}/take-up", 201)["review"]

    assert (alfa["previous_value"], alfa["value"], api.all("suggestions", waiting=True)) == ("0.4", "0.1", [])
    [assessment] = api.all("assessments", review=review["id"])
    result = api.get(f"assessments/{assessment['id']}/result")
    [change] = result["changes"]
    assert (result["previous"], change["before"]["stake"], change["after"]["stake"]) == ("0.4", "600", "900")
    assert change["effect"] == "-0.3"


def test_an_assessment_says_why_it_has_no_result_until_it_is_redated(analyst, approver):
    ledger.approved(share(), analyst, approver)
    api = Api(analyst)
    opened = api.post(
        "reviews/extraordinary", methodology="petersburg", securities=["ALFA"], date="2025-06-01", trigger="A sale"
    )
    path = f"assessments/{api.all('assessments', review=opened['review']['id'])[0]['id']}"

    assert "has no register" in api.get(f"{path}/result", 409)["detail"]
    api.post(f"{path}/redate", 202, date="2025-07-01")
    assert api.get(path)["figure"] == "0.4"
    assert api.all("coefficients", in_force_on="2020-01-01") == []
    assert len(api.all("coefficients", in_force_on=timezone.localdate())) == 1
