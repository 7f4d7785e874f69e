"""A ratio such as 1/3 stays exact by every way in and out."""

import io
from datetime import date
from decimal import Decimal

import pytest

from core.engine.ratios import Ratio
from core.importers import Source, load
from core.importers.exporting.export import export
from core.importers.schema.tables import table_named
from core.web.links import admin_url
from market.engine.splits import restated_count, restated_price
from market.models import Event, Security
from market.presentation.health import check_health
from market.selectors.inputs import splits_through
from tests.api import Api
from tests.files import load_texts, load_yard, text_file
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

DAY = date(2024, 3, 1)


@once_for_the_module
def loaded():
    load_yard()


@pytest.fixture
def yard():
    return Security.objects.get()


def split(value, word="split"):
    return load_texts(events=f"type,security,date,value\n{word},YARD,{DAY},{value}\n")


def stored():
    return str(Ratio.of(Event.objects.get().value))


def test_a_third_from_a_file_restates_counts_and_prices_exactly(yard):
    assert not split("1/3").warnings
    splits = splits_through(DAY, [yard.pk])[yard.pk]
    assert restated_count(Decimal(3 * 10**17), splits, date.min, DAY) == 10**17
    assert restated_price(Decimal("10.01"), splits, date.min, DAY) == Decimal("30.03")


@pytest.mark.parametrize(
    ("word", "value", "meant"),
    [
        ("консолидация", "1:3", "1/3"),
        ("консолидация", "3:1", "1/3"),
        ("дробление", "1:3", "3"),
        ("split", "3/2", "1.5"),
    ],
)
def test_a_proportion_is_turned_by_the_word_for_its_type(word, value, meant):
    assert split(value, word).saved
    assert stored() == meant


@pytest.mark.parametrize("value", ["1:3", "1/0", "0/3", "0:3"])
def test_a_ratio_that_is_ambiguous_or_impossible_is_refused(value):
    assert not split(value).saved


def test_a_dividend_written_as_a_fraction_is_a_decimal():
    assert split("1/3", "dividend").saved
    assert stored() == "0.3333333333"


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_loads_back(extension):
    split("1/3")
    export(table_named("events"), stream := io.BytesIO(), extension)
    Event.objects.all().delete()
    assert load([Source.of_bytes(f"events.{extension}", stream.getvalue())], None).saved
    assert stored() == "1/3"


def test_the_exchanges_feed_is_exact():
    text = '{"splits": {"columns": ["tradedate", "secid", "before", "after"], "data": [["2024-03-01", "YARD", 3, 1]]}}'
    assert load([text_file("splits.json", text)], None).saved
    assert stored() == "1/3"


def test_the_api_takes_and_gives_a_fraction(analyst):
    api, event = Api(analyst), {"type": "split", "security": "YARD", "date": str(DAY)}
    assert "either way round" in api.post("events", 400, value="1:3", **event)["value"][0]
    api.post("events", 400, value="1/3", **event | {"type": "dividend"})
    added = api.post("events", 201, value="2/6", **event)
    assert added["value"] == "1/3"
    assert {"label": "value", "before": "—", "after": "1/3"} in api.all(f"events/{added['id']}/history")[0]["changes"]


def test_the_form_takes_and_shows_a_fraction(client, analyst, yard):
    client.force_login(analyst)
    event = {"type": "split", "security": yard.pk, "date": DAY, "number": 1}
    assert "either way round" in client.post(admin_url(Event, "add"), event | {"value": "1:3"}).text
    assert client.post(admin_url(Event, "add"), event | {"value": "1/3"}).status_code == 302
    assert 'value="1/3"' in client.get(admin_url(Event.objects.get())).text
    assert ">1/3<" in client.get(admin_url(Event)).text


def test_a_ratio_that_was_cut_short_is_applied_as_written_and_pointed_out():
    (warning,) = split("0.3333333333").warnings
    assert "If it means 1/3" in warning.message
    assert stored() == "0.3333333333"
    later = check_health(date(2024, 6, 3), date(2024, 6, 4)).by_kind()["ratio"]
    assert [each.subject for each in later] == ["YARD"]
