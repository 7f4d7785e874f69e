import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.validation.errors import Refused
from tests.valuation.fund import DAY, NEXT, load_fund, operate
from tests.valuation.stored import load
from valuation.models import Nav, Operation
from valuation.services.nav.navs import strike_day
from valuation.workflows.nav.navs import notices_for


def test_a_rejected_nav_is_asked_for_until_it_is_struck_again(accountant):
    def asked():
        return [each for each in notices_for(accountant) if "rejected NAV" in each.text]

    north = load_fund()["NORTH"]
    operate("NORTH", DAY, "contribution", 1)
    strike_day(DAY, accountant, [north])
    assert not asked()
    workflow.abandon(Nav.objects.get().proposal, accountant, "Wrong prices")
    assert [each.url.endswith(str(DAY)) for each in asked()] == [True]
    strike_day(DAY, accountant, [north])
    assert not asked()


@pytest.mark.parametrize(
    "change",
    [
        lambda: Operation.objects.update(date=NEXT),
        lambda: Operation.objects.all().delete(),
        lambda: load(calendar=f"date,working\n{DAY},no"),
    ],
)
def test_a_closed_draft_is_not_asked_for_if_its_day_can_no_longer_be_struck(change, accountant):
    own = load_fund()["OWN"]
    operate("OWN", DAY, "contribution", 1)
    workflow.abandon(strike_day(DAY, accountant, [own])[0].proposal, accountant, "Wrong day")
    change()
    assert not list(notices_for(accountant))


def test_a_nav_that_the_opening_balances_have_moved_past_can_only_be_closed(client, accountant, approver):
    def move_in(day):
        load(opening_balances=f"id,portfolio,date,item,amount\n1,OWN,{day},cash,700")

    own = load_fund()["OWN"]
    move_in(DAY)
    (nav,) = strike_day(DAY, accountant, [own])
    submission = workflow.submit(nav.proposal, accountant)
    move_in(NEXT)

    client.force_login(approver)
    assert "before the opening balances" in client.get(admin_url(nav)).text
    with pytest.raises(Refused, match="before the opening balances"):
        workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, knows_facts_changed=True))
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.RETURN, "Too early"))
    client.force_login(accountant)
    assert "before the opening balances" in client.get(admin_url(nav)).text
    workflow.abandon(nav.proposal, accountant, "Too early")
    assert not list(notices_for(accountant))
