import pytest

from market.models import CalendarDay, CurveDay, Event, FxRate, Indicator, Quote, Security
from tests.files import load_texts, load_yard, places
from tests.market.replies import compact, csv, extended, ledger, load_replies, xml

pytestmark = pytest.mark.django_db

HISTORY = """
BOARDID | TRADEDATE  | SHORTNAME | SECID | NUMTRADES | VALUE                 | LEGALCLOSEPRICE | CLOSE | MARKETPRICE2
SMAL    | 2026-03-02 | Верфь     | YARD  | 2         | 150                   |                 | 49    |
TQBR    | 2026-03-02 | Верфь     | YARD  | 310       | 123456789012345678.25 | 51.125          | 51.3  | 51.2
SPEQ    | 2026-03-02 | Ладога    | LADG  | 0         | 0                     |                 |       |
TQPI    | 2026-03-02 | Онега     | ONEG  | 0         | 0                     | 7               |       |
"""
QUOTE = ("security__code", "date", "close", "market_price2", "trades", "turnover")


@pytest.mark.parametrize("syntax", [compact, extended, xml, csv])
def test_history_gives_the_main_boards_legal_close_in_any_syntax(syntax):
    report = load_replies(syntax(history=HISTORY))
    assert ledger(Quote, *QUOTE) == ["ONEG 2026-03-02 7 - 0 0", "YARD 2026-03-02 51.125 51.2 310 123456789012345678.25"]
    assert ledger(Security, "code", "name", "type", "issuer") == ["ONEG Онега - -", "YARD Верфь - -"]
    assert [notice.message for notice in report.notices] == [
        "Left out, as not main rouble boards: SMAL, SPEQ.",
        "New securities, incomplete until their issuer, type or face is given: ONEG, YARD.",
    ]


def test_loading_again_changes_nothing_and_a_blank_wipes_nothing():
    load_yard()
    load_texts(quotes="date,security,market_price2,last_bid\n2026-03-02,YARD,50,49")
    history = compact(history="TRADEDATE|SECID|LEGALCLOSEPRICE|MARKETPRICE2\n2026-03-02|YARD|51|")
    load_replies(history)
    assert ledger(Quote, "close", "market_price2", "last_bid") == ["51 50 49"]
    assert [tally.load for tally in load_replies(history).tallies] == [None, None]


def test_of_two_main_boards_the_one_with_trades_counts():
    rows = "EQBR|2013-08-01|YARD|40|12\nTQBR|2013-08-01|YARD|0|11"
    load_replies(compact(history=f"BOARDID|TRADEDATE|SECID|NUMTRADES|LEGALCLOSEPRICE\n{rows}"))
    assert ledger(Quote, "close") == ["12"]


def test_accrued_interest_in_roubles_is_not_kept_for_a_dollar_bond():
    rows = "2026-03-02|HOME|99|3.5|SUR\n2026-03-02|AWAY|98|410.2|USD"
    load_replies(compact(history=f"TRADEDATE|SECID|LEGALCLOSEPRICE|ACCINT|FACEUNIT\n{rows}"))
    assert ledger(Quote, "security__code", "accrued") == ["AWAY -", "HOME 3.5"]


def test_an_index_gives_its_level_and_a_spread_index_its_yield():
    rows = "RTSI|DEMO|2026-03-02|1002.5|0|3\nRTSI|DEMO|2026-03-02|1001|0|1\nSNDX|RUGBITR3Y|2026-03-02|640.1|13.2|3"
    load_replies(csv(history=f"BOARDID|SECID|TRADEDATE|CLOSE|YIELD|TRADINGSESSION\n{rows}"))
    assert ledger(Indicator, "code", "value") == ["DEMO 1002.5", "RUGBITR3Y 13.2", "RUGBITR3Y.LEVEL 640.1"]
    assert not Security.objects.exists()


def test_the_curve_is_the_days_last():
    header = "tradedate|tradetime|B1|B2|B3|T1|" + "|".join(f"G{number}" for number in range(1, 10))
    rows = [f"2026-03-02|{time}|{b1}|-200|300|1.5" + "|0" * 9 for time, b1 in (("18:39:59", 1301), ("9:59:00", 1290))]
    load_replies(compact(params="\n".join([header, *rows]), securities="tradedate|secid\n2026-03-02|BOND"))
    assert ledger(CurveDay, "date", "b1", "b2") == ["2026-03-02 1301 -200"]
    assert not Security.objects.exists()


def test_a_split_is_new_shares_per_old():
    load_replies(xml(splits="tradedate|secid|before|after\n2026-03-02|YARD|1|10\n2026-04-01|ONEG|5000|1"))
    assert ledger(Event, "security__code", "type", "value") == ["ONEG split 0.0002", "YARD split 10"]


def bank(body):
    return f'<?xml version="1.0" encoding="windows-1251"?>{body}'.encode("cp1251")


def test_the_banks_daily_rates_and_series():
    daily = """<ValCurs Date="03.03.2026"><Valute ID="R01300"><CharCode>IRR</CharCode><Nominal>1000000</Nominal>
        <Name>Риалов</Name><Value>5,125E-01</Value></Valute></ValCurs>"""
    series = """<ValCurs ID="R01375"><Record Date="04.03.2026" Id="R01375"><Nominal>10</Nominal>
        <Value>111,234</Value></Record></ValCurs>"""
    load_replies(bank(daily), bank(series))
    assert ledger(FxRate, "currency", "date", "per", "rate") == [
        "CNY 2026-03-04 10 111.234",
        "IRR 2026-03-03 1000000 0.5125",
    ]
    assert places(load_replies(bank(series.replace("R01375", "R09999"))).faults) == [(1, "Id", "R09999")]


def test_the_calendar_leaves_days_off_by_decree_alone():
    load_replies(
        """<calendar year="2031"><holidays><holiday id="9" title="Нерабочие дни (Указ Президента)"/></holidays><days>
        <day d="01.01" t="1" h="1"/><day d="03.07" t="2"/><day d="04.26" t="3"/><day d="05.06" t="1" h="9"/>
        </days></calendar>""".encode()
    )
    assert ledger(CalendarDay, "date", "working") == ["2031-01-01 False", "2031-03-07 True", "2031-04-26 True"]


@pytest.mark.parametrize(
    "reply",
    [*(syntax(history="TRADEDATE|SECID") for syntax in (compact, extended, xml, csv)), bank('<ValCurs ID="R01235"/>')],
)
def test_an_empty_day_loads_as_nothing(reply):
    report = load_replies(reply)
    assert (report.saved, report.tallies) == (True, [])
    assert "empty" in report.notices[0].message


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (bank("<ValCurs>Error in parameters</ValCurs>"), "error reply: Error in parameters"),
        (b'{"error": "try later"}', "error reply"),
        (b"<document><error>try later</error></document>", "error reply"),
        (b"<!DOCTYPE html><html>502</html>", "web page"),
        (compact(history=HISTORY)[:-20], "cut short"),
        (xml(history=HISTORY)[:-20], "cut short"),
        (csv(history=HISTORY)[:-5], "cut short"),
        (b'<?xml version="1.0"?><!DOCTYPE d [<!ENTITY a "b">]><document>&a;</document>', "entities"),
        (b'<?xml version="1.0"?><invoice/>', "not from the exchange"),
        (compact(history="SECID|LEGALCLOSEPRICE\nYARD|5"), "TRADEDATE"),
    ],
)
def test_a_bad_reply_is_refused_by_name(reply, reason):
    (fault,) = load_replies(reply).faults
    assert fault.file.startswith("reply1")
    assert reason in fault.message


def test_faults_name_the_block_row_and_column_once_and_nothing_is_saved():
    rows = "2026-03-02|YARD|5\n2026-02-30|YARD|5\n2026-03-03|YARD|five"
    report = load_replies(compact(history=f"TRADEDATE|SECID|LEGALCLOSEPRICE\n{rows}"))
    assert places(report.faults) == [(2, "TRADEDATE", "2026-02-30"), (3, "LEGALCLOSEPRICE", "five")]
    assert {fault.file for fault in report.faults} == {"reply1 [history]"}
    assert not Security.objects.exists()
