"""What a register's headings and titles say it is about: the class, the whole of a percentage, the issuer, the date."""

from datetime import date

import pytest
from django.core.management import CommandError, call_command

from core.importers import load
from freefloat.models import Holding
from market.models import Entity, Security, ShareCount
from tests.files import load_texts, text_file, workbook

pytestmark = pytest.mark.django_db

ROWS = "Акционер;Количество акций\nООО «Клён»;600\n"


@pytest.fixture(autouse=True)
def issuers(db, settings, tmp_path):
    """Onega has 7,500 ordinary shares of 1 rouble and 1,250 preferred of 2. Svir has one class."""
    settings.MEDIA_ROOT = tmp_path
    load_texts(
        entities="code,name,kind\nONEGA,ПАО «Онега»,company\nSVIR,ПАО «Онега Свирь»,company",
        securities="code,name,issuer,type,face,isin\nONG,Онега,ONEGA,ordinary,1,RU0007661625\n"
        "ONGP,Онега-п,ONEGA,preferred,2,\nSVR,Свирь,SVIR,ordinary,1,RU0009029540",
        issued="security,from,issued\nONG,2010-01-01,7500\nONGP,2010-01-01,1250\nSVR,2010-01-01,1000",
    ).raise_faults()


def loaded(file, security="ONG", day="2024-12-31"):
    source = text_file("list.csv", file) if isinstance(file, str) else file
    return load([source], None, given={"security": security, "date": day})


def shares():
    return list(Holding.objects.values_list("shares", flat=True))


@pytest.mark.parametrize(
    ("security", "headings", "cells", "expected"),
    [
        ("ONG", "Доля в уставном капитале, %;Доля обыкновенных акций, %", "60;80", 6000),
        ("ONG", "% of share capital;% of ordinary share capital", "60;80", 6000),
        ("ONG", "Доля в УК, %;Доля голосующих акций, %", "60;80", 6000),
        ("ONG", "Доля обыкновенных акций в уставном капитале, %", "60", 6000),
        ("ONGP", "Preferred shares, % of charter capital", "10", 500),
        ("ONGP", "Доля АО, %;Доля АП, %", "80;40", 500),
        ("ONGP", "Ordinary shares;Preference shares", "6000;500", 500),
        ("ONG", "Количество акций;Количество обыкновенных акций", "6500;6000", 6000),
        ("SVR", "Доля в УК, %", "60", 600),
    ],
)
def test_a_figure_is_read_as_its_heading_says(security, headings, cells, expected):
    loaded(f"Акционер;{headings}\nООО «Клён»;{cells}", security).raise_faults()
    assert shares() == [expected]


@pytest.mark.parametrize(
    ("security", "heading"),
    [
        ("ONG", "Доля в уставном капитале, %"),
        ("ONG", "% of charter capital"),
        ("ONG", "Доля в уставном капитале (обыкновенных акций), %"),
        ("ONG", "Количество обыкновенных и привилегированных акций"),
        ("ONG", "Доля привилегированных акций, %"),
        ("ONGP", "Доля в УК, %"),
        ("ONGP", "Доля обыкновенных акций, %"),
        ("ONGP", "% of votes"),
        ("ONGP", "Количество голосующих акций"),
        ("ONGP", "Number of ordinary shares"),
    ],
)
def test_a_figure_of_another_class_or_of_both_is_refused(security, heading):
    [fault] = loaded(f"Акционер;{heading}\nООО «Клён»;60", security).faults
    assert heading in fault.message
    assert security in fault.message


def test_a_title_may_say_that_the_stakes_are_of_the_capital():
    assert loaded("Доли акционеров в уставном капитале\nАкционер;Доля, %\nООО «Клён»;60").faults


@pytest.mark.parametrize(
    ("security", "note", "expected"),
    [
        ("ONG", "* от уставного капитала", []),
        ("ONG", "* % of share capital", []),
        ("ONG", "Примечание: доли указаны в уставном капитале", []),
        ("ONGP", "* Доля от общего числа обыкновенных акций", []),
        ("ONG", "* от обыкновенных акций", [4500]),
        ("ONG", "* без учёта привилегированных акций", [4500]),
    ],
)
def test_a_footnote_may_say_what_the_stakes_are_of(security, note, expected):
    report = loaded(f"Акционер;Доля, %*\nООО «Клён»;60\n\n{note}", security)
    assert (shares(), bool(report.faults)) == (expected, not expected)


def test_a_heading_that_is_pointed_at_percentages_still_says_what_they_are_of(tmp_path):
    (path := tmp_path / "list.csv").write_text("Акционер;Участие в капитале\nООО «Клён»;60\n")
    options = ["--table=registers", "--map=Участие в капитале=percent", "--security=ONG", "--date=2024-12-31"]
    with pytest.raises(CommandError, match="covers both ordinary and preferred"):
        call_command("load", path, *options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Количество акций, тыс. шт.\nАкционер;2023;2024\nООО «Клён»;5;6", [6000]),
        ("Доля обыкновенных акций, %\nАкционер;31.12.2024;31.12.2023\nООО «Клён»;60;50", [4500]),
        ("Акционер;31.12.2023, шт.;31.12.2024, шт.\nООО «Клён»;5;6", [6]),
        ("Акционер;31.12.2023 тыс. шт.;31.12.2024 тыс. шт.\nООО «Клён»;5;6", [6000]),
        ("Доля в уставном капитале, %\nАкционер;2023;2024\nООО «Клён»;5;6", []),
        ("Крупнейшие акционеры\nАкционер;2023;2024\nООО «Клён»;5;6", []),
    ],
)
def test_columns_headed_by_their_dates_hold_what_their_unit_or_title_says(text, expected):
    report = loaded(text)
    assert (shares(), bool(report.faults)) == (expected, not expected)


def test_a_count_that_includes_the_other_class_is_refused():
    assert loaded("Акционер;Количество акций;в том числе привилегированных\nООО «Клён»;600;100").faults


def test_a_class_issued_later_leaves_the_capital_to_the_first():
    ShareCount.objects.filter(security__code="ONGP").update(valid_from=date(2025, 3, 1))
    loaded("Акционер;Доля в УК, %\nООО «Клён»;60").raise_faults()
    assert shares() == [4500]


def test_parts_of_the_capital_need_every_face_value():
    Security.objects.filter(code="ONGP").update(face=None)
    [fault] = loaded("Акционер;Доля обыкновенных акций в уставном капитале, %\nООО «Клён»;60").faults
    assert "face value" in fault.message


def test_the_issuers_own_shares_have_no_votes():
    ShareCount.objects.filter(security__code="SVR").update(treasury=200)
    report = loaded("Акционер;Доля голосов, %\nООО «Клён»;50", "SVR")
    assert shares() == [400]
    assert any("of 800 shares" in warning.message for warning in report.warnings)


def test_rows_of_the_other_class_are_left_out():
    rows = "Акционер;Категория акций;Количество\nООО «Клён»;обыкновенные;600\nООО «Клён»;привилегированные;50"
    loaded(rows, "ONGP").raise_faults()
    assert shares() == [50]


@pytest.mark.parametrize(
    "headings",
    [
        "Количество акций на 31.12.2023;Количество акций на 31.12.2024",
        "Shares, 2023;Shares, 2024",
        "31 декабря 2023 г. Количество акций;31 декабря 2024 г. Количество акций",
    ],
)
def test_of_two_dates_the_registers_own_is_taken(headings):
    text = f"Акционер;{headings}\nООО «Клён»;500;600"
    [fault] = loaded(text, day="2022-12-31").faults
    assert "but none for" in fault.message
    assert loaded(text).warnings == []
    assert shares() == [600]


@pytest.mark.parametrize(
    ("title", "named"),
    [
        ("Список акционеров ПАО «Онега Свирь»", "Онега Свирь"),
        ("Список акционеров ПАО «Ладожский порт»", "Ладожский порт"),
        ("Shareholders of Ladoga Port PJSC", "Ladoga Port"),
        ("Акции, ISIN RU0009029540", "RU0009029540"),
        ("Владельцы SVR", "SVR"),
        ("Владельцы привилегированных акций", "referred"),
        ("Реестр на 30.06.2024, выписка от 31.12.2024", "30.06.2024"),
        ("Register as of June 30, 2024", "june 30, 2024"),
        ("Акционеры за 2023 год", "2023"),
    ],
)
def test_a_title_about_something_else_warns(title, named):
    [warning] = loaded(f"{title}\n{ROWS}").warnings
    assert named in warning.message.partition("” names")[2]


@pytest.mark.parametrize(
    "title",
    [
        "Список акционеров Публичного акционерного общества «Онега» на 31 декабря 2024 г.",
        "Регистратор: АО «Реестр-Север»\nОбыкновенные акции ONG, ISIN RU0007661625, выпуск 1-01-2001-A",
        "Регистратор: АО «Реестр-Север»\nПо Положению № 12 от 27.03.2020",
        "Акционеры ПАО Онега, 2024\nДата составления: 15.01.2025\nДата списка: 31.12.2024",
    ],
)
def test_a_title_that_agrees_does_not_warn(title):
    report = loaded(f"{title}\n{ROWS}")
    assert (report.saved, report.warnings) == (True, [])


def test_another_inn_in_the_title_warns():
    Entity.objects.filter(code="ONEGA").update(inn="1234567894")
    [warning] = loaded(f"Эмитент: Онега, ИНН 7812345675\n{ROWS}").warnings
    assert "INN 7812345675" in warning.message


def test_a_sheets_name_is_a_title_too():
    book = workbook(**{"Онега Свирь 30.06.2024": [["Акционер", "Количество акций"], ["ООО «Клён»", 600]]})
    assert len(loaded(book).warnings) == 2


def test_a_layout_cannot_read_another_dates_column(tmp_path):
    (path := tmp_path / "list.csv").write_text("Кто;Было 2023;Стало 2024\nООО «Клён»;500;600", "utf-8")
    options = ["--table=registers", "--security=ONG", "--date=2024-12-31", "--map=Кто=holder"]
    with pytest.raises(CommandError, match="This column is not of"):
        call_command("load", str(path), *options, "--map=Было 2023=shares")
    call_command("load", str(path), *options, "--map=Стало 2024=shares")
    assert shares() == [600]


def test_a_title_is_compared_with_what_a_layout_gives_every_row(tmp_path, capsys):
    (path := tmp_path / "day.csv").write_text("Итоги торгов SVR за 28.06.2024\nclose;volume\n10;5", "utf-8")
    call_command("load", str(path), "--table=quotes", "--set=security=ONG", "--set=date=2024-07-01")
    said = "".join(capsys.readouterr())
    assert "names 28.06.2024" in said
    assert "names SVR" in said
