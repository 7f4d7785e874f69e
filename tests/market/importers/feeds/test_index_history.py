import pytest

from market.models import Indicator, Security
from tests.files import load_texts, places
from tests.market.replies import compact, csv, ledger, load_replies

pytestmark = pytest.mark.django_db

HEADER = "BOARDID|SECID|TRADEDATE|CLOSE|DURATION|YIELD"


def indicators():
    return sorted(ledger(Indicator, "code", "value"))


@pytest.mark.parametrize("syntax", [compact, csv])
def test_a_bond_index_gives_its_duration_and_a_zero_or_blank_gives_nothing(syntax):
    rows = """RTSI|BONDS|2026-03-02|170.5|712|14.25
        SNDX|SHARES|2026-03-02|2900|0|0
        RTSI|LATE|2026-03-02|101||
        SNDX|RUGBITR3Y|2026-03-02|640|598|13.2"""
    load_replies(syntax(history=f"{HEADER}\n{rows}"))
    assert indicators() == [
        *("BONDS 170.5", "BONDS.DURATION 712", "BONDS.YIELD 14.25", "LATE 101"),
        *("RUGBITR3Y 13.2", "RUGBITR3Y.DURATION 598", "RUGBITR3Y.LEVEL 640", "SHARES 2900"),
    ]


def test_an_index_is_known_by_its_yield_where_the_board_was_cut_off():
    load_replies(csv(history="SECID|TRADEDATE|DURATION|YIELD\nBONDS|2026-03-02|712|14.25"))
    assert indicators() == ["BONDS.DURATION 712", "BONDS.YIELD 14.25"]
    assert not Security.objects.exists()


def test_a_duration_loads_from_a_plain_table_too():
    load_texts(indicators="date,code,value\n2026-03-02,BONDS.DURATION,712")
    assert indicators() == ["BONDS.DURATION 712"]


def test_a_negative_duration_is_refused():
    report = load_replies(compact(history=f"{HEADER}\nRTSI|BONDS|2026-03-02|170.5|-1|14.25"))
    assert places(report.faults) == [(1, "DURATION", "-1")]


def test_a_rate_or_a_yield_may_be_negative_and_a_foreign_rate_zero():
    rows = """MMIX|NEWRATE|2026-03-02|-0.49||CNY
        RTSI|RUSFARUSD|2026-03-02|0||USD
        MMIX|RUSFAR|2026-03-02|0||RUB
        RTSI|LINKED|2026-03-02|101|-1.5|RUB"""
    load_replies(compact(history=f"BOARDID|SECID|TRADEDATE|CLOSE|YIELD|CURRENCYID\n{rows}"))
    assert indicators() == ["LINKED 101", "LINKED.YIELD -1.5", "NEWRATE -0.49", "RUSFARUSD 0"]


@pytest.mark.parametrize("index", ["SNDX|SHARES", "MMIX|RUSFARIND"])
def test_a_negative_level_is_refused(index):
    report = load_replies(compact(history=f"{HEADER}\n{index}|2026-03-02|-5||"))
    assert places(report.faults) == [(1, "CLOSE", "-5")]


def test_a_table_is_refused_only_for_a_code_that_cannot_be_a_rate():
    codes = ("RUSFARCNY", "RUCBTRANS.YIELD", "RUGBITR3Y", "IMOEX", "BONDS.DURATION", "RUGBITR3Y.LEVEL")
    report = load_texts(indicators="date,code,value\n" + "\n".join(f"2026-03-02,{code},-1" for code in codes))
    assert [fault.row for fault in report.faults] == [5, 6, 7]
