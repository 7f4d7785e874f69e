"""Dividends that share a record date, in tables, in the form and through the API."""

from datetime import date

import pytest

from core.admin import admin_url
from core.importers import Source, load
from market.models import Event, Security
from tests.api import Api
from tests.files import load_yard

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def yard():
    load_yard()


def loaded(*rows, columns="value,currency"):
    text = "\n".join([f"type,security,date,{columns}", *(f"dividend,YARD,2024-07-11,{row}" for row in rows)])
    return load([Source.of_bytes("events.csv", text.encode())], None)


def stored():
    events = Event.objects.filter(date=date(2024, 7, 11)).order_by("number")
    return [f"{each.value.normalize():f} {each.currency}".strip() for each in events]


@pytest.mark.parametrize("again", [["5,RUB", "0.45,USD", "7,"], ["7,RUB", "0.45,USD", "5,"], ["0.45,USD"], ["7,"]])
def test_the_same_dividends_again_in_any_order_add_nothing(again):
    assert "Both count" in str(loaded("5,RUB", "0.45,USD", "7,").warnings)

    report = loaded(*again)

    assert (report.faults, report.warnings, Event.history.count()) == ([], [], 3)
    assert stored() == ["5", "0.45 USD", "7"]


@pytest.mark.parametrize(
    ("row", "expected", "said"),
    [
        ("6,", ["6"], "This replaces"),
        ("5,USD", ["5 USD"], "changes the currency"),
        ("1,USD", ["5", "1 USD"], "Both count"),
    ],
)
def test_a_later_file_corrects_a_dividend_unless_value_and_currency_both_differ(row, expected, said):
    loaded("5,")
    assert said in str(loaded(row).warnings)
    assert stored() == expected


def test_a_row_that_could_correct_either_of_two_needs_its_number():
    loaded("5,", "7,")
    assert "dividend_number" in str(loaded("6,").faults)

    loaded("6,2", columns="value,dividend_number").raise_faults()
    assert stored() == ["5", "6"]


def test_two_equal_dividends_count_twice_only_if_numbered():
    assert "counted once" in str(loaded("5,", "5,").warnings)
    assert stored() == ["5"]

    loaded("5,1", "5,2", columns="value,dividend_number").raise_faults()
    assert stored() == ["5", "5"]


def test_the_form_and_the_api_take_a_further_dividend_by_its_number(client, analyst):
    dividend = {"type": "dividend", "date": "2024-07-11"}
    typed = dividend | {"security": Security.objects.get(code="YARD").pk, "value": "5", "number": ""}
    client.force_login(analyst)
    client.post(admin_url(Event, "add"), typed)
    assert "the next number" in client.post(admin_url(Event, "add"), typed | {"value": "7"}).text
    client.post(admin_url(Event, "add"), typed | {"value": "7", "number": "2"})

    sent = dividend | {"security": "YARD", "value": "0.45", "currency": "USD"}
    assert "the next number" in str(Api(analyst).post("events", expect=400, **sent))
    Api(analyst).post("events", **sent, number=3)

    assert stored() == ["5", "7", "0.45 USD"]
