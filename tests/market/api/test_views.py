from decimal import Decimal

import pytest

from market.models import Entity, ShareCount
from tests.api import Api
from tests.freefloat import ledger


@pytest.fixture
def api(analyst):
    return Api(analyst)


def test_a_records_history_says_who_changed_what_and_why_and_outlives_it(api):
    api.post("entities", 201, code="7/A.1", name="Alfa", kind="company")
    assert api.patch("entities/7/A.1", name="Alfa Group", change_reason="Renamed")["name"] == "Alfa Group"
    api.patch("entities/7/A.1", name="Alfa Group", change_reason="No change at all")
    api.delete("entities/7/A.1", change_reason="A duplicate")

    history = api.all("entities/7/A.1/history")

    assert [(entry["type"], entry["actor"], entry["reason"]) for entry in history] == [
        ("-", "analyst", "A duplicate"),
        ("~", "analyst", "Renamed"),
        ("+", "analyst", ""),
    ]
    assert history[1]["changes"] == [{"label": "name", "before": "Alfa", "after": "Alfa Group"}]
    api.get("entities/NOBODY/history", 404)


def test_another_name_is_kept_once_for_an_entity(api):
    ledger.entity("ALFA")

    added = api.post("other-names", 201, entity="ALFA", name="Alfa Works")
    api.post("other-names", 400, entity="ALFA", name="Alfa Works")

    assert api.all("other-names", entity="ALFA") == [added]


def test_a_change_or_deletion_needs_its_reason(api):
    ledger.entity("ALFA")

    assert "change_reason" in api.patch("entities/ALFA", 400, name="Beta")
    assert "change_reason" in api.patch("entities/ALFA", 400, name="Beta", change_reason=" ")
    assert "change_reason" in api.delete("entities/ALFA", 400)
    assert Entity.objects.get().name == "Alfa"


@pytest.mark.parametrize(
    ("sent", "kept"),
    [("123456789012345678.0123456789",) * 2, ('"0.10"', "0.1"), ("1e12", "1000000000000"), ("1e-8", "0.00000001")],
)
def test_a_decimal_loses_no_digit_and_comes_back_as_a_plain_string(api, sent, kept):
    ledger.share("ALFA")

    count = api.post_text("share-counts", f'{{"security": "ALFA", "valid_from": "2024-01-01", "issued": {sent}}}', 201)

    assert count["issued"] == kept
    assert ShareCount.objects.get(pk=count["id"]).issued == Decimal(kept)


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"treasury": "11"}, "non_field_errors"),
        ({"valid_from": "2015-01-01"}, "non_field_errors"),
        ({"valid_from": "0001-01-01"}, "valid_from"),
        ({"issued": "0.12345678901"}, "issued"),
        ({"issued": "1e999999"}, "issued"),
        ({"issued": "NaN"}, "issued"),
        ({"issued": "1,250"}, "issued"),
        ({"security": "NOPE"}, "security"),
        ({"security": ["ALFA"]}, "security"),
        ({"tresury": "1"}, "tresury"),
        ({"id": 7}, "id"),
    ],
)
def test_a_wrong_value_is_named_and_nothing_is_saved(api, wrong, field):
    ledger.share("ALFA")

    errors = api.post("share-counts", 400, **{"security": "ALFA", "valid_from": "2024-01-01", "issued": "10"} | wrong)

    assert list(errors) == [field]
    assert ShareCount.objects.count() == 1


def test_a_body_that_cannot_be_read_is_a_bad_request(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 200_000
    for text in (
        *("{", "[]", "null", '{"name": NaN}', '{"name": 1e9999999999999999999999}', '{"name": "a", "name": "b"}'),
        *(r'{"name": "\u0000"}', r'{"kind": "\ud800"}', "[" * 100_000, f'{{"name": "{"a" * 200_000}"}}', b"\xff"),
    ):
        assert api.post_text("entities", text, 400)["detail"], text[:40]


def test_a_record_in_use_is_not_deleted(api):
    ledger.share("ALFA")

    refusal = api.delete("entities/ALFA-CO", 409, change_reason="A duplicate")

    assert refusal["detail"] == "It cannot be deleted while these refer to it: securities."


def test_a_list_is_filtered_by_code_and_searched_in_any_case(api):
    ledger.share("ALFA", issued=10)
    ledger.share("BETA", issued=20)
    ledger.entity("SEVER", name="Северная верфь")

    assert [count["issued"] for count in api.all("share-counts", security="BETA")] == ["20"]
    assert [entity["code"] for entity in api.all("entities", search="СЕВЕРНАЯ")] == ["SEVER"]


def test_a_page_has_a_thousand_rows_at_most(api):
    Entity.objects.bulk_create(Entity(code=number, name=number, kind="company") for number in range(1001))

    assert [len(api.all("entities", **size)) for size in ({}, {"page_size": 5000})] == [100, 1000]
