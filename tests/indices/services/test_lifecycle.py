"""Definitions, reviews and the calendar, as the daily run meets them."""

from datetime import date
from decimal import Decimal

import pytest
import time_machine

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.jobs import runner
from core.models import Job
from indices.models import BaseReview, Hold, Index, Value
from indices.presentation.value_explanation import divisor_change
from indices.selectors import backtests
from indices.services import values
from indices.services.definitions import copy_index
from indices.workflows.definitions import versions
from market.models import CalendarDay
from tests.api import Api
from tests.indices import ledger, reviewing
from tests.indices.ledger import FIRST_DAY, LAST_QUOTED

EVE, MONDAY = date(2025, 6, 19), date(2025, 6, 23)
PUBLIC = "/api/v1/public/indices"


@pytest.fixture(autouse=True)
def clock(db):
    with time_machine.travel("2025-06-05 12:00 +03:00") as clock:
        ledger.market()
        yield clock


@pytest.fixture
def approve(analyst, secretary, approver, publisher):
    def approve(subject):
        proposal, yes = subject.proposal, workflow.DecisionData(Verdict.APPROVE)
        submission = workflow.submit(proposal, analyst)
        workflow.record_minutes(submission, secretary, yes, "1", proposal.today())
        workflow.decide(submission, approver, yes)
        workflow.disclose(proposal, publisher)

    return approve


def at_the_end(clock):
    clock.move_to("2025-06-28 09:00 +03:00")


def last_day(code):
    return ledger.index(code).values.latest("date").date


@pytest.mark.sweep
def test_a_missed_review_holds_an_index_until_its_base_is_approved_or_the_hold_released(
    clock, client, analyst, approver, approve
):
    ledger.approved_bases(through=EVE)
    at_the_end(clock)
    client.force_login(analyst)
    client.post(admin_url(Value, "calculate"))
    runner.run(Job.objects.get(name=values.CALCULATE).pk)
    holds = {hold.index.code: hold for hold in Hold.objects.filter(date=FIRST_DAY, cause__code="review_missed")}
    assert holds.keys() == {"EPSI", "BPSI", "BPSIG"}
    assert admin_url(BaseReview, "calendar", year=2025) in client.get(admin_url(holds["EPSI"])).text

    approve(reviewing.proposed("EPSI", analyst))
    url = f"/api/v1/index-holds/{holds['BPSI'].pk}/release/"
    assert Api(analyst).http.post(url, {"reason": "Mine"}, format="json").status_code == 403
    released = Api(approver).http.post(url, {"reason": "The old base stays"}, format="json").json()
    assert (released["reason"], released["is_releasable"]) == ("The old base stays", False)
    assert [last_day(code) for code in holds] == [EVE if code == "BPSIG" else LAST_QUOTED for code in holds]
    assert Api(approver).http.post(url, {"reason": "Again"}, format="json").status_code in (400, 409)


def test_a_holiday_on_an_approved_bases_first_day_is_no_missed_review(clock, analyst, approve):
    ledger.approved_bases(through=EVE)
    approve(reviewing.proposed("EPSI", analyst))
    CalendarDay.objects.create(date=FIRST_DAY, trading=False)
    at_the_end(clock)
    values.run_daily()

    assert last_day("EPSI") == LAST_QUOTED
    assert ledger.index().values.divisor_changes().latest("date").date == MONDAY


def test_new_shares_change_a_composites_divisor_as_in_a_replay(clock, analyst, approve):
    ledger.approved_bases()
    draft = versions.draft(ledger.index("RUPMI").versions.get(), analyst)
    approve(versions.amend(draft, analyst, {"effective_from": MONDAY, "shares": {"BPSI": "50", "EPSI": "50"}}))
    at_the_end(clock)
    values.run_daily(FIRST_DAY)
    values.run_daily()

    published = {value.date: value for value in ledger.index("RUPMI").values.all()}
    assert {day: each.close() for day, each in published.items()} == backtests.replay(ledger.index("RUPMI")).run.closes
    old, new = published[FIRST_DAY].close(), published[MONDAY].close()
    eve = dict(Value.objects.filter(date=FIRST_DAY).values_list("index__code", "value"))
    old_sum, new_sum = (sum(weight * eve[code] for code, weight in each.weights.items()) for each in (old, new))
    assert new.weights.keys() == {"BPSI", "EPSI"}
    assert new.divisor == round(old.divisor * new_sum / old_sum, 7) != 1
    assert divisor_change(published[MONDAY]).reasons == ["The shares of the sub-indices change."]


@pytest.mark.sweep
def test_indices_that_a_user_adds_run_from_the_definition_to_the_public(clock, client, analyst, approve):
    def add(source, code, **options):
        opening = {"opening_date": EVE, "opening_value": 100}
        draft = copy_index(ledger.index(source).versions.get(), analyst, code=code, name=code, **opening)
        approve(versions.amend(draft, analyst, options))

    ledger.approved_bases()
    add("EPSI", "CAP15", issuer_cap=Decimal(15))
    add("RUPMI", "HALF", shares={"CAP15": "50", "BPSIG": "50"})
    approve(reviewing.proposed("CAP15", analyst))
    heaviest = client.get(f"{PUBLIC}/constituents/", {"index": "CAP15", "on": FIRST_DAY}).json()["results"][0]
    assert (heaviest["code"], heaviest["weight"]) == ("S00", "0.15")
    at_the_end(clock)
    values.run_daily()

    latest = {each["code"]: each for each in client.get(f"{PUBLIC}/latest/").json()["results"]}
    for index in Index.objects.filter(code__in=["CAP15", "HALF"]):
        assert Decimal(latest[index.code]["value"]) == backtests.replay(index).run.closes[LAST_QUOTED].value
    assert not Hold.objects.exists()
