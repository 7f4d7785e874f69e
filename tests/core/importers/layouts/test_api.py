import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.jobs import runner
from core.models import SavedLayout
from freefloat.models import Holding
from tests.api import ROOT, Api
from tests.cast import entrust
from tests.core.importers.layouts.files import BROKER, HEADINGS, TRADES, load_fund, with_column
from tests.files import load_texts
from valuation.models import Operation, Portfolio, Reconciliation

pytestmark = pytest.mark.django_db

TRADING = {"table": "operations", "map": HEADINGS, "set": BROKER.values, "words": BROKER.words}
STATEMENT = {"table": "statement", "columns": {"Раздел": "item", "Оценка": "value"}}


@pytest.fixture(autouse=True)
def fund(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    load_fund()


def send(api, path, text, field="file", **options):
    parts = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in options.items()}
    parts[field] = SimpleUploadedFile("sent.csv", text.encode())
    return api.http.post(f"{ROOT}{path}/", parts, format="multipart")


def report_of(api, text, **options):
    upload = send(api, "uploads", text, "files", **options).json()
    runner.run(upload["job"]["id"])
    return api.get(f"uploads/{upload['id']}")["report"]


def test_an_upload_spells_out_its_layout_and_confirms_unread_money(accountant):
    api, text = Api(accountant), with_column("Налог", "3,10")

    refused = report_of(api, text, **TRADING)
    assert [fault["column"] for fault in refused["faults"]] == ["Налог"]
    assert refused["sheets"][0]["needs_choices"]

    assert report_of(api, text, **TRADING, unread="Налог")["saved"]
    assert Operation.objects.count() == 2


def test_a_layout_is_saved_changed_and_used_by_name(accountant):
    api = Api(accountant)
    layout = api.post("layouts", name="Broker", table="operations", columns=HEADINGS, asked=["portfolio"])
    path = f"layouts/{layout['id']}"

    assert api.patch(path, words=BROKER.words, change_reason="A new word")["version"] == 2
    assert next(entry["reason"] for entry in api.all(f"{path}/history")) == "A new word"
    assert report_of(api, TRADES, layout="Broker", set={"portfolio": "P2"})["sheets"][0]["layout"]["version"] == 2
    assert set(Operation.objects.values_list("portfolio__code", flat=True)) == {"P2"}


@pytest.mark.parametrize(
    "choices",
    [
        {"values": {"portfolio": "P1"}},
        {"values": {"date": "2025-06-30"}},
        {"columns": {"День": "day"}},
        {"columns": {"День": ""}},
        {"scales": {"amount": 7}},
        {"skip_unknown": True},
        {"table": "deals"},
    ],
)
def test_a_layout_that_could_misread_the_next_file_is_not_saved(accountant, choices):
    body = {"name": "Broker", "table": "operations", "columns": HEADINGS} | choices

    assert Api(accountant).http.post(f"{ROOT}layouts/", body, format="json").status_code in (400, 409)
    assert not SavedLayout.objects.exists()


def test_a_manager_has_only_layouts_of_their_own(manager, accountant, auditor):
    staffs = Api(accountant).post("layouts", name="Depository", **STATEMENT)
    api = Api(manager)
    own = api.post("layouts", name="Depository", **STATEMENT, scales={"value": 1000})

    api.post("layouts", 403, name="Trades", table="operations", columns=HEADINGS)
    api.patch(f"layouts/{staffs['id']}", 404, name="Mine", change_reason="Mine")
    api.get(f"layouts/{staffs['id']}/history", 404)
    assert [each["id"] for each in api.all("layouts")] == [own["id"]]
    assert [each["id"] for each in Api(accountant).all("layouts")] == [staffs["id"]]
    assert len(Api(auditor).all("layouts")) == 2


def test_a_statement_and_a_register_take_the_same_options(manager, analyst):
    entrust(Portfolio.objects.get(code="P1"), manager)
    load_texts(issued="security,from,issued\nYARD,2020-01-01,1000\n")
    statement = {"portfolio": "P1", "date": "2025-06-30", "sender": "manager", "map": STATEMENT["columns"]}
    register = {"security": "YARD", "date": "2025-06-30", "map": {"Кто": "holder", "Сколько": "shares"}}

    send(Api(manager), "reconciliations/upload", "Раздел;Оценка\ncash;100\n", **statement)
    send(Api(analyst), "registers/upload", "Кто;Сколько\nВера Лугова;600\n", **register)

    assert Reconciliation.objects.get().layout["columns"] == STATEMENT["columns"]
    assert Holding.objects.get().shares == 600
