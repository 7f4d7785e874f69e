import json

import pytest
from django.core.management import CommandError, call_command

from core.importers import BadCell
from market.models import CalendarDay, Entity, Event, Quote, Rating, Relation, Security
from market.selectors.matching import EntityIndex
from tests.files import load_texts, load_yard, places
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db


@once_for_the_module
def yard():
    load_yard()
    load_texts(
        entities="""
            code,name,kind,inn
            BANK,Банк Ладога,bank,0274051582
            P1,Семёнов Пётр,person,
            P2,Орлова Анна,person,
            P3,Орлова Анна,person,
        """
    )


@pytest.mark.parametrize(
    ("text", "code"),
    [("bank", "BANK"), ("274051582", "BANK"), ('пао "Северная  верфь"', "YARD"), ("СЕМЕНОВ ПЕТР", "P1")],
)
def test_an_entity_is_found_by_code_inn_or_name(text, code):
    assert EntityIndex().find(text).code == code


def test_an_inn_outweighs_a_name():
    assert EntityIndex().find("Прежнее название", "0274051582").code == "BANK"
    assert EntityIndex().find("Банк Ладога", "7707083893") is None


@pytest.mark.parametrize(("text", "inn"), [("Орлова Анна", ""), ("YARD", "0274051582")])
def test_doubt_about_an_entity_is_refused(text, inn):
    with pytest.raises(BadCell):
        EntityIndex().find(text, inn)


def test_an_inn_belongs_to_one_entity():
    report = load_texts(entities="code,name,kind,inn\nNEW,Онега,bank,0274051582")
    assert places(report.faults) == [(2, "inn", "0274051582")]
    assert not Entity.objects.filter(code="NEW").exists()


def test_a_relation_with_no_start_is_ended_not_doubled():
    load_texts(relations="Кто;Связь;С кем\nСеменов Петр;Член совета директоров;YARD")
    load_texts(relations="subject,relation,object,to\nP1,director,YARD,2026-05-01")
    assert str(Relation.objects.get(kind="director").valid_to) == "2026-05-01"


@pytest.mark.parametrize(("start", "warnings"), [("2020-01-01", 2), ("2020-01-02", 0)])
def test_two_spouses_at_once_load_with_a_warning(start, warnings):
    report = load_texts(relations=f"subject,relation,object,from,to\nP1,spouse,P2,,2020-01-01\nP3,spouse,P1,{start},")
    assert (report.saved, len(report.warnings)) == (True, warnings)


def test_a_receipt_may_come_before_its_shares():
    load_texts(
        securities="""
            code,name,issuer,type,represents,shares_per_receipt
            GDR,Расписка,BANK,receipt,LADO,0.5
            LADO,Ладога,BANK,ordinary,,
        """
    )
    assert Security.objects.get(code="GDR").represents.code == "LADO"


def test_an_event_names_the_right_kind_of_subject():
    header = "type,entity,security,date,value\n"
    assert [fault.row for fault in load_texts(events=header + "split,BANK,,2026-01-12,10").faults] == [2]
    load_texts(events=header + "Дробление,,YARD,2026-01-12,10\nдефолт,BANK,,2026-01-12,")
    assert sorted(Event.objects.values_list("type", flat=True)) == ["default", "split"]


def test_a_blank_leaves_a_calendar_question_open():
    load_texts(calendar="Дата;Рабочий день;Торговый день\n10.01.2026;ДА;")
    assert CalendarDay.objects.values_list("working", "trading").get() == (True, None)


def test_two_files_may_bring_different_columns_of_one_quote():
    load_texts(closes="date,security,close\n2026-01-12,YARD,10", deals="date,security,trades\n2026-01-12,YARD,3")
    assert Quote.objects.values_list("venue", "close", "trades").get() == ("MOEX", 10, 3)


def test_half_a_trade_is_refused():
    assert places(load_texts(quotes="date,security,trades\n2026-01-12,YARD,2.5").faults) == [(2, "trades", "2.5")]


def test_a_quote_after_delisting_loads_with_a_warning():
    report = load_texts(
        listings="security,from,level\nYARD,2026-01-13,none",
        quotes="date,security,close\n2026-01-12,YARD,10\n2026-01-13,YARD,10",
    )
    assert (report.saved, places(report.warnings)) == (True, [(3, "date", "2026-01-13")])


def test_ratings_are_spelled_as_their_agency_does():
    load_texts(
        ratings="Эмитент;Агентство;Дата;Рейтинг\nBANK;АКРА;12.01.2026;АА– (ru)\nBANK;Эксперт РА;12.01.2026;Отозван"
    )
    assert list(Rating.objects.order_by("agency").values_list("rating", flat=True)) == ["AA-(RU)", "withdrawn"]


@pytest.mark.parametrize("rating", ["ruA", "withdrawn"])
def test_a_floor_is_on_its_agencys_scale(rating):
    report = load_texts(rating_floors=f"agency,from,rating\nacra,2026-01-12,{rating}")
    assert places(report.faults) == [(2, "rating", rating)]


def test_a_rating_long_before_the_issue_loads_with_a_warning():
    report = load_texts(
        issued="security,from,issued\nYARD,2026-01-12,100",
        ratings="security,agency,from,rating\nYARD,acra,2026-01-05,A(RU)\nYARD,acra,2016-01-05,A(RU)",
    )
    assert (report.saved, places(report.warnings)) == (True, [(3, "from", "2016-01-05")])


def test_only_a_security_marked_incomplete_may_lack_an_issuer():
    header = "code,name,issuer,type,incomplete\n"
    assert places(load_texts(securities=header + "NEW,Новая,,ordinary,").faults) == [(2, "issuer", "")]
    load_texts(securities=header + "NEW,Новая,,,yes\nYARD,Верфь,,,yes")
    assert [security.code for security in Security.objects.incomplete()] == ["NEW"]


def test_the_curve_command_gives_rates_for_the_days_asked(capsys):
    header = "date,b1,b2,b3,t1," + ",".join(f"g{number}" for number in range(1, 10))
    load_texts(curve="\n".join([header, *(f"2026-01-{day},1000,0,0,1" + ",0" * 9 for day in (12, 13))]))
    call_command("curve", "--from=2026-01-13", "--terms=0.50,5", "--json")
    assert json.loads(capsys.readouterr().out) == {"2026-01-13": {"0.50": "10.52", "5": "10.52"}}
    with pytest.raises(CommandError, match="not a term"):
        call_command("curve", "--terms=0")


@pytest.mark.parametrize(("text", "venue"), [("МОЕХ", "MOEX"), ("Московская Биржа", "MOEX"), ("lse", "LSE")])
def test_the_home_venue_is_known_by_its_other_names(text, venue):
    load_texts(quotes=f"date,security,venue,close\n2026-01-12,YARD,{text},10")
    assert Quote.objects.get().venue == venue
