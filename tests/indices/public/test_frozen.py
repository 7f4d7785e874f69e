"""What was announced, and what past pages show, stays as it was."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone, translation

from approvals import services as workflow
from approvals.models import Link
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import Deadlines
from approvals.services import disclosures
from core.public.as_of import seen_at
from core.validation.errors import Refused
from freefloat.public import disclosed as freefloat
from indices import defaults
from indices.models import Announcement, Base, Value
from indices.public import disclosed
from indices.services import changes, values
from indices.services.announcements import announce
from market.models import Entity, Security
from market.services.merges import merge
from tests.indices import ledger
from tests.indices.reviewing import old_base, proposed, recommended

pytestmark = pytest.mark.django_db

APPROVE = workflow.DecisionData(Verdict.APPROVE)
SHARES = [f"S{n:02}" for n in range(12)]


@pytest.fixture
def june(time_machine, analyst, members, approver):
    """June's review, approved, in which S10 comes in."""
    time_machine.move_to("2025-06-05 10:00+03:00")
    ledger.market()
    for record in (*Entity.objects.all(), *Security.objects.all()):
        record.save_by(None, "A test")
    disclosures.record_disclosure(old_base("EPSI", SHARES[:10] + SHARES[11:]).proposal, None, Deadlines())
    review = proposed("EPSI", analyst)
    workflow.decide(recommended(review, analyst, members), approver, APPROVE)
    return review


@pytest.fixture
def exclude(analyst, members, approver):
    def approve(code, day):
        change = changes.enter(
            analyst, happening="decided_exclusion", security=ledger.security(code), date=day, reason="Why"
        )
        workflow.decide(recommended(change, analyst, members), approver, APPROVE)
        return change

    return approve


def news():
    found = {}
    for language in ("ru", "en"):
        with translation.override(language):
            found |= {(language, each.id): (each.title, each.sentences) for each in disclosed.announcements("EPSI")}
    return found


def rename(code, /, **names):
    security = ledger.security(code)
    for name, value in names.items():
        setattr(security, name, value)
    security.save_by(None, "A new name")


@pytest.mark.sweep
def test_a_takeover_changes_no_announcement_and_leaves_the_coming_base_its_weights(
    june, exclude, publisher, time_machine
):
    workflow.disclose(june.proposal, publisher)
    told, announced = news(), disclosed.composition("EPSI", ledger.FIRST_DAY, 1).members
    time_machine.move_to("2025-06-10 10:00+03:00")
    workflow.disclose(exclude("S05", date(2025, 6, 11)).proposal, publisher)
    rename("S10", code="NEW", name="Another name")

    assert news().items() > told.items()
    assert ["Securities in the base: 12.", "Coming in: S10."] in [sentences for _title, sentences in told.values()]
    assert disclosed.composition("EPSI", ledger.FIRST_DAY, 1).members == announced
    old = {each.code.replace("S10", "NEW"): each.weight for each in announced}
    left = 1 - old.pop("S05")
    coming = {each.code: each.weight for each in disclosed.composition("EPSI", ledger.FIRST_DAY).members}
    assert coming == pytest.approx({code: weight / left for code, weight in old.items()}, abs=Decimal("0.000002"))
    with pytest.raises(DatabaseError), transaction.atomic():
        Announcement.objects.update(added=[])


def test_what_was_disclosed_before_the_upgrade_is_frozen_as_it_read(
    june, exclude, publisher, time_machine, monkeypatch
):
    monkeypatch.setattr(disclosures, "ON_DISCLOSURE", [each for each in disclosures.ON_DISCLOSURE if each != announce])
    workflow.disclose(june.proposal, publisher)
    time_machine.move_to("2025-06-10 10:00+03:00")
    workflow.disclose(exclude("S05", date(2025, 6, 11)).proposal, publisher)
    rename("S10", code="NEW")

    defaults.install()
    defaults.install()

    regular = Announcement.objects.get(base__proposal=june.proposal)
    assert regular.wording["en"]["sentences"] == ["Securities in the base: 12.", "Coming in: S10."]
    assert regular.wording["ru"]["title"] != regular.wording["en"]["title"]
    assert Link.objects.filter(source="indices.announcement").count() == Announcement.objects.count() == 5


@pytest.mark.sweep
def test_a_base_is_not_disclosed_before_the_one_that_it_follows(june, exclude, publisher):
    change = exclude("S05", date(2025, 6, 24))

    with pytest.raises(Refused, match="must be disclosed first"):
        workflow.disclose(change.proposal, publisher)
    change.proposal.refresh_from_db()
    assert disclosures.disclose_in_turn(change.proposal, Deadlines()) == 2
    latest = disclosed.bases("EPSI")[0]
    assert (latest.added, latest.removed) == ([], ["S05"])


@pytest.mark.sweep
def test_a_past_day_has_its_own_names_after_a_rename_and_a_merge(june, publisher, time_machine, admin_user):
    workflow.disclose(june.proposal, publisher)
    time_machine.move_to("2025-06-25 10:00+03:00")
    values.run_daily()
    day, then = date(2025, 6, 24), timezone.now()

    def past():
        with seen_at(then):
            audited = disclosed.composition("EPSI").members, [each.security.name for each in freefloat.current()]
        named = [(each.security.code, each.security.issuer) for each in freefloat.history(ledger_code())]
        return disclosed.composition("EPSI", day).members, audited, named

    def ledger_code():
        return Security.objects.get(pk=share.pk).code

    share = ledger.security("S05")
    before = past()
    time_machine.move_to("2025-06-25 12:00+03:00")
    rename("S05", code="NEW", name="Another name")
    merge(share.issuer, Entity.objects.create(code="HEIR", name="The heir", kind="company"), admin_user, "The same")

    assert past() == before
    (today,) = (each for each in disclosed.composition("EPSI").members if each.code == "NEW")
    assert (today.name, today.issuer, today.weighed_on) == ("Another name", "The heir", day)


def test_a_typed_period_runs_from_the_close_before_its_first_day(client):
    for day, value in ((date(2024, 12, 30), 1000), (date(2025, 1, 3), 990), (date(2025, 12, 30), 1072)):
        Value.objects.create(index=ledger.index(), date=day, value=value)

    page = client.get("/en/indices/EPSI/?since=2025-01-01&until=2025-12-31")

    assert page.context["change"] == disclosed.indices("EPSI")[0].returns["year_to_date"].change == Decimal("0.072")
    assert len(page.context["page"]) == 2
    assert "?since=2024-12-31" in page.text
    assert client.get("/en/indices/EPSI/?since=2025-12-30&until=2025-12-30").context["first"] == date(2025, 1, 3)


def test_an_index_holds_nothing_before_it_opened(client):
    ledger.market()
    ledger.approved_bases()
    old_base("EPSI", SHARES)
    for base in Base.objects.all():
        disclosures.record_disclosure(base.proposal, None, Deadlines())
    values.run_daily(ledger.OPENING)

    for code in ("EPSI", "RUPAI"):
        assert disclosed.composition(code, ledger.OPENING).members
        assert not disclosed.composition(code, ledger.OPENING - date.resolution).members
    assert "did not exist on this day" in client.get("/en/indices/RUPAI/base/?on=2001-01-01").text
