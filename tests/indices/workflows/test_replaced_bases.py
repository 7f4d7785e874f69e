"""No value is published on a base that is about to be replaced, or with the divisor of one that has been."""

from datetime import date

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from indices.models import Hold, Value
from indices.selectors import inputs
from indices.services import changes, restatements, values
from market.models import Event
from tests.amending import decide
from tests.files import load_texts
from tests.indices import ledger
from tests.indices.ledger import FIRST_DAY, LAST_QUOTED
from tests.indices.reviewing import old_base, proposed, recommended
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

MONDAY, TUESDAY, WEDNESDAY = (date(2025, 6, day) for day in (23, 24, 25))
APPROVE = workflow.DecisionData(Verdict.APPROVE)
ELEVEN = {f"S{n:02}": 1000 for n in range(11)}


@once_for_the_module
def march():
    ledger.market()
    old_base("EPSI", list(ELEVEN))


def june(quantities):
    rows = (f"EPSI,{FIRST_DAY},{code},{quantity},1" for code, quantity in quantities.items() if quantity)
    return "\n".join(["index,from,security,quantity,factor", *rows])


def held():
    values.run_daily(LAST_QUOTED)
    return [(hold.date, note.code) for hold in Hold.objects.open().filter(index__code="EPSI") for note in hold.notes]


def test_a_correction_of_the_base_holds_the_index_until_it_is_decided(analyst, members, approver):
    review = proposed("EPSI", analyst)
    workflow.decide(recommended(review, analyst, members), approver, APPROVE)
    correction = workflow.correct(review.proposal, analyst, "A wrong level")

    assert held() == [(FIRST_DAY, "base_waits")]
    workflow.abandon(correction, analyst, "It was right")
    assert held() == []


def test_an_uploaded_base_holds_the_index_until_it_is_decided(analyst, approver):
    load_texts(index_bases=june(ELEVEN))
    load_texts(actor=analyst, index_bases=june(ELEVEN | {"S03": 2000}))

    assert held() == [(FIRST_DAY, "amendment_waits")]
    decide(approver)
    assert held() == []


@pytest.mark.parametrize("mended", [{"S03": 1500}, {"S03": 0, "S11": 1000}])
def test_a_base_replaced_with_the_same_factors_is_restated_before_the_next_value(mended, analyst, approver):
    load_texts(index_bases=june(ELEVEN))
    values.run_daily(MONDAY)
    load_texts(index_bases=june(ELEVEN | mended))

    assert held() == [(TUESDAY, "restate_first")]
    proposal = restatements.propose(analyst, FIRST_DAY, "A wrong base").proposal
    workflow.decide(workflow.submit(proposal, analyst), approver, APPROVE)
    assert held() == []
    assert Value.objects.filter(date=LAST_QUOTED).exists()


def test_a_replaced_base_from_elsewhere_reaches_the_extraordinary_one_after_it():
    load_texts(index_bases=june(ELEVEN))
    Event.objects.create(type="exclusion", security=ledger.security("S05"), date=TUESDAY)
    values.run_daily(WEDNESDAY)
    load_texts(index_bases=june(ELEVEN | {"S03": 0}))

    assert (date(2025, 6, 26), "restate_first") in held()
    members = inputs.bases_of([ledger.index()])["EPSI"].on(TUESDAY).members
    assert ELEVEN.keys() - {each.code for each in members} == {"S03", "S05"}


def test_a_file_does_not_replace_a_base_under_its_new_factors(analyst, members, approver):
    load_texts(index_bases=june(ELEVEN))
    order = changes.enter(analyst, happening="new_factors", index=ledger.index(), date=TUESDAY, reason="Why")
    workflow.decide(recommended(order, analyst, members), approver, APPROVE)

    assert "Cancel them first" in str(load_texts(index_bases=june(ELEVEN | {"S03": 0})).faults[0])
