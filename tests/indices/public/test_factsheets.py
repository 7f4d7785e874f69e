import re
from datetime import date, timedelta
from decimal import Decimal

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import Deadlines
from approvals.services.disclosures import record_disclosure
from indices.models import Index, IndexRetirement, Value
from indices.public import disclosed, factsheets
from indices.services import retirements
from indices.services.definitions import copy_index
from market.models import Security
from tests.indices import ledger
from tests.indices.public.test_site import runs  # noqa: F401

pytestmark = pytest.mark.django_db

FIRST = date(2024, 1, 9)


def publish(code, *levels, first=FIRST, step=1):
    index = ledger.index(code)
    Value.objects.bulk_create(
        Value(index=index, date=first + timedelta(step * at), value=level) for at, level in enumerate(levels)
    )


def test_risk_is_measured_from_the_same_close_as_the_return(client):
    publish("EPSI", 2000, 1000, 1200, 900, 1100, step=125)
    page = client.get("/en/indices/EPSI/factsheet/")

    (_year, own), (_whole, ever) = page.context["risks"]
    assert own.total_return == page.context["index"].returns["year"].change == Decimal("0.1")
    assert (own.drawdown.depth, ever.drawdown.depth) == (Decimal("0.25"), Decimal("0.55"))
    assert "no issuer weighs more than 10%" in page.text


def test_a_trial_has_no_factsheet_and_an_unopened_index_has_its_rules(client, analyst):
    copy_index(ledger.index().versions.get(), analyst, code="TRY", name="Try", opening_date=FIRST, opening_value=1)
    assert client.get("/en/indices/TRY/factsheet/").status_code == 404
    assert "No value has been published yet" in client.get("/en/indices/RUPAI/factsheet/").text


def test_the_first_page_draws_every_index_from_100_on_one_day(client):
    publish("EPSI", 500, 1000, 1100)
    publish("BPSI", 50, 49, first=FIRST + timedelta(1))

    assert {each.name: [level for _day, level in each.points] for each in factsheets.preview().chart.series} == {
        "EPSI": [100, 110],
        "BPSI": [100, 98],
    }
    assert "ff-chart" in client.get("/en/").text


def test_a_retirement_is_public_only_once_disclosed(client, analyst, approver, secretary):
    publish("RUPCI", 1000, 1001)
    proposal = retirements.propose(ledger.index("RUPCI"), analyst, date(2024, 1, 11), "A private reason").proposal
    decision = workflow.DecisionData(Verdict.APPROVE)
    workflow.record_minutes(proposal.submission, secretary, decision, "1", proposal.today())
    workflow.decide(proposal.submission, approver, decision)
    assert "Retired from" not in client.get("/en/indices/RUPCI/").text

    record_disclosure(IndexRetirement.objects.get().proposal, None, Deadlines())
    for address in ("/en/", "/en/indices/RUPCI/", "/en/indices/RUPCI/factsheet/"):
        assert "Retired from" in client.get(address).text
    news = client.get("/en/index-announcements/").text
    assert ("RUPCI: calculation ends from" in news, "A private reason" in news) == (True, False)
    assert len(disclosed.curve("RUPCI")) == 2
    assert "RUPCI is retired from" in client.get("/en/indices/RUPCI/base/").text


@pytest.mark.sweep
@pytest.mark.usefixtures("runs")
def test_a_factsheet_prints_on_one_page(page):
    Security.objects.update(name="Очень длинное наименование выпуска " * 5)
    Index.objects.update(name="Очень длинное наименование индекса " * 5)
    for code in ("EPSI", "BPSI", "RUPAI"):
        publish(code, *(900 + at * 37 % 100 for at in range(70)), first=date(2019, 6, 3), step=31)
        for language in ("ru", "en"):
            page.goto(f"/{language}/indices/{code}/factsheet/")
            assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
