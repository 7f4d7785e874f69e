from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F
from django.urls import reverse
from django.utils.html import escape

from approvals import services as workflow
from approvals.models import Alert
from approvals.models.enums import Status, Verdict
from approvals.models.roles import Role
from core.admin import admin_url
from core.importers.loading import uploads
from core.jobs import runner
from core.models import Job
from core.validation.errors import Refused
from indices import tasks
from indices.models import Discrepancy, Index, Restatement, Value
from indices.selectors import backtests
from indices.selectors.restatements import first_difference
from indices.services import discrepancies, restatements, values
from indices.workflows.restatements import RestatementProposalType
from market.models import CalendarDay, Event, Quote
from tests import amending
from tests.api import Api
from tests.cast import person
from tests.indices import ledger
from tests.pages import prepared
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

# The eve of a new base, whose prices go into the divisor and the composites' weights.
WRONG_DAY, PUBLISHED_THROUGH = date(2025, 6, 19), date(2025, 6, 24)


@once_for_the_module
def published():
    ledger.market()
    ledger.approved_bases()
    values.run_daily(PUBLISHED_THROUGH)


def correct(*codes, day=WRONG_DAY):
    Quote.objects.filter(security__code__in=codes, date=day).update(market_price2=F("market_price2") + 5)


def approve(submission, approver, **opinion):
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, **opinion))


def test_a_restatement_that_would_no_longer_change_anything_says_so_on_its_page(client, analyst):
    correct("S02")
    proposal = restatements.propose(analyst, WRONG_DAY, "The feed was wrong").proposal
    Quote.objects.filter(security__code="S02", date=WRONG_DAY).update(market_price2=F("market_price2") - 5)
    client.force_login(analyst)
    page = client.get(admin_url(proposal), follow=True).text
    assert "No value published" in page
    assert "Submit for approval" not in page


def test_a_long_restatement_has_its_effect_and_checks_prepared_apart(client, analyst, approver, monkeypatch):
    Quote.objects.filter(security__code="S02", date=WRONG_DAY).update(market_price2=1000)
    restatement = restatements.propose(analyst, WRONG_DAY, "The feed was wrong")
    failed = escape(RestatementProposalType().warnings(restatement.proposal)[0])
    monkeypatch.setattr("indices.selectors.restatements.MOST_AT_ONCE", 100)
    client.force_login(analyst)

    page, effect = client.get(admin_url(restatement)).text, prepared(client, admin_url(restatement, "effect"))

    assert all(
        text in page for text in ("Read the effect first", "Submit for approval", admin_url(restatement, "effect"))
    )
    assert all(text in effect and text not in page for text in (failed, "Corrected prices"))
    assert "Corrected prices" in prepared(client, admin_url(Restatement, "preview", since=WRONG_DAY))
    submission = workflow.submit(restatement.proposal, analyst)
    correct("S02")
    assert "too large to compare here" in client.get(admin_url(restatement)).text
    with pytest.raises(Refused, match="facts have changed"):
        approve(submission, approver)


def test_a_corrected_price_is_found_shown_approved_and_published_beside_the_old(client, analyst, approver):
    assert not discrepancies.check().changes
    correct("S02", "B03")
    discrepancies.check()
    assert {each.index.code for each in Discrepancy.objects.all()} == {"EPSI", "BPSI", "RUPCI", "RUPMI", "RUPAI"}
    client.force_login(analyst)
    assert admin_url(Restatement, "preview") in [notice.url for notice in RestatementProposalType().notices(analyst)]
    found = client.get(admin_url(Restatement, "preview")).context["found"]
    assert [(each.security, each.new - each.old) for each in found.repricings] == [("B03", 50), ("S02", 5)]

    client.post(admin_url(Restatement, "propose"), {"since": WRONG_DAY, "reason": "The feed was wrong"})
    restatement = Restatement.objects.get()
    assert restatement.index_codes == list(dict.fromkeys(change.new.index for change in found.changes))
    assert str(restatement).endswith(f"{restatement.index_codes[-1]} · 19 Jun 2025")
    assert "Approval publishes" in client.get(admin_url(restatement)).text
    submission = workflow.submit(restatement.proposal, analyst)
    values.run_daily(ledger.LAST_QUOTED)  # three more days come out while it waits
    first_versions = list(Value.objects.order_by("pk").values())
    approve(submission, approver)

    assert list(Value.objects.filter(number=1).order_by("pk").values()) == first_versions
    for index in Index.objects.all():
        current = {value.date: value.close() for value in index.values.current()}
        assert current == backtests.replay(index).run.closes
    assert Restatement.objects.get().proposal.status == Status.DISCLOSED
    assert not Discrepancy.objects.exists()
    assert not discrepancies.check().changes

    old, new = Value.objects.filter(index__code="EPSI", date=WRONG_DAY).order_by("number")
    assert "The feed was wrong" in client.get(admin_url(old)).text
    page = client.get(admin_url(restatement))
    assert page.context["found"] == found
    assert restatement.index_codes == list(dict.fromkeys(change.new.index for change in found.changes))
    assert str(restatement).endswith(f"{restatement.index_codes[-1]} · 19 Jun 2025")
    assert "Approval publishes" not in page.text
    assert new in client.get(page.context["buttons"][0].url).context["cl"].queryset
    client.logout()
    public = client.get(reverse("indices:index", args=["EPSI"])).context["page"]
    assert [each.value for each in public if each.date == WRONG_DAY] == [new.value, old.value]


def test_one_restatement_at_a_time_and_only_what_was_submitted_is_published(analyst, approver):
    with pytest.raises(Refused, match="would change"):
        restatements.propose(analyst, WRONG_DAY, "Nothing is wrong")
    correct("S02")
    draft = Api(analyst).http.post(
        "/api/v1/index-restatements/", {"since": WRONG_DAY, "reason": "Wrong"}, format="json"
    )
    with pytest.raises(Refused, match="still open"):
        restatements.propose(analyst, WRONG_DAY, "Again")
    submission = workflow.submit(Restatement.objects.get().proposal, analyst)
    correct("S04", day=PUBLISHED_THROUGH)
    with pytest.raises(workflow.FactsChanged):
        approve(submission, approver)
    approve(submission, approver, knows_facts_changed=True)

    restated = Value.objects.filter(number=2).values_list("index__code", "date", "value")
    assert {(code, str(day), float(value)) for code, day, value in restated} == {
        (each["index"], each["date"], float(each["new"])) for each in draft.json()["changes"]
    }
    discrepancies.check()
    assert first_difference() == PUBLISHED_THROUGH


def test_a_draft_whose_price_was_put_back_is_not_offered_for_submitting(client, analyst):
    correct("S02")
    url = admin_url(restatements.propose(analyst, WRONG_DAY, "Wrong"))
    client.force_login(analyst)
    assert "/submit/" in client.get(url).text
    Quote.objects.filter(security__code="S02", date=WRONG_DAY).update(market_price2=F("market_price2") - 5)
    assert "/submit/" not in client.get(url).text


def load_a_price(user, approver):
    file = SimpleUploadedFile("quotes.csv", f"date,security,market_price2\n{WRONG_DAY},S02,120".encode())
    runner.run(uploads.begin([file], user, dry_run=False).job_id)
    amending.decide(approver)


def test_whoever_loaded_the_corrected_price_may_not_approve(analyst, approver):
    loader = person("loader", Role.ANALYST, Role.APPROVER)
    load_a_price(loader, approver)
    submission = workflow.submit(restatements.propose(analyst, WRONG_DAY, "Wrong").proposal, analyst)
    with pytest.raises(Refused):
        approve(submission, loader)
    assert loader.pk in submission.preparers


def test_the_scheduled_check_runs_again_only_after_a_quote_is_replaced(analyst, approver):
    tasks.check_values_when_due()
    tasks.check_values_when_due()
    assert Job.objects.filter(name=discrepancies.CHECK).count() == 1
    load_a_price(analyst, approver)
    tasks.check_values_when_due()
    runner.run(Job.objects.filter(name=discrepancies.CHECK).order_by("pk")[1].pk)
    assert first_difference() == WRONG_DAY


def test_the_scheduled_check_runs_again_after_an_event_is_entered_late():
    tasks.check_values_when_due()
    security = Quote.objects.filter(security__code="S02")[0].security
    Event.objects.create(type="split", security=security, date=date(2099, 1, 5), value=2)
    tasks.check_values_when_due()
    assert Job.objects.filter(name=discrepancies.CHECK).count() == 1
    Event.objects.create(type="split", security=security, date=WRONG_DAY, value=2)
    tasks.check_values_when_due()
    assert Job.objects.filter(name=discrepancies.CHECK).count() == 2


def test_a_referred_restatement_is_published_by_the_committees_decision(analyst, approver, secretary):
    correct("S02")
    proposal = restatements.propose(analyst, WRONG_DAY, "Wrong").proposal
    submission = workflow.submit(proposal, analyst)
    workflow.refer(submission, approver)
    assert not Value.objects.filter(number=2).exists()
    workflow.record_minutes(submission, secretary, workflow.DecisionData(Verdict.APPROVE), "1", proposal.today())
    assert Value.objects.filter(index__code="EPSI", date=WRONG_DAY).count() == 2


def test_a_rejection_settles_its_own_differences_and_no_others(analyst, approver):
    correct("B03", "S02")
    workflow.abandon(restatements.propose(analyst, WRONG_DAY, "Wrong").proposal, analyst, "Later")
    discrepancies.check()
    assert first_difference() == WRONG_DAY

    submission = workflow.submit(restatements.propose(analyst, WRONG_DAY, "Wrong").proposal, analyst)
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.REJECT, "Immaterial"))
    values.run_daily(ledger.LAST_QUOTED)
    runner.run(Job.objects.get(name=discrepancies.CHECK).pk)
    assert not list(RestatementProposalType().notices(analyst))

    correct("S04", day=ledger.LAST_QUOTED)
    discrepancies.check()
    assert first_difference() == ledger.LAST_QUOTED
    correct("S05")
    discrepancies.check()
    assert first_difference() == WRONG_DAY


@pytest.mark.parametrize("holiday", [ledger.FIRST_DAY, PUBLISHED_THROUGH])
def test_no_move_is_counted_twice_after_a_published_day_becomes_a_holiday(analyst, approver, holiday):
    """The last day needs no restatement. An earlier one may, since the next was chained to its rounded value."""
    CalendarDay.objects.create(date=holiday, trading=False)
    values.run_daily(ledger.LAST_QUOTED)
    if discrepancies.check().changes:
        assert holiday < PUBLISHED_THROUGH
        approve(workflow.submit(restatements.propose(analyst, holiday, "A holiday").proposal, analyst), approver)

    for index in Index.objects.all():
        current = {value.date: value.close() for value in index.values.current()}
        assert current.pop(holiday)
        assert current == backtests.replay(index).run.closes
    discrepancies.check()
    assert not list(RestatementProposalType().notices(analyst))
    alert = Alert.objects.get(topic="no_longer_trading")
    assert alert.date == holiday


def test_a_day_off_that_becomes_a_trading_day_is_told_once_and_passed_over(client, analyst):
    saturday = CalendarDay.objects.create(date=date(2025, 6, 21), trading=True)
    values.run_daily(ledger.LAST_QUOTED)
    assert not discrepancies.check().stopped
    assert not Discrepancy.objects.exists()
    alert = Alert.objects.get(topic="now_trading", date=saturday.date)
    client.force_login(analyst)
    assert client.get(alert.url).status_code == 200

    workflow.acknowledge(alert, analyst, "The exchange did work")
    correct("S04", day=ledger.LAST_QUOTED)
    discrepancies.check()
    assert first_difference() == ledger.LAST_QUOTED
    assert not Alert.objects.open().filter(topic="now_trading").exists()


def test_a_restatement_is_published_though_its_last_day_became_a_holiday_while_it_waited(analyst, approver):
    correct("S02", day=date(2025, 6, 17))
    submission = workflow.submit(restatements.propose(analyst, date(2025, 6, 17), "Wrong").proposal, analyst)
    values.run_daily(date(2025, 6, 25))
    CalendarDay.objects.create(date=PUBLISHED_THROUGH, trading=False)
    approve(submission, approver, knows_facts_changed=True)
    assert set(Value.objects.filter(number=2).values_list("date", flat=True)) == {date(2025, 6, 17)}
