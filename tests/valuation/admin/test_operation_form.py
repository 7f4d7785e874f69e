"""The operation's form, the API and a file take the same spellings and give the same warnings."""

from datetime import date
from decimal import Decimal

import pytest

from core.admin import admin_url
from market.models import Security
from tests.api import Api
from tests.files import load_texts, load_yard
from tests.shared import once_for_the_module
from valuation.models import Appraisal, Operation, Portfolio

pytestmark = pytest.mark.django_db

BUY = {"date": "2024-03-01", "amount": "25000", "currency": "RUB", "security": "YARD", "quantity": "100"}


def load_books():
    load_yard()
    load_texts(
        securities="code,name,issuer,type,face\nBOND,Bond,YARD,corporate_bond,1000",
        cashflows="security,date,principal\nBOND,2023-01-10,800",
        quotes="date,security,close\n2024-02-28,YARD,250\n2024-02-28,BOND,99",
        portfolios="code,name,kind\nOWN,Резервы,reserves\nPN-2,Накопления Север,savings",
        operations="id,portfolio,date,type,amount\nIN,OWN,2024-02-01,contribution,1000000",
    ).raise_faults()


@once_for_the_module
def books():
    load_books()


@pytest.fixture
def keeper(client, accountant):
    client.force_login(accountant)
    return accountant


def by_form(client, kind="buy", **typed):
    keys = {"portfolio": Portfolio.objects.get(code="OWN").pk, "security": Security.objects.get(code="YARD").pk}
    response = client.post(admin_url(Operation, "add", type=kind), BUY | keys | {"reference": "F"} | typed)
    return list(getattr(response.wsgi_request, "warnings", ()))


def by_file(**typed):
    row = {"id": "L", "portfolio": "OWN", "type": "buy"} | BUY | typed
    return load_texts(operations=f"{';'.join(row)}\n{';'.join(row.values())}")


@pytest.mark.parametrize("currency", ["RUR", "руб.", "rub", "₽"])
def test_all_three_take_the_same_spellings(client, keeper, currency):
    typed = {"date": "1 марта 2024 г.", "amount": "25 000,50", "quantity": "100", "currency": currency}
    assert by_form(client, **typed) == []
    assert by_file(**typed).warnings == []
    assert "warnings" not in Api(keeper).post("operations", reference="A", portfolio="OWN", type="buy", **BUY | typed)
    stored = Operation.objects.filter(type="buy").values_list("date", "amount", "currency")
    assert list(stored) == [(date(2024, 3, 1), Decimal("25000.5"), "RUB")] * 3


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"date": "2091-03-01"}, "has not come yet"),
        ({"due": "2091-03-01"}, "more than 30 years"),
        ({"amount": "25000.0049"}, "fraction of a kopeck"),
        ({"amount": "25"}, "one unit of YARD at 0.25 RUB, but it cost 250.00 on 28 Feb 2024"),
    ],
)
def test_all_three_give_the_same_warnings(client, keeper, typed, words):
    [on_form] = by_form(client, **typed)
    assert not Operation.objects.filter(reference="F").exists()
    [in_file] = by_file(**typed).warnings
    [in_api] = Api(keeper).post("operations", reference="A", portfolio="OWN", type="buy", **BUY | typed)["warnings"]
    assert words in in_file.message
    assert on_form.endswith(in_file.message)
    assert in_api.endswith(in_file.message)


def test_a_tick_covers_only_the_warning_that_was_shown(client, keeper):
    seen = by_form(client, date="2091-03-01")
    assert by_form(client, date="2092-03-05", warning_seen=seen)
    assert len(by_form(client, date="2091-03-01", amount="1.0001", warning_seen=seen)) == 2
    assert not Operation.objects.filter(reference="F").exists()
    assert by_form(client, date="2091-03-01", warning_seen=seen) == []
    assert Operation.objects.get(reference="F").date.year == 2091


def test_a_bonds_price_is_judged_on_the_face_that_is_left():
    assert by_file(security="BOND", amount="20000").warnings == []
    [warning] = by_file(id="M", security="BOND", amount="100000").warnings
    assert "cost 198" in warning.message


def test_a_deposits_rate_given_as_a_fraction_warns():
    [warning] = by_file(
        type="deposit", security="", quantity="", due="2024-06-03", paid="2024-06-03", rate="0.16"
    ).warnings
    assert warning.message == "This is read as 0.16%. If it is a fraction, write 16."


def test_an_id_is_reused_only_knowingly():
    by_file()
    other = {"security": "BOND", "amount": "19800"}
    [fault] = by_file(**other).faults
    assert "YARD, 1 Mar 2024, 25,000 RUB" in fault.message
    assert Operation.objects.get(reference="L").security.code == "YARD"
    assert len(by_file(**other, correction="yes").warnings) == 2
    assert Operation.objects.get(reference="L").security.code == "BOND"


def test_a_corrected_figure_is_named_and_a_payment_is_not():
    by_file()
    [warning] = by_file(amount="26000").warnings
    assert warning.message == "This replaces “25,000”, which was on record for OWN, L."
    assert by_file(amount="26000", paid="2024-03-04").warnings == []


@pytest.mark.parametrize(("title", "count"), [("Сделки портфеля «Накопления Север»", 1), ("Портфель OWN", 0)])
def test_a_title_that_names_another_portfolio_warns(title, count):
    report = load_texts(operations=f"{title}\nid,portfolio,date,type,amount\nT,OWN,2024-03-01,contribution,5")
    assert (report.saved, len(report.warnings)) == (True, count)


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("expert_inputs", "security,date,input,value\nBOND,2024-03-01,spread,2.5", "write 250"),
        ("expert_inputs", "indicator,date,input,value\nCPI,2024-03-01,forecast,0.04", "write 4"),
        ("appraisals", "security,date,value\nBOND,2024-03-01,990", "cost 198"),
    ],
)
def test_a_judgement_in_another_unit_warns(table, text, words):
    [warning] = load_texts(**{table: text}).warnings
    assert words in warning.message


def test_an_appraisals_form_waits_for_confirmation(client, keeper):
    typed = {"security": Security.objects.get(code="YARD").pk, "date": "01 марта 2024", "value": "2 500"}
    [warning] = client.post(admin_url(Appraisal, "add"), typed).wsgi_request.warnings
    assert not Appraisal.objects.exists()
    client.post(admin_url(Appraisal, "add"), typed | {"warning_seen": warning})
    assert Appraisal.objects.get().value == 2500
