import pytest

from approvals.services import proposals
from core.admin import admin_url
from freefloat.models import Holding
from freefloat.workflows import assessments
from tests.freefloat.ledger import calculated, entity, register, share

WARNING = "Svetlova A. (SHORT) counts as free float in ALFA, but may be Svetlova Alena (FULL)"
PUT_OFF = "possible duplicates among its holders are shown on submission and decision"
OUTDATED = "The facts have changed since this was calculated."


@pytest.fixture
def draft(db, client, analyst):
    entity("FULL", "person", name="Svetlova Alena")
    entity("SHORT", "person", name="Svetlova A.")
    alfa = share("ALFA", issued=1000)
    register(alfa, {"FULL": 400, "SHORT": 10})
    client.force_login(analyst)
    return calculated(alfa, analyst)


def test_a_result_names_a_holder_that_may_be_a_larger_one(client, draft):
    page = client.get(admin_url(draft)).text
    assert WARNING in page
    assert PUT_OFF not in page


def test_a_long_register_s_duplicates_are_shown_on_submission_and_decision(
    client, draft, analyst, approver, monkeypatch
):
    monkeypatch.setattr(assessments, "SEARCHED_UP_TO", 1)
    page = client.get(admin_url(draft)).text
    assert PUT_OFF in page
    assert WARNING not in page
    assert WARNING in client.get(admin_url(draft.proposal, "submit")).text

    proposals.submit(draft.proposal, analyst)
    client.force_login(approver)
    assert WARNING in client.get(admin_url(draft.proposal, "decide")).text


def test_a_long_register_s_result_still_says_when_it_is_out_of_date(client, draft, monkeypatch):
    monkeypatch.setattr(assessments, "SEARCHED_UP_TO", 1)
    assert OUTDATED not in client.get(admin_url(draft)).text
    Holding.objects.filter(holder__code="SHORT").update(shares=11)
    assert OUTDATED in client.get(admin_url(draft)).text
