"""One record for each corporate action, whether it comes on time, late or wrong."""

from decimal import Decimal

import pytest
from django.db import transaction
from django.urls import reverse

from approvals import services as workflow
from approvals.selectors.proposal_types import PROPOSAL_TYPES
from core.admin import admin_url
from core.validation.errors import Refused
from indices.models import Change, Discrepancy, Index, Value
from indices.selectors import inputs
from indices.selectors.change_checks import restated_by
from indices.selectors.changes import fresh_preview
from indices.selectors.restatements import first_difference
from indices.selectors.waiting import waiting_by
from indices.services import changes, monitoring, restatements, values
from market.models import Event, Security
from tests.api import Api
from tests.indices.ledger import LAST_QUOTED, security
from tests.indices.workflows import test_changes
from tests.indices.workflows.test_changes import MONDAY, THURSDAY, TUESDAY, WEDNESDAY, enter
from tests.shared import once_for_the_module, rest_in_the_sweep

pytestmark = pytest.mark.django_db

publish_through_monday, approve = once_for_the_module(test_changes.publish_through_monday), test_changes.approve

ACTIONS = [
    ("split", "S03", {"ratio": Decimal("1.1")}),
    ("delisting", "S05", {}),
    ("downgrade", "B05", {}),
    ("spin_off", "S04", {"until": THURSDAY, "quantity": Decimal(900)}),
    ("default", "B07", {}),
]


def published():
    closes = {(each.index.code, each.date): (each.value, each.divisor) for each in Value.objects.current()}
    return closes, dict(inputs.bases_of(Index.objects.all()))


def outcome_of(steps):
    """Return what would be published after some steps, and undo them."""
    with transaction.atomic():
        steps()
        values.run_daily(LAST_QUOTED)
        found = published()
        transaction.set_rollback(True)
    assert ("RUPMI", LAST_QUOTED) in found[0]
    return found


@pytest.fixture
def restate(analyst, approver):
    def restate():
        proposal = restatements.propose(analyst, first_difference(), "A late fact").proposal
        workflow.decide(workflow.submit(proposal, analyst), approver, workflow.DecisionData("approve"))

    return restate


@pytest.mark.parametrize(("happening", "code", "details"), rest_in_the_sweep(*ACTIONS))
def test_a_late_change_is_restated_as_if_on_time(analyst, approve, restate, happening, code, details):
    on_time = outcome_of(lambda: approve(enter(analyst, happening, code, **details)))
    values.run_daily(LAST_QUOTED)
    change = enter(analyst, happening, code, **details)
    foreseen = restated_by(change, fresh_preview(change)).changes

    approve(change)
    restate()

    assert published() == on_time
    restated = Value.objects.filter(number=2).values_list("index__code", "date", "value")
    assert set(restated) == {(each.new.index, each.old.date, each.new.close.value) for each in foreseen} != set()


def test_an_exclusion_loaded_late_keeps_its_day(restate):
    def load():
        Event.objects.create(type="exclusion", security=security("S05"), date=TUESDAY)

    on_time = outcome_of(load)
    values.run_daily(THURSDAY)
    load()

    assert [base.first_day for base in monitoring.follow_exclusions(LAST_QUOTED)] == [TUESDAY]
    assert [(each.index, each.note.code) for each in waiting_by(LAST_QUOTED)] == [("EPSI", "restate_first")]
    restate()
    values.run_daily(LAST_QUOTED)
    assert published() == on_time


@pytest.mark.parametrize(("happening", "code", "details"), rest_in_the_sweep(*ACTIONS))
def test_a_cancelled_change_leaves_no_trace(analyst, approve, restate, happening, code, details):
    without = outcome_of(lambda: None)
    change = approve(enter(analyst, happening, code, **details))
    values.run_daily(LAST_QUOTED)

    cancellation = changes.cancel(change, analyst, "It was another issuer")
    assert Event.objects.exists()
    approve(cancellation)
    restate()

    assert not Event.objects.exists()
    assert published() == without


@pytest.mark.sweep
def test_a_correction_moves_an_exclusion_under_a_later_one(analyst, approve, restate):
    def rightly():
        approve(enter(analyst, "delisting", "S07", WEDNESDAY))
        approve(enter(analyst, "delisting", "S06", THURSDAY))

    right = outcome_of(rightly)
    wrong = approve(enter(analyst, "delisting", "S05"))
    approve(enter(analyst, "delisting", "S06", THURSDAY))
    values.run_daily(LAST_QUOTED)

    draft = workflow.correct(wrong.proposal, analyst, "Misread").change
    approve(changes.amend(draft, analyst, security=security("S07"), date=WEDNESDAY))
    restate()

    assert published() == right


def test_a_completion_is_cancelled_before_its_freeze(analyst, approve):
    freeze = approve(enter(analyst, "spin_off", "S04"))
    completion = approve(enter(analyst, "completion", "S04", THURSDAY, quantity=Decimal(900)))
    cancellation = changes.cancel(freeze, analyst, "No spin-off")
    with pytest.raises(Refused, match="builds on this one"):
        approve(cancellation)

    approve(changes.cancel(completion, analyst, "Not yet"))

    assert list(Event.objects.values_list("until", "value")) == [(None, None)]


def test_a_default_is_the_issuers_and_its_unpaid_coupon_does_not_count(analyst, approve):
    first = approve(enter(analyst, "default", "B07"))
    with pytest.raises(Refused, match="already recorded"):
        approve(enter(analyst, "default", "B07"))
    workflow.abandon(Change.objects.exclude(pk=first.pk).get().proposal, analyst, "A copy")
    values.run_daily(WEDNESDAY)

    assert list(Event.objects.values_list("type", "entity__code", "date")) == [("default", "I07", TUESDAY)]
    paid = {line.code: line.paid for line in Value.objects.get(index__code="BPSI", date=WEDNESDAY).evidence().day.bonds}
    assert (paid["B07"], paid["B08"]) == (0, Decimal("49.86"))


def test_a_split_on_record_is_adopted_and_corrected_in_place(client, analyst, approve):
    event = Event.objects.create(type="split", security=security("S03"), date=TUESDAY, value=10)
    change = approve(enter(analyst, "split", "S03", ratio=Decimal(10)))
    client.force_login(analyst)
    assert admin_url(event) in client.get(admin_url(change)).text
    assert admin_url(change) in client.get(admin_url(event)).text

    draft = workflow.correct(change.proposal, analyst, "Misread").change
    approve(changes.amend(draft, analyst, ratio=Decimal(5)))

    assert list(Event.objects.values_list("pk", "value")) == [(event.pk, 5)]


def test_a_merger_converts_both_shares(analyst, approve):
    ratios = {"conversion_ratio": Decimal(2), "other_conversion_ratio": Decimal("0.5")}
    new = Security.objects.create(code="NEW", name="New", type="ordinary")
    approve(enter(analyst, "merger", "S05", other=security("S06"), successor=new, happened_on=THURSDAY, **ratios))

    written = Event.objects.filter(type="conversion", successor=new, date=THURSDAY)
    assert dict(written.values_list("security__code", "value")) == {"S05": 2, "S06": Decimal("0.5")}
    assert waiting_by(LAST_QUOTED) == []


def test_a_conversion_asks_for_its_change(client, analyst, approve):
    event = Event.objects.create(
        type="conversion", security=security("S05"), successor=security("S06"), date=TUESDAY, value=2
    )
    assert [(each.index, each.date) for each in waiting_by(TUESDAY)] == [("EPSI", TUESDAY)]
    assert waiting_by(MONDAY) == []
    (notice,) = PROPOSAL_TYPES["index_change"].notices(analyst)
    client.force_login(analyst)
    filled = client.get(notice.url).context["form"].initial

    client.post(notice.url, {name: value for name, value in filled.items() if value} | {"reason": "The notice"})
    assert [each.note.code for each in waiting_by(TUESDAY)] == ["change_waits"]
    approve(Change.objects.get())

    assert waiting_by(LAST_QUOTED) == []
    assert Event.objects.get(type="conversion") == event


def test_a_called_bond_is_repaid_with_its_interest():
    Event.objects.create(type="call", security=security("B05"), date=TUESDAY, value=101)
    values.run_daily(WEDNESDAY)

    days = Value.objects.filter(index__code="BPSI", date__gte=TUESDAY).order_by("date")
    lines = [line for each in days for line in each.evidence().day.bonds if line.code == "B05"]
    assert [(line.price, line.paid) for line in lines] == [(0, Decimal("1059.59")), (0, 0)]  # 181 of 182 days


@pytest.mark.sweep
def test_the_pages_and_the_api_say_what_a_late_change_restates(client, analyst, approve):
    change = enter(analyst, "delisting", "S05", MONDAY)
    client.force_login(analyst)
    page = client.get(admin_url(change)).text
    assert "Values that change" in page
    assert "do not show that S05 is delisted" in page
    api = Api(analyst)
    first = api.get(f"index-changes/{change.pk}/preview")["restates"][0]
    assert (first["index"], first["date"]) == ("EPSI", "2025-06-23")

    api.post(f"index-changes/{change.pk}/cancel", 409, reason="Too soon")
    approve(change)
    made = api.post(f"index-changes/{change.pk}/cancel", 201, reason="Wrong")
    assert "Approval will remove" in client.get(admin_url(Change.objects.get(pk=made["id"]))).text
    approve(Change.objects.get(cancels=True))
    assert not Discrepancy.objects.exists()


def test_the_divisors_history_names_each_event(client, analyst, approve):
    change = approve(enter(analyst, "accession_to", "S05", other=security("S06"), until=THURSDAY, other_quantity=1010))
    Event.objects.create(type="exclusion", security=security("S07"), date=WEDNESDAY)
    values.run_daily(THURSDAY)
    named = [f"{change.label}: S05 leaves the base.", f"{change.label}: The price freeze of S06 ends."]
    public = reverse("indices:divisors", args=["EPSI"])

    client.force_login(analyst)
    for url in (public, reverse("admin:indices_value_divisors") + "?index=EPSI"):
        page = client.get(url).text
        assert [said for said in (*named, "S07 leaves the base.") if said not in page] == []
    value = Value.objects.get(index__code="EPSI", date=TUESDAY)
    assert Api(analyst).get(f"index-values/{value.pk}")["divisor_reasons"][1:] == named[:1]
