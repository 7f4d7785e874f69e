"""Twenty people at once. A held table keeps the first from committing until others have caught up with it."""

from collections import Counter
from contextlib import ExitStack
from functools import partial

import pytest

from approvals import services as workflow
from approvals.models import Proposal, Step
from approvals.models.enums import StepEvent
from approvals.models.roles import Role
from core.validation.errors import Refused
from freefloat.models import Coefficient
from tests.approvals import docket
from tests.cast import person, seat_on_every_body
from tests.freefloat import ledger
from tests.servers.steps import at_once, decide
from tests.valuation.fund import DAY, invest, load_fund
from valuation.models import Nav
from valuation.services.nav import navs

pytestmark = pytest.mark.servers

CROWD = 20


@pytest.fixture
def approvers(db):
    return [person(f"approver{number}", Role.APPROVER) for number in range(CROWD)]


def race(site, calls, abreast=CROWD):
    def attempt(call):
        try:
            return call()
        except Refused as refusal:
            return refusal

    def let_go():
        with gate:
            site.wait_until_held(abreast)

    gate = ExitStack()
    gate.enter_context(site.holding(Step))
    return at_once([partial(attempt, call) for call in calls], let_go)


def refusals(results):
    return [result for result in results if isinstance(result, Refused)]


def decisions():
    return Step.objects.filter(event=StepEvent.DECIDED).count()


def test_twenty_approvals_of_one_proposal_through_gunicorn_decide_it_once(site, analyst, approvers):
    proposal = docket.submitted(analyst)

    # Gunicorn may give them all to one process, which has ten threads.
    replies = race(site, [partial(decide, site.api(each), proposal) for each in approvers], abreast=10)

    assert Counter(reply.status_code for reply in replies) == {200: 1, 409: CROWD - 1}
    assert (decisions(), Coefficient.objects.count()) == (1, 1)


def test_of_twenty_rival_proposals_one_is_approved_and_the_rest_are_told_of_it(site, analyst, approvers):
    security = docket.approved(analyst, approvers[0]).assessment.security
    ledger.register(security, {"FOUNDER": 900}, docket.TODAY)
    rivals = [ledger.submitted(security, analyst, day=docket.TODAY).proposal.submission for _ in approvers]

    results = race(
        site, [partial(workflow.decide, *pair, docket.APPROVE) for pair in zip(rivals, approvers, strict=True)]
    )

    assert [type(refusal) for refusal in refusals(results)] == [workflow.FactsChanged] * (CROWD - 1)
    assert Coefficient.objects.count() == 2


def test_twenty_votes_close_the_count_once_at_the_majority(site, analyst):
    members = [seat_on_every_body(person(f"member{number}", Role.BOARD_MEMBER)) for number in range(CROWD)]
    submission = docket.submitted(analyst, "body").submission

    results = race(site, [partial(workflow.vote, submission, member, docket.APPROVE) for member in members])

    assert Step.objects.get(event=StepEvent.DECIDED).tally["votes"] == {"approve": 11}
    assert (Step.objects.filter(event=StepEvent.VOTED).count(), len(refusals(results))) == (11, 9)
    assert Coefficient.objects.count() == 1


def test_twenty_strike_one_nav_approve_it_once_and_open_one_restatement(site, accountant, approvers):
    portfolio = load_fund()["NORTH"]
    invest("NORTH")

    assert not refusals(race(site, [partial(navs.strike_day, DAY, accountant, [portfolio])] * CROWD))
    submission = workflow.submit(Nav.objects.get().proposal, accountant)
    approvals = race(site, [partial(workflow.decide, submission, each, docket.APPROVE) for each in approvers])
    corrections = race(site, [partial(workflow.correct, submission.proposal, accountant, "A price")] * CROWD)

    assert (len(refusals(approvals)), len(refusals(corrections)), decisions()) == (CROWD - 1, CROWD - 1, 1)
    assert list(Nav.objects.order_by("pk").values_list("proposal__status", "value")) == [
        ("approved", 1_000_425),
        ("draft", 1_000_425),
    ]


def test_batches_and_single_approvals_that_overlap_do_not_deadlock(site, analyst, approvers):
    submissions = [docket.submitted(analyst, code=f"S{number}").submission for number in range(4)]
    approve = partial(workflow.decide, actor=approvers[0], opinion=docket.APPROVE)
    batches = [partial(workflow.for_all, order, approve) for order in (submissions, submissions[::-1])]

    race(site, [*batches, *(partial(approve, each) for each in submissions)], abreast=6)

    assert Proposal.objects.filter(submission__in=submissions, status="approved").count() == decisions() == 4
