from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from approvals import services as workflow
from approvals.models import Alert, Proposal
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.importers.loading import uploads
from core.jobs import runner
from indices.admin.changes import ActionTypeForm
from indices.engine.corporate_actions import ActionType, CorporateAction, treatment
from indices.models import Base, Change, Hold, Value
from indices.public.disclosed.news import announcements
from indices.selectors import backtests
from indices.services import changes, monitoring, values
from market.models import Entity, Event, Listing, Quote, Rating
from tests.api import Api
from tests.approvals.drafts import assert_offered_nowhere
from tests.indices import ledger
from tests.indices.ledger import LAST_QUOTED, security
from tests.pages import prepared

MONDAY, TUESDAY, WEDNESDAY, THURSDAY = (date(2025, 6, day) for day in (23, 24, 25, 26))


def publish_through_monday():
    """All six indices."""
    ledger.market()
    ledger.approved_bases()
    values.run_daily(MONDAY)


@pytest.fixture
def running(db):
    publish_through_monday()


@pytest.fixture
def approve(analyst, secretary, approver):
    def approve(change):
        proposal = Proposal.objects.get(pk=change.proposal_id)
        submission = proposal.submission or workflow.submit(proposal, analyst)
        yes = workflow.DecisionData(Verdict.APPROVE, knows_facts_changed=True)
        workflow.record_minutes(submission, secretary, yes, "1", proposal.today())
        workflow.decide(submission, approver, yes)
        return Change.objects.get(pk=change.pk)

    return approve


def enter(analyst, happening, code, day=TUESDAY, **details):
    return changes.enter(analyst, happening=happening, security=security(code), date=day, reason="Private", **details)


def assert_gives_the_back_test():
    values.run_daily(LAST_QUOTED)
    for code, run in backtests.backtest(ledger.OPENING, LAST_QUOTED).items():
        published = {each.date: each.value for each in Value.objects.filter(index__code=code).current()}
        assert published == {day: close.value for day, close in run.closes.items()}
        assert LAST_QUOTED in published


@pytest.mark.parametrize(
    ("happening", "acts"),
    [
        ("merger", ["exclude", "exclude"]),
        ("accession_to", ["exclude", "freeze"]),
        ("accession_of", ["freeze", "exclude"]),
        ("spin_off_merger", ["freeze", "exclude"]),
        ("spin_off_accession", ["freeze", "freeze_keeping_divisor"]),
        ("division_merger", ["exclude", "exclude"]),
        ("division_accession", ["exclude", "freeze_keeping_divisor"]),
    ],
)
def test_a_reorganisation_treats_both_companies(happening, acts):
    measures = treatment(CorporateAction(ActionType(happening), "A", MONDAY, other="B"))
    assert [(each.subject, each.act) for each in measures] == list(zip("AB", acts, strict=True))


def test_a_change_to_a_large_index_is_previewed_apart_and_on_submission(running, client, analyst, monkeypatch):
    monkeypatch.setattr("indices.selectors.changes.MOST_AT_ONCE", 5)
    change = enter(analyst, "delisting", "S02")
    client.force_login(analyst)

    page = client.get(admin_url(change)).text

    assert all(text in page for text in ("Treatment", "Submit for approval", admin_url(change, "effect")))
    assert "Leaves the base" not in page
    assert "Leaves the base" in prepared(client, admin_url(change, "effect"))
    workflow.submit(change.proposal, analyst)
    assert "Leaves the base" in client.get(admin_url(change)).text


@pytest.mark.sweep
def test_a_change_that_the_events_contradict_is_offered_nowhere(running, client, analyst):
    Event.objects.create(type="split", security=security("S04"), date=TUESDAY, value=5)

    def contradicted():
        return enter(analyst, "split", "S04", ratio=Decimal(10)).proposal

    assert_offered_nowhere(client, analyst, contradicted, "with other terms")


def test_the_form_offers_each_happening_once():
    offered = [value for _title, family in ActionTypeForm().fields["happening"].choices for value, _label in family]
    assert sorted(offered) == sorted(ActionType)


def test_a_change_goes_from_the_form_to_the_announcement(running, client, analyst, publisher, approve):
    client.force_login(analyst)
    form = client.post(admin_url(Change, "add"), {"happening": "division_accession"}).url
    said = {"security": security("S05").pk, "other": security("S06").pk, "date": TUESDAY, "reason": "Private"}
    assert "This field is required" in client.post(form, said | {"until": THURSDAY}).text
    page = client.post(form, said | {"until": THURSDAY, "other_quantity": "1010"}, follow=True).text
    assert "S05 is excluded" in page
    assert "Divisor with the change" in page
    assert not Event.objects.exists()

    change = approve(Change.objects.get())

    assert not [each for each in announcements("EPSI") if "S05" in each.title]
    workflow.disclose(change.proposal, publisher)
    (news,) = [each for each in announcements("EPSI") if "S05" in each.title]
    assert "no divisor adjustment" in news.sentences[1]
    assert_gives_the_back_test()
    effect = change.submitted_preview().indices[0].effects[0]
    divisors = Value.objects.filter(index__code="EPSI", date__gte=TUESDAY).values_list("divisor", flat=True)
    assert set(divisors) == {effect.after.divisor} != {effect.before.divisor}
    assert "S05 is excluded" in client.get(admin_url(change)).text


@pytest.mark.sweep
def test_exclusions_approved_out_of_order_and_a_freeze_ended_later(running, analyst, approve):
    approve(enter(analyst, "downgrade", "B05", THURSDAY, decided_on=TUESDAY))
    approve(enter(analyst, "delisting", "B06", decided_on=MONDAY))
    approve(enter(analyst, "spin_off", "S04"))
    approve(enter(analyst, "completion", "S04", THURSDAY, quantity=Decimal(900)))

    assert_gives_the_back_test()
    assert Value.objects.get(index__code="EPSI", date=THURSDAY).adjusted
    assert not Proposal.objects.filter(kind="index_exclusion").exists()


@pytest.mark.sweep
def test_new_factors_and_a_split_through_the_api(running, analyst, approve):
    api = Api(analyst)
    order = {"happening": "new_factors", "date": "2025-06-24", "decided_on": "2025-06-24", "reason": "Drift"}
    api.post("index-changes", 409, index="RUPCI", **order)
    made = api.post("index-changes", 201, index="EPSI", **order)
    (effect,) = api.get(f"index-changes/{made['id']}/preview")["indices"][0]["effects"]
    assert effect["after"]["holdings"]["S00"]["weight"] == "0.1" != effect["before"]["holdings"]["S00"]["weight"]
    approve(Change.objects.get())
    api.patch(f"index-changes/{made['id']}", 409, reason="Rewritten")
    values.run_daily(TUESDAY)
    assert Value.objects.get(index__code="EPSI", date=TUESDAY).divisor == Decimal(effect["after"]["divisor"])

    (split,) = approve(enter(analyst, "split", "S03", WEDNESDAY, ratio=Decimal(10))).submitted_preview().indices
    assert split.effects[0].before == split.effects[0].after
    assert Event.objects.get(type="split").value == 10


@pytest.mark.sweep
def test_loaded_exclusions_are_followed_once_as_in_the_back_test(db):
    ledger.market()
    ledger.approved_bases()
    for code, day in (("S05", WEDNESDAY), ("B05", date(2025, 6, 21)), ("B06", THURSDAY), ("F01", TUESDAY)):
        Event.objects.create(type="exclusion", security=security(code), date=day)

    values.run_daily(TUESDAY)
    assert_gives_the_back_test()

    assert Base.objects.filter(occasion="extraordinary").disclosed().count() == 4
    assert monitoring.follow_exclusions(LAST_QUOTED) == []


def test_an_exclusion_also_alters_a_regular_base_that_is_approved_and_has_not_begun(db):
    ledger.market()
    ledger.approved_bases()
    Event.objects.create(type="exclusion", security=security("S05"), date=date(2025, 6, 18))
    made = monitoring.follow_exclusions(LAST_QUOTED)
    assert [(base.first_day.day, base.constituents.count()) for base in made] == [(18, 11), (20, 11)]


def test_an_exclusion_that_leaves_too_few_issuers_holds_the_index(running):
    for code in ("B05", "B06", "B07"):
        Event.objects.create(type="exclusion", security=security(code), date=WEDNESDAY)
    values.run_daily(LAST_QUOTED)
    hold = Hold.objects.open().get(index__code="BPSI")
    assert (hold.date, hold.note.code) == (WEDNESDAY, "exclusion_pending")


def test_each_alert_is_raised_once(running):
    Listing.objects.create(security=security("S05"), valid_from=TUESDAY, level="none")
    Listing.objects.create(security=security("B05"), valid_from=TUESDAY, level="2")
    for day, rating in ((ledger.LONG_AGO, "ruAA"), (TUESDAY, "ruA"), (WEDNESDAY, "ruA+"), (THURSDAY, "withdrawn")):
        Rating.objects.create(entity=security("B06").issuer, agency="expert_ra", valid_from=day, rating=rating)
    Event.objects.create(type="default", entity=security("B07").issuer, date=WEDNESDAY)
    Entity.objects.filter(code="I00").update(name="Alder Bank")
    Quote.objects.filter(security__code="F01", date__gt=date(2025, 4, 25)).delete()
    Quote.objects.filter(security__code="S00", date=WEDNESDAY).update(market_price2=125)

    values.run_daily(LAST_QUOTED)

    others = Alert.objects.exclude(topic="issuer_above_cap")
    assert sorted((each.topic, each.text[:3]) for each in others) == [
        ("delisted", "S05"),
        ("downgraded", "B06"),
        ("issuer_defaulted", "I07"),
        ("level_lowered", "B05"),
        ("rating_withdrawn", "B06"),
        ("stale_price", "F01"),
    ]
    assert Alert.objects.get(topic="issuer_above_cap", date=WEDNESDAY).text.startswith("Alder Bank weighs 12.")
    assert monitoring.raise_alerts(LAST_QUOTED, since=TUESDAY) == []


def test_no_door_edits_an_exclusion_past_the_workflow(client, superuser):
    ledger.market(quoted_through=ledger.LONG_AGO)
    event = Event.objects.create(type="exclusion", security=security("S05"), date=MONDAY)
    split = Event.objects.create(type="split", security=security("S05"), date=TUESDAY, value=2)
    before, api, why = list(Event.objects.values()), Api(superuser), {"change_reason": "Why not"}
    client.force_login(superuser)
    said = {"type": "price_freeze", "security": security("S06").pk, "date": MONDAY, **why}

    assert client.post(admin_url(Event, "add"), said).context["errors"]
    assert client.post(admin_url(event), said).status_code == 403
    assert client.post(admin_url(event, "delete"), why).status_code == 403
    api.post("events", 409, type="exclusion", security="S06", date="2025-06-23")
    api.patch(f"events/{event.pk}", 409, type="split", value="2", **why)
    api.patch(f"events/{split.pk}", 409, type="exclusion", **why)
    api.delete(f"events/{event.pk}", 409, **why)
    file = SimpleUploadedFile("events.csv", b"type,security,date\nexclusion,S06,2025-06-23")
    runner.run(uploads.begin([file], superuser, dry_run=False).job_id)

    assert list(Event.objects.values()) == before
