"""What the public API answers is kept at each stage. Later, the auditor's must give the very same."""

from datetime import date

import pytest
from django.db.models import F
from django.utils import timezone

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import Deadlines
from approvals.services.disclosures import record_disclosure
from audit.presentation.public_site import PUBLIC_TABLES
from indices.models import Base
from indices.services import restatements, values
from market.models import Quote
from tests.api import Api
from tests.freefloat import ledger as shares
from tests.freefloat.public.conftest import Exchange
from tests.indices import ledger

PAGE = "/admin/audit/trail/published/"
FREE_FLOAT = {
    "coefficients": "free-float/coefficients",
    "disclosures": "free-float/disclosures",
    "free-float-methodologies": "free-float/methodologies",
}
INDICES = {name: f"indices/{name}" for name in ("latest", "values", "bases", "constituents", "announcements")}


@pytest.fixture
def exchange(time_machine, analyst, approver, publisher):
    return Exchange(time_machine, analyst, approver, publisher)


def snapshot(client, twins, **query):
    answers = {name: client.get(f"/api/v1/public/{path}/", query).json()["results"] for name, path in twins.items()}
    return timezone.now().isoformat(), answers


def assert_recalled(auditor, snapshots, **query):
    api = Api(auditor)
    for at, answers in snapshots:
        assert {name: api.all(f"published/{name}", at=at, **query) for name in answers} == answers


@pytest.mark.sweep
def test_across_a_correction_and_a_new_methodology(client, exchange, auditor):
    # Far ahead, since the shipped methodologies were disclosed when the database was made.
    first = exchange.on("2085-07-01").approves(shares.share("ALFA"), held=600)
    seen = [snapshot(client, FREE_FLOAT)]
    exchange.on("2085-07-03").discloses(first)
    correction = exchange.on("2085-08-01", 10).corrects(first, held=590)
    seen.append(snapshot(client, FREE_FLOAT))
    exchange.on("2085-08-01", 11).discloses(correction)
    exchange.discloses(exchange.amends(effective_from=date(2085, 10, 1), large_stake=6))
    seen.append(snapshot(client, FREE_FLOAT))
    exchange.on("2085-11-01")

    assert [[each["value"] for each in answers["coefficients"]] for _at, answers in seen] == [[], ["0.4"], ["0.41"]]
    assert "coming" in [each["status"] for each in seen[2][1]["free-float-methodologies"]]
    assert_recalled(auditor, seen)
    client.force_login(auditor)
    assert "40.00%" in client.get(PAGE, {"at": "2085-08-01T10:59"}).text
    assert "41.00%" in client.get(PAGE).text
    assert "Not yet in force" in client.get(PAGE, {"at": seen[2][0], "part": "methodologies"}).text


@pytest.mark.sweep
def test_across_a_restatement(client, exchange, analyst, approver, auditor):
    exchange.on("2025-06-25", 9)
    ledger.market()
    ledger.approved_bases()
    for base in Base.objects.all():
        record_disclosure(base.proposal, None, Deadlines())
    values.run_daily(date(2025, 6, 24))
    before = snapshot(client, INDICES, index="EPSI")
    exchange.on("2025-06-26")
    Quote.objects.filter(security__code="S02", date=date(2025, 6, 24)).update(market_price2=F("market_price2") + 5)
    proposal = restatements.propose(analyst, date(2025, 6, 24), "The feed was wrong").proposal
    workflow.decide(workflow.submit(proposal, analyst), approver, workflow.DecisionData(Verdict.APPROVE))
    after = snapshot(client, INDICES, index="EPSI")
    exchange.on("2025-06-27")
    values.run_daily(date(2025, 6, 26))

    assert [name for name in INDICES if before[1][name] == after[1][name]] == ["bases"]
    assert_recalled(auditor, [before, after], index="EPSI")
    that_day = Api(auditor).all("trail", kind="indices.value", since="2025-06-26", until="2025-06-26")
    [restated] = [each for each in that_day if each["object"].startswith("EPSI")]
    assert restated["reason"] == "The feed was wrong"
    assert restated["changes"][0]["before"].replace(",", "") == before[1]["latest"][0]["value"]
    client.force_login(auditor)
    for part in PUBLIC_TABLES.keys() - {"coefficients", "disclosures", "methodologies"}:
        assert client.get(PAGE, {"at": before[0], "part": part, "index": "EPSI"}).context["rows"], part


def test_the_future_and_nonsense_are_refused(client, auditor):
    client.force_login(auditor)
    for at in ("2099-01-01T00:00", "0001-01-01T00:00", "yesterday"):
        Api(auditor).get("published/values", 400, at=at)
        assert "at" in client.get(PAGE, {"at": at}).context["form"].errors
