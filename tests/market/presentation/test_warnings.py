"""Unlikely reference data draws the same warning in a file, on a form and in the API."""

from datetime import date
from decimal import Decimal

import pytest

from core.admin import admin_url
from market.models import CashFlow, Entity, Security
from tests.api import Api
from tests.files import load_texts, load_yard
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

AS_FRACTION = "This is read as 0.0803%. If it is a fraction, write 8.03."


@once_for_the_module
def loaded():
    load_yard()
    load_texts(securities="code,name,issuer,type,face\nBOND,Bond,YARD,corporate_bond,1000").raise_faults()


@pytest.fixture
def bond():
    return Security.objects.get(code="BOND")


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("cashflows", "security,date,rate\nBOND,2024-03-01,0.0803", AS_FRACTION),
        ("cashflows", "security,date,rate,coupon\nBOND,2024-03-01,0.0803,6.69", AS_FRACTION),
        ("cashflows", "security,date,rate\nBOND,2024-03-01,803", "in basis points, write 8.03"),
        ("securities", "code,name,issuer,type,coupon_margin\nBOND,Bond,YARD,corporate_bond,0.015", "write 1.5"),
        ("events", "type,security,date,value,withheld\ndividend,YARD,2024-03-01,5,0.15", "write 15"),
        ("indicators", "date,code,value\n2024-03-01,KEY_RATE,0.16\n2024-03-04,KEY_RATE,0.16", "KEY_RATE is read as"),
        ("quotes", "date,security,close\n2024-03-01,BOND,0.985", "BOND is read as 0.985% of its face"),
        ("vendor_prices", "date,security,source,price\n2024-03-01,BOND,NSD,985", "BOND is read as 985% of its face"),
        (
            "quotes",
            "date,security,close\n2024-03-01,YARD,250\n2024-03-04,YARD,25",
            "YARD, 25, is far from 250 on 1 Mar",
        ),
        ("entities", "code,name,kind\nYARD,ООО «Клён»,company", "replaces “ПАО «Северная верфь»”"),
        ("securities", "code,name,issuer,type\nYARD,Верфь,YARD,preferred", "on record for YARD"),
    ],
)
def test_a_file_warns_and_names_the_figures(table, text, words):
    report = load_texts(**{table: text})
    [warning] = report.warnings
    assert report.saved
    assert words in warning.message


def test_a_token_rate_that_its_coupon_bears_out_does_not_warn():
    assert load_texts(cashflows="security,date,rate,coupon\nBOND,2024-03-01,0.01,0.05").warnings == []


def test_the_api_saves_and_warns(analyst):
    answer = Api(analyst).post("cashflows", security="BOND", date="01.03.2024", rate="0,0803")
    assert (answer["date"], answer["warnings"]) == ("2024-03-01", [f"Rate, percent: {AS_FRACTION}"])


def test_a_form_warns_before_saving_and_takes_a_percent_sign(client, analyst, bond):
    client.force_login(analyst)
    url, typed = admin_url(CashFlow, "add"), {"security": bond.pk, "date": "1 марта 2024"}
    assert AS_FRACTION in client.post(url, typed | {"rate": "0,0803"}).text
    assert not CashFlow.objects.exists()
    client.post(url, typed | {"rate": "8,03 %"})
    assert CashFlow.objects.values_list("date", "rate").get() == (date(2024, 3, 1), Decimal("8.03"))


def test_a_form_and_its_inlines_take_a_files_spellings(client, analyst):
    client.force_login(analyst)
    typed = {"code": "NEW", "name": "Новая", "issuer": Entity.objects.get().pk, "type": "ordinary"}
    typed |= {"currency": "rur", "isin": "ru0009029540", "day_count": Security().day_count}
    for inline, rows in ("counts", 1), ("listings", 0), ("aliases", 0):
        typed |= {f"{inline}-TOTAL_FORMS": rows, f"{inline}-INITIAL_FORMS": 0}
    typed |= {"counts-0-valid_from": "1 июля 2020", "counts-0-issued": "1'000'000", "counts-0-treasury": "0"}
    client.post(admin_url(Security, "add"), typed)
    stored = Security.objects.filter(code="NEW").values_list("currency", "isin", "counts__valid_from", "counts__issued")
    assert stored.get() == ("RUB", "RU0009029540", date(2020, 7, 1), 1_000_000)
