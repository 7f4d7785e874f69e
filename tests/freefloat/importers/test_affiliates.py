import io
from datetime import date
from itertools import permutations

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from core.admin import admin_url
from core.importers import Source, load
from core.models import Load
from freefloat.models import Holding, Register, RelationList
from market.models import Entity, Relation, Security
from tests.api import Api
from tests.files import load_texts, load_yard, text_file, workbook
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

HEADER = [
    "№ п/п",
    "Полное фирменное наименование или фамилия, имя, отчество аффилированного лица",
    "ОГРН юридического лица / ИНН физического лица",
    "Основание, в силу которого лицо признается аффилированным",
    "Дата наступления основания",
    "Доля участия аффилированного лица в уставном капитале, %",
    "Доля находящихся в распоряжении аффилированного лица голосующих акций, %",
]
NUMBERING = list("1234567")
BOARD, CHIEF = "Лицо является членом Совета директоров", "Лицо является единоличным исполнительным органом"
GROUP = "Лицо принадлежит к той же группе лиц"
KEDROV = ["1", "Кедров Олег Ильич", "Согласие не получено", BOARD, "20.06.2022", "1,5", "2"]
LIPINA = ["2", "Липина Анна Юрьевна", "-", CHIEF, "01.03.2021", "—", "доли не имеет"]
PIER = ["3", "ООО «Причал»", "1027700000217", GROUP, "10.01.2019", "30", "40"]
CHANGES = [["II. Изменения, произошедшие в списке"], ["Содержание сведений до изменения:"], HEADER]
GONE = ["9", "Ушедший Иван Ильич", "-", BOARD, "01.01.2018", "5", "5"]


@once_for_the_module
def _yard():
    load_yard()
    load_texts(issued="security,from,issued\nYARD,2015-01-01,100000")


def csv_of(*rows, header=HEADER):
    return "\n".join(";".join(f'"{cell}"' for cell in row) for row in (header, *rows)) + "\n"


def loaded(*rows, day="2023-12-31", source=None, header=HEADER, security="YARD", **options):
    source = source or text_file("list.csv", csv_of(*rows, header=header))
    return load([source], None, given={"security": security, "date": day}, **options)


def relations():
    rows = Relation.objects.values_list("subject__name", "kind", "valid_from", "valid_to")
    return sorted(
        (name.split()[name.isupper() or "«" in name], kind, str(first), last and str(last))
        for name, kind, first, last in rows
    )


def shares():
    return {name.split()[0]: int(count) for name, count in Holding.objects.values_list("holder__name", "shares")}


def said(remarks):
    return " ".join(remark.message for remark in remarks)


THREE = [
    ("«Причал»", "affiliate", "2019-01-10", None),
    ("Кедров", "director", "2022-06-20", None),
    ("Липина", "chief_executive", "2021-03-01", None),
]


@pytest.mark.parametrize("only", ["", "registers"])
def test_grounds_become_relations_and_votes_an_approximate_register(only):
    assert loaded(NUMBERING, KEDROV, LIPINA, PIER, *CHANGES, GONE, only=only).saved
    assert (relations(), shares()) == (THREE, {"Кедров": 2000, "ООО": 40000})
    assert Register.objects.get().approximate
    assert Entity.objects.get(ogrn="1027700000217").name == "ООО «Причал»"
    count = Load.objects.count()
    assert loaded(KEDROV, LIPINA, PIER).saved
    assert (Load.objects.count(), Relation.history.count()) == (count, 3)


def test_a_workbook_with_a_title_page_merged_cells_and_a_sheet_of_changes():
    def body(book, sheet):
        for number, row in enumerate([HEADER, range(1, 8), [1, KEDROV[1], "", BOARD, date(2022, 6, 20), 1.5, 2]]):
            sheet.write_row(number, 0, row)
        sheet.write_row(3, 3, [CHIEF, date(2023, 2, 1)])
        for column, value in (0, 1), (1, KEDROV[1]), (6, 2):
            sheet.merge_range(2, column, 3, column, value)

    cover = [["Список аффилированных лиц"], ["ООО «Другой эмитент»", "на 30.06.2023"]]
    report = loaded(source=workbook(Титул=cover, Состав=body, Изменения=[HEADER, GONE]))
    assert relations() == [("Кедров", "chief_executive", "2023-02-01", None), THREE[1]]
    assert shares() == {"Кедров": 2000}
    assert "names 30.06.2023, but the file is being loaded for" in said(report.warnings).replace("на ", "")


def test_the_older_form_in_word_with_a_table_that_goes_on():
    header = [*HEADER[:2], "Место нахождения", *HEADER[3:6], "Доля принадлежащих лицу обыкновенных акций, %"]
    document, content = docx.Document(), io.BytesIO()
    both = [*KEDROV[:3], f"{BOARD}\n{GROUP}", "20.06.2022\n«5» мая 2020 г.", *KEDROV[5:]]
    pier = [*PIER[:2], "190000, Санкт-Петербург", *PIER[3:]]
    for title, rows in [
        ("I. Состав аффилированных лиц", [header, NUMBERING, both]),
        ("", [LIPINA, pier]),
        (CHANGES[0][0], [header, GONE]),
    ]:
        document.add_paragraph(title)
        table = document.add_table(0, 7)
        for row in rows:
            for cell, text in zip(table.add_row().cells, row, strict=True):
                cell.text = text
    document.save(content)
    assert loaded(source=Source.of_bytes("list.docx", content.getvalue())).saved
    assert relations() == sorted([*THREE, ("Кедров", "affiliate", "2020-05-05", None)])
    assert shares() == {"Кедров": 2000, "ООО": 40000}


def test_a_subsidiary_and_a_ground_that_is_not_understood():
    held = [*PIER[:3], "Общество имеет право распоряжаться более чем 20% голосов данного лица", *PIER[4:]]
    report = loaded(held, ["", "", "", "Лицо связано договором", "02.02.2018", "", ""])
    assert relations() == [
        ("«Причал»", "affiliate", "2018-02-02", None),
        ("«Северная", "influences", "2019-01-10", None),
    ]
    assert "“Лицо связано договором” was not understood" in said(report.warnings)


def test_lists_give_the_same_relations_in_any_order_and_after_a_correction():
    lists = {"2022-12-31": [KEDROV, LIPINA], "2023-06-30": [LIPINA, PIER], "2023-12-31": [PIER]}
    for order in permutations(lists):
        with transaction.atomic():
            assert loaded(GONE, KEDROV, day=order[0]).saved
            for day in (*order[1:], order[0]):
                assert loaded(*lists[day], day=day).saved
            assert relations() == [THREE[0], (*THREE[1][:3], "2023-06-29"), (*THREE[2][:3], "2023-12-30")]
            transaction.set_rollback(True)


def test_an_earlier_list_moves_the_start_of_the_same_relation():
    loaded(KEDROV)
    relation = Relation.objects.get()
    loaded([*KEDROV[:4], "15.06.2021", "", ""], day="2021-12-31")
    assert list(Relation.objects.values_list("pk", "valid_from")) == [(relation.pk, date(2021, 6, 15))]


def test_relations_entered_or_changed_by_hand_are_left_alone():
    load_texts(
        entities=f"code,name,kind\nLIP,{LIPINA[1]},person",
        relations="subject,relation,object,from\nLIP,chief_executive,YARD,2021-03-01",
    )
    loaded(KEDROV, LIPINA, PIER, day="2023-06-30")
    Relation.objects.filter(kind="director").update(valid_to="2023-08-01")
    report = loaded(PIER)
    assert relations() == [THREE[0], (*THREE[1][:3], "2023-08-01"), THREE[2]]
    assert "The latest list no longer has “Липина" in said(report.warnings)


def test_a_real_register_replaces_the_approximate_one_and_is_then_only_checked():
    loaded(KEDROV, PIER)
    assert loaded(source=text_file("r.csv", "holder,shares\nООО Причал,40123\nКедров Олег Ильич,9000")).saved
    report = loaded(KEDROV, PIER)
    assert (shares(), Register.objects.get().approximate) == ({"Кедров": 9000, "ООО": 40123}, False)
    assert [each.row for each in report.warnings] == [2]
    assert "about 2" in said(report.warnings)


def test_charter_capital_counts_only_with_one_class():
    assert loaded(PIER[:6], header=HEADER[:6]).saved
    assert shares() == {"ООО": 30000}
    load_texts(securities="code,name,issuer,type\nYARDP,Верфь ап,YARD,preferred")
    assert "several classes" in said(loaded(PIER[:6], header=HEADER[:6]).warnings)
    assert not Register.objects.exists()
    assert loaded(PIER, [*KEDROV[:6], "-"], security="YARDP").saved
    assert (shares(), Register.objects.get().security.code) == ({"ООО": 40000}, "YARD")


@pytest.mark.parametrize(
    ("rows", "day", "fault"),
    [
        ([KEDROV], "2072-12-31", "has not come yet"),
        ([[*KEDROV[:4], "20.06.2072", "", ""]], "2023-12-31", "has not come yet"),
        ([[*KEDROV[:4], "31.02.2022", "", ""]], "2023-12-31", "no such date"),
        ([[*KEDROV[:6], "70"], PIER], "2023-12-31", "add up to over 100"),
        ([KEDROV, ["2", *KEDROV[1:6], "3"]], "2023-12-31", "another percentage"),
        ([[*PIER[:3], BOARD, *PIER[4:]]], "2023-12-31", "Причал"),
        ([[*KEDROV[:6], "#REF!"]], "2023-12-31", "number"),
        ([NUMBERING], "2023-12-31", "no rows"),
    ],
)
def test_a_bad_list_saves_nothing(rows, day, fault):
    assert fault in said(loaded(*rows, day=day).faults)
    assert (Entity.objects.count(), RelationList.objects.count()) == (1, 0)


def test_a_total_and_a_signature_are_nobody():
    total, signature = ["", "Итого", "", "", "", "31,5", "42"], ["Генеральный директор", "", "", "А. Ю. Липина"]
    assert loaded(KEDROV, LIPINA, PIER, total, signature).saved
    assert (relations(), shares()) == (THREE, {"Кедров": 2000, "ООО": 40000})


@pytest.mark.parametrize("mask", ["Информация не раскрывается (постановление № 1102)", "***"])
def test_a_withheld_name_is_nobody_and_ends_no_post(mask):
    loaded(KEDROV, day="2022-12-31")

    assert "The name is withheld" in said(loaded(["1", mask, *KEDROV[2:]], LIPINA).faults)
    assert relations() == [("Кедров", "director", "2022-06-20", None)]


@pytest.mark.parametrize("caption", ["Часть 2. Изменения списка", "Лица, исключённые из списка"])
def test_those_who_left_are_not_part_of_the_list(caption):
    assert loaded(KEDROV, [caption], GONE).saved
    assert shares() == {"Кедров": 2000}


def test_a_list_that_is_cut_short_is_refused():
    assert "cut short" in said(loaded(source=text_file("list.csv", csv_of(KEDROV, PIER[:5]).strip())).faults)


def test_a_list_needs_its_security_and_date():
    assert "This is a list of affiliated persons" in said(load_texts(registers=csv_of(KEDROV)).faults)


def test_a_register_that_marks_its_affiliates_is_still_a_register():
    assert loaded(
        ["ООО «Причал»", "10", "аффилированное лицо"], header=["Наименование", "Количество акций", "Основание"]
    ).saved
    assert (shares(), RelationList.objects.count()) == ({"ООО": 10}, 0)


def test_the_preview_saves_a_list_and_its_page_deletes_it(client, analyst):
    load_texts(entities="code,name,kind\nKED,Кедров О. И.,person")
    loaded(LIPINA, day="2023-06-30")
    client.force_login(analyst)
    file = SimpleUploadedFile("list.csv", csv_of(KEDROV, PIER).encode())
    form = {"file": file, "security": Security.objects.get().pk, "date": "2023-12-31"}
    preview = client.post(admin_url(Register, "upload"), form).url
    assert "This is a list of affiliated persons" in client.get(preview).text
    page = client.post(preview, {"holder-2": Entity.objects.get(code="KED").pk}, follow=True)
    assert "Кедров О. И." in page.text
    assert relations() == [*THREE[:2], (*THREE[2][:3], "2023-12-30")]
    client.post(admin_url(RelationList.objects.first(), "delete"), {"change_reason": "Another issuer's"})
    assert (relations(), Register.objects.count()) == (THREE[2:], 0)


def test_the_api(analyst):
    api = Api(analyst)
    form = {"file": SimpleUploadedFile("list.csv", csv_of(KEDROV).encode()), "security": "YARD", "date": "2023-12-31"}
    [reading] = api.http.post("/api/v1/registers/upload/", form).json()["lists"]
    assert (reading["register"], reading["lines"][0]["shares"]) == (Register.objects.get().pk, "2000")
    assert api.get(f"relation-lists/{reading['id']}")["rows"] == reading["lines"][0]["relations"]
    api.delete(f"relation-lists/{reading['id']}", change_reason="A wrong date")
    assert relations() == []
