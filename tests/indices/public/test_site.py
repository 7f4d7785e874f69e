import csv
import io
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from defusedxml import ElementTree
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from approvals import services as workflow
from approvals.selectors.proposal_types import Deadlines
from approvals.services.disclosures import record_disclosure
from core.engine.dates import Series
from indices.models import Base, Index, Value
from indices.public.periods import returns_of
from indices.selectors import inputs
from indices.services import values
from indices.services.bases import record_base
from indices.services.definitions import copy_index
from indices.workflows.definitions import versions
from market.models import Event, Security
from tests.indices import ledger

pytestmark = pytest.mark.django_db

API = "/api/v1/public/indices"
AHEAD = date(2025, 7, 1)
DOORS = [
    "/en/",
    "/en/indices/",
    "/ru/indices/EPSI/",
    "/en/indices/EPSI/values.csv",
    f"/en/indices/EPSI/base/?on={AHEAD}",
    f"/en/indices/EPSI/base.csv?on={AHEAD}",
    f"/ru/indices/RUPAI/base/?on={AHEAD}",
    "/en/indices/EPSI/methodology/",
    "/en/indices/EPSI/factsheet/",
    "/ru/index-announcements/",
    "/en/index-announcements/feed.atom",
    *(f"{API}/{name}/" for name in ("latest", "values", "bases", "announcements", "methodologies")),
    f"{API}/constituents/?index=EPSI&on={AHEAD}",
]


@pytest.fixture
def runs():
    """All six indices, published through the last quoted day on disclosed bases."""
    ledger.market()
    runs = ledger.approved_bases()
    for base in Base.objects.all():
        disclose(base)
    values.run_daily(ledger.LAST_QUOTED)
    return runs


def disclose(base):
    record_disclosure(base.proposal, None, Deadlines())


def approve_exclusion(code, first_day=AHEAD):
    """A base of EPSI that is June's without one share."""
    june = Base.objects.get(index=ledger.index(), first_day=ledger.FIRST_DAY)
    old = inputs.engine_bases([june])[june.pk]
    new = replace(old, first_day=first_day, members=tuple(each for each in old.members if each.code != code))
    proposal = workflow.record_approved("recorded_base", "A secret title", ledger.LAST_QUOTED, "A secret reason")
    return record_base(june.index, new, proposal, Base.Occasion.EXTRAORDINARY)


def results(client, name, **query):
    response = client.get(f"{API}/{name}/", query, headers={"Accept-Language": "en"})
    assert response.status_code == 200, response.content
    return response.json()["results"]


def codes_held(client, **query):
    return {each["code"] for each in results(client, "constituents", index="EPSI", **query)}


def everything(client):
    responses = {door: client.get(door) for door in DOORS}
    assert {door: each.status_code for door, each in responses.items()} == dict.fromkeys(DOORS, 200)
    return {door: each.getvalue().decode() for door, each in responses.items()}


def test_a_return_runs_from_the_last_value_by_the_start_of_its_period():
    closes = {date(2024, 12, 30): 800, date(2025, 5, 30): 1250, date(2025, 6, 27): 990, date(2025, 6, 30): 1000}
    found = returns_of(Series(tuple(closes), tuple(map(Decimal, closes.values()))))
    assert {key: (each.since, each.change) for key, each in found.items()} == {
        "day": (date(2025, 6, 27), Decimal("0.0101")),
        "month": (date(2025, 5, 30), Decimal("-0.2")),
        "quarter": (date(2024, 12, 30), Decimal("0.25")),
        "year_to_date": (date(2024, 12, 30), Decimal("0.25")),
    }


def test_pages_downloads_and_the_api_give_the_published_figures(client, runs):
    closes = {day: close.value for day, close in runs["EPSI"].closes.items()}
    latest = {each["code"]: each for each in results(client, "latest")}
    assert {code: Decimal(each["value"]) for code, each in latest.items()} == {
        code: run.closes[ledger.LAST_QUOTED].value for code, run in runs.items()
    }
    assert latest["EPSI"]["returns"]["day"]["since"] == "2025-06-26"
    assert f"{closes[ledger.LAST_QUOTED]:,}" in client.get("/en/indices/").text
    assert "Value, points" in client.get("/en/indices/EPSI/").text
    rows = list(csv.DictReader(io.StringIO(client.get("/en/indices/EPSI/values.csv").getvalue().decode("utf-8-sig"))))
    assert {date.fromisoformat(row["Date"]): Decimal(row["Value"]) for row in rows} == closes

    for code in runs:
        members = results(client, "constituents", index=code, on="2025-06-22")
        assert {each["weighed_on"] for each in members} == {"2025-06-20"}
        assert abs(sum(Decimal(each["weight"]) for each in members) - 1) < Decimal("0.00001")
        file = io.BytesIO(client.get(f"/ru/indices/{code}/base.xlsx?on=2025-06-22").getvalue())
        _header, *rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
        assert [row[0] for row in rows] == [each["code"] for each in members]
    assert not codes_held(client, on="2020-01-01")


@pytest.mark.sweep
def test_nothing_changes_for_the_public_until_a_disclosure(client, runs, analyst):
    before = everything(client)
    base = approve_exclusion("S05")
    first = ledger.index().versions.get()
    versions.amend(versions.draft(first, analyst), analyst, {"issuer_cap": Decimal(12)})
    copy_index(first, analyst, code="SECRET", name="Secret", opening_date=ledger.OPENING, opening_value=100)
    assert everything(client) == before
    for path in ("SECRET/", "SECRET/base/", "SECRET/values.csv", "SECRET/methodology/", "EPSI/methodology/2/"):
        assert client.get(f"/en/indices/{path}").status_code == 404

    disclose(base)
    assert codes_held(client, on=ledger.LAST_QUOTED) - codes_held(client, on=AHEAD) == {"S05"}
    news = results(client, "announcements")[0]
    assert (news["topic"], news["sentences"]) == ("change", ["Securities in the base: 11.", "Going out: S05."])
    assert "secret" not in " ".join(everything(client).values()).lower()


def test_a_close_on_an_undisclosed_base_gives_away_none_of_its_figures(client):
    ledger.market()
    ledger.approved_bases()
    for base in Base.objects.all():
        disclose(base)
    freeze = {"date": date(2025, 6, 23), "until": date(2025, 6, 24), "value": 700}
    Event.objects.create(type="price_freeze", security=ledger.security("S02"), **freeze)
    june = inputs.bases_of([ledger.index()])["EPSI"].values[-1]
    members = tuple(replace(each, quantity=Decimal(1234)) if each.code == "S05" else each for each in june.members)
    proposal = workflow.record_approved("recorded_base", "A secret title", ledger.LAST_QUOTED, "A secret reason")
    secret = replace(june, first_day=date(2025, 6, 25), members=members)
    base = record_base(ledger.index(), secret, proposal, Base.Occasion.REGULAR)
    values.run_daily(ledger.LAST_QUOTED)

    def quantities():
        held = {each["code"]: each for each in results(client, "constituents", index="EPSI", on=ledger.LAST_QUOTED)}
        return held["S02"]["quantity"], held["S05"]["quantity"]

    assert quantities() == ("700", "1000")
    disclose(base)
    assert quantities() == ("700", "1234")


def test_a_replaced_base_and_a_restated_value_stay_beside_the_new(client, runs):
    for code in ("S05", "S06"):
        disclose(approve_exclusion(code))
    bases = results(client, "bases", index="EPSI")
    assert [(each["version"], each["replaced"], each["removed"]) for each in bases[:2]] == [
        (2, False, ["S06"]),
        (1, True, ["S05"]),
    ]
    assert bases[2]["last_day"] == "2025-06-30"
    assert codes_held(client, on=AHEAD) - codes_held(client, on=AHEAD, version=1) == {"S05"}

    old = Value.objects.get(index=ledger.index(), date=ledger.LAST_QUOTED)
    proposal = workflow.record_approved("recorded_base", "A restatement", ledger.LAST_QUOTED, "A test")
    Value.objects.create(index=old.index, date=old.date, number=2, value=Decimal("1234.56"), restatement=proposal)
    record_disclosure(proposal, None, Deadlines())
    shown = results(client, "values", index="EPSI", since=old.date)
    assert [(each["value"], bool(each["restated_at"])) for each in shown] == [
        ("1234.56", False),
        (str(old.value), True),
    ]
    assert results(client, "latest", index="EPSI")[0]["value"] == "1234.56"
    page = client.get(f"/en/indices/EPSI/?since={old.date}").text
    assert f"<s>{old.value:,}</s>" in page
    feed = ElementTree.fromstring(client.get("/en/index-announcements/feed.atom").content)
    assert feed.findtext("{*}entry/{*}title") == "EPSI: values restated"
    ids = [each.text for each in feed.findall("{*}entry/{*}id")]
    assert len(ids) == len(set(ids))


@pytest.mark.sweep
def test_names_stay_text_and_more_history_costs_no_more_queries(client, runs):
    def count():
        with CaptureQueriesContext(connection) as queries:
            return everything(client), len(queries)

    disclose(approve_exclusion("S05"))
    everything(client)
    _pages, before = count()
    for day in (2, 3):
        disclose(approve_exclusion("S06", date(2025, 7, day)))
    Security.objects.filter(code="S00").update(name="=1+1<img src=x>")
    Index.objects.filter(code="EPSI").update(name="<img src=x>", name_en="<img src=x>")
    pages, after = count()
    assert after == before
    assert "&lt;img src=x&gt;" in pages[f"/en/indices/EPSI/base/?on={AHEAD}"]
    assert not [door for door, text in pages.items() if "<html" in text and "<img src=x>" in text]
    assert "'=1+1" in pages[f"/en/indices/EPSI/base.csv?on={AHEAD}"]


def test_before_the_first_value_every_page_opens(client):
    assert results(client, "announcements") == []
    for path in ("/en/indices/", "/en/indices/EPSI/"):
        assert "No value has been published yet." in client.get(path).text
    assert "No base has been disclosed for this day." in everything(client)[f"/en/indices/EPSI/base/?on={AHEAD}"]


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/en/indices/EPSI/?since=yesterday", "Enter a date"),
        ("/en/indices/EPSI/values.csv?since=2025-02-01&until=2025-01-01", "cannot end before"),
        ("/en/indices/EPSI/?page=9", "no such page"),
        ("/en/indices/EPSI/base/?on=2025-02-30", "Enter a date"),
        ("/en/indices/EPSI/base/?version=0", "greater than or equal to 1"),
        ("/en/index-announcements/?index=NONE", "no such index"),
        (f"{API}/values/?index=NONE", "no such index"),
        (f"{API}/values/?since=2025-02-01&until=2025-01-01", "cannot end before"),
        (f"{API}/constituents/", "required"),
    ],
)
def test_a_bad_query_is_told_why(client, path, words):
    response = client.get(path, headers={"Accept-Language": "en"})
    assert response.status_code == 400
    assert words in response.text
