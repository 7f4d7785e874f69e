"""Files that could be taken to say something else."""

import pytest

from core.importers.exporting.export import rows_of
from core.importers.schema.tables import table_named
from market.models import CalendarDay, Entity, Event, FxRate, Quote, Security
from tests.files import load_texts, load_yard, places


@pytest.fixture(autouse=True)
def yard(db):
    load_yard()


@pytest.mark.parametrize(
    ("title", "saved"),
    [
        ("Котировки (оборот в тыс. руб.)", False),
        ("Обороты, млн руб.", False),
        ("Turnover in thousands", False),
        ("Бумаги с оборотом от 0,5 млн руб.", True),
    ],
)
def test_a_title_that_scales_the_figures_is_refused(title, saved):
    report = load_texts(quotes=f"{title}\nДата;Бумага;Оборот\n12.01.2026;YARD;100")
    assert (report.saved, Quote.objects.exists()) == (saved, saved)


def test_a_faulty_row_that_starts_like_a_note_is_not_skipped():
    report = load_texts(entities="name;code;kind\nИсточник здоровья;SPRING;компаня\nИсточник:;ЕГРЮЛ;")
    assert places(report.faults) == [(2, "kind", "компаня")]


def test_a_minus_among_pluses_is_no():
    load_texts(calendar="date,working,trading\n2026-01-12,-,+")
    assert list(CalendarDay.objects.values_list("working", "trading")) == [(False, True)]


@pytest.mark.parametrize("rouble", ["RUR", "sur", "руб.", "Рубль", "₽"])
def test_the_rouble_under_another_name_is_no_foreign_currency(rouble):
    load_texts(
        securities=f"code,name,issuer,type,currency\nB1,Облигация,YARD,corporate_bond,{rouble}",
        fx=f"date,currency,per,rate,against\n2026-01-12,USD,1,78.12,{rouble}",
    )
    assert (Security.objects.get(code="B1").currency, FxRate.objects.get().against) == ("RUB", "RUB")


def test_russia_may_be_named():
    load_texts(entities="code,name,kind,country\nA,Альфа,company,Россия\nB,Бета,company,РФ")
    assert list(Entity.objects.values_list("country", flat=True)) == ["RU"] * 3


def test_a_consolidation_never_multiplies_the_shares():
    text = "type;security;date;value\nКонсолидация;YARD;12.01.2026;{}"
    assert places(load_texts(events=text.format("10")).faults) == [(2, "value", "10")]
    load_texts(events=text.format("0,1"))
    assert str(Event.objects.get().value.normalize()) == "0.1"


def test_full_width_letters_spell_the_same_code():
    load_texts(entities="code,name,kind\nＹＡＲＤ,Верфь,company", quotes="date,security,close\n2026-01-12,ＹＡＲＤ,1")
    assert [row[:2] for row in rows_of(table_named("entities"))] == [("YARD", "Верфь")]
    assert Quote.objects.get().security.code == "YARD"
