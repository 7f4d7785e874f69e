"""A fact dated in the future is saved with a warning, at every entry point."""

import pytest

from core.admin import admin_url
from market.models import Entity, Event
from tests.api import Api
from tests.files import load_texts, load_yard
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

WARNING = "This date has not come yet. Check the day and the year."


@once_for_the_module
def _yard():
    load_yard()
    load_texts(
        securities="code,name,issuer,type,face\nBOND,Bond,YARD,corporate_bond,1000",
        issued="security,from,issued\nYARD,2020-01-01,1000",
        portfolios="code,name,kind\nOWN,Own,reserves",
    )


@pytest.mark.parametrize(
    ("table", "text", "column"),
    [
        ("ratings", "entity,agency,from,rating\nYARD,acra,{},A(RU)", "from"),
        ("events", "type,entity,date\ndefault,YARD,{}", "date"),
        ("cashflows", "security,date,principal,paid\nBOND,2024-03-01,1000,{}", "paid"),
        ("appraisals", "security,date,value\nYARD,{},10", "date"),
        ("operations", "id,portfolio,date,type,amount\nA,OWN,{},contribution,10", "date"),
    ],
)
def test_a_file(table, text, column):
    for day, expected in ("2024-03-01", []), ("2124-03-01", [column]):
        report = load_texts(**{table: text.format(day).replace("\nA,", f"\n{day},")})
        assert report.saved, report.faults
        assert [each.column for each in report.warnings if each.message == WARNING] == expected


def test_what_is_announced_ahead_draws_no_warning():
    assert not load_texts(events="type,security,date,value\nsplit,YARD,2124-03-01,10").warnings


def test_the_form(client, analyst):
    client.force_login(analyst)
    fields = {"type": "default", "entity": Entity.objects.get().pk, "date": "2124-03-01"}
    [warning] = client.post(admin_url(Event, "add"), fields).wsgi_request.warnings
    assert (warning, Event.objects.count()) == (f"Date (1 Mar 2124): {WARNING}", 0)
    client.post(admin_url(Event, "add"), fields | {"warning_seen": warning})
    assert Event.objects.count() == 1


def test_the_api(analyst):
    api = Api(analyst)
    assert api.post("events", 201, type="default", entity="YARD", date="2124-03-01")["warnings"] == [f"Date: {WARNING}"]
    assert "warnings" not in api.post("events", 201, type="default", entity="YARD", date="2024-03-01")
