from datetime import date
from itertools import permutations

import pytest
from django.db import transaction

from core.validation.errors import Refused
from market.models import Alias, CashFlow, Entity, IndexedFace, Listing, Quote, Security, ShareCount
from market.selectors.matching import securities_named
from tests.files import load_texts, load_yard, places
from tests.market.replies import compact, ledger, load_replies, xml

pytestmark = pytest.mark.django_db

ISIN = "RU000YARD007"
HISTORY = compact(history="BOARDID|TRADEDATE|SHORTNAME|SECID|LEGALCLOSEPRICE\nTQBR|2026-03-02|Верфь ао|YARD|51")
LIST = xml(
    securities=f"""
    secid | shortname | name     | isin   | emitent_title | emitent_inn | type         | group
    YARD  | Верфь ао  | Верфь ПАО | {ISIN} | ПАО «Верфь»   | 0274051582  | common_share | stock_shares
    AWAY  | Away      | Away Inc |        | Away Inc      | 0000001234  | common_share | stock_shares
    YDH6  | YD-3.26   | Фьючерс  |        |               |             | futures      | futures_forts
    """
)


def snapshot(day="2026-03-02", size=1000, status="N"):
    return compact(
        securities=f"""
        SECID | BOARDID | SHORTNAME | SECNAME   | ISIN   | SECTYPE | FACEVALUE | FACEUNIT | ISSUESIZE | LISTLEVEL
        YARD  | SMAL    | Верфь ао  | Верфь ПАО | {ISIN} | 1       | 0.5       | SUR      | {size}    | 2
        YARD  | TQBR    | Верфь ао  | Верфь ПАО | {ISIN} | 1       | 0.5       | SUR      | {size}    | 2
        """,
        marketdata=f"""
        SECID | BOARDID | BID | OFFER | LASTBID | LASTOFFER | TRADINGSTATUS | SYSTIME
        YARD  | SMAL    | 40  | 60    |         |           | {status}      | {day} 19:05:00
        YARD  | TQBR    | 49  | 52    | 50.5    |           | {status}      | {day} 19:05:00
        """,
    )


def test_files_give_the_same_result_in_any_order():
    for replies in permutations([HISTORY, LIST, snapshot()]):
        with transaction.atomic():
            assert all(load_replies(reply).saved for reply in replies)
            assert ledger(Security, "code", "name", "type", "isin", "face", "issuer__inn") == [
                "AWAY Away Inc ordinary - - -",
                f"YARD Верфь ПАО ordinary {ISIN} 0.5 0274051582",
            ]
            assert ledger(Quote, "date", "close", "last_bid", "last_offer") == ["2026-03-02 51 50.5 52"]
            assert ledger(ShareCount, "valid_from", "issued") == ["2026-03-02 1000"]
            assert ledger(Listing, "valid_from", "level") == ["2026-03-02 2"]
            assert ledger(Entity, "name", "kind_confirmed") == ["ПАО «Верфь» False"]
            transaction.set_rollback(True)


def test_what_a_person_entered_stands():
    load_yard()
    load_texts(securities="code,name,issuer,type,face\nYARD,Верфь ао,YARD,preferred,2")
    load_replies(LIST, snapshot())
    fields = ("name", "type", "face", "issuer__code", "isin")
    assert ledger(Security, *fields, code="YARD") == [f"Верфь ао preferred 2 YARD {ISIN}"]
    assert Entity.objects.count() == 1


def test_a_snapshot_records_only_changes_and_so_keeps_treasury_shares():
    load_yard()
    load_texts(issued="security,from,issued,treasury\nYARD,2025-01-01,1000,30")
    assert not load_replies(snapshot()).warnings
    report = load_replies(snapshot("2026-03-03", size=1200))
    assert ledger(ShareCount, "valid_from", "issued", "treasury") == ["2025-01-01 1000 30", "2026-03-03 1200 0"]
    assert ledger(Listing, "valid_from") == ["2026-03-02"]
    assert "own shares" in report.warnings[0].message


def test_a_snapshot_during_trading_is_warned_of():
    assert "still open" in load_replies(snapshot(status="T")).warnings[0].message


def test_a_description_is_dated_by_its_traded_board():
    description = "name|title|value\nSECID|Код|YARD\nTYPE|Тип|preferred_share\nISSUESIZE|Объём|700\nLISTLEVEL|Уровень|1"
    boards = "secid|boardid|is_traded|listed_till\nYARD|TQBR|1|2026-03-02\nYARD|EQBR|0|2013-08-30"
    load_replies(compact(description=description, boards=boards))
    assert ledger(ShareCount, "security__type", "valid_from", "issued") == ["preferred 2026-03-02 700"]


def test_many_newcomers_are_reported_briefly():
    rows = "\n".join(f"2026-03-02|S{number:02}|1" for number in range(25))
    (notice,) = load_replies(compact(history=f"TRADEDATE|SECID|LEGALCLOSEPRICE\n{rows}")).notices
    assert notice.message.endswith("S08, S09 and 15 more.")


def test_a_new_ticker_with_a_known_isin_becomes_an_alias():
    load_yard()
    load_texts(securities=f"code,name,issuer,type,isin\nSHIP,Корабел,YARD,ordinary,{ISIN}")
    Security.objects.filter(code="YARD").delete()
    load_replies(HISTORY, snapshot())
    assert ledger(Alias, "code", "security__code") == ["YARD SHIP"]
    assert ledger(Quote, "security__code", "close") == ["SHIP 51"]


@pytest.fixture
def renamed():
    """SHIP was YARD, and DOCK, until the end of 2025. Then its ticker YARD went to another security."""
    load_yard()
    load_texts(
        securities=f"code,name,issuer,type,isin\nSHIP,Корабел,YARD,ordinary,{ISIN}",
        aliases="security,alias,to\nSHIP,YARD,2025-12-31\nSHIP,DOCK,2025-12-31",
    )


def test_a_ticker_is_found_by_the_rows_date(renamed):
    load_replies(compact(history="TRADEDATE|SECID|LEGALCLOSEPRICE\n2025-12-30|YARD|1\n2026-01-05|YARD|2"))
    load_texts(quotes=f"security,date,close\nYARD,2025-12-31,3\n{ISIN},2026-01-06,4")
    assert ledger(Quote, "close", "security__code") == ["1 SHIP", "2 YARD", "3 SHIP", "4 SHIP"]
    report = load_texts(issued="security,from,issued\nDOCK,2026-01-01,5")
    assert places(report.faults) == [(2, "security", "DOCK")]


def test_commands_find_securities_in_the_same_way(renamed):
    assert [each.code for each in securities_named(["yard", "DOCK", ISIN], date(2025, 6, 1))] == ["SHIP"]
    with pytest.raises(Refused, match="DOCK"):
        securities_named(["YARD", "DOCK"], date(2026, 6, 1))


def test_a_schedule_joins_coupons_repayments_and_offers():
    reply = compact(
        amortizations="""
        secid | amortdate  | facevalue | initialfacevalue | faceunit | value
        BOND  | 2026-01-01 | 600       | 1000             | RUB      | 400
        BOND  | 2026-07-01 | 600       | 1000             | RUB      | 600
        """,
        coupons="""
        secid | coupondate | startdate  | facevalue | initialfacevalue | value | valueprc
        BOND  | 2026-01-01 | 2025-07-01 | 600       | 1000             | 50.41 | 10
        BOND  | 2026-07-01 | 2026-01-01 | 600       | 1000             |       |
        """,
        offers="""
        secid | offerdate  | offertype
        BOND  | 0000-00-00 | Оферта/Погашение
        BOND  | 2026-01-01 | Оферта (отменено)
        BOND  | 2026-01-06 | Оферта
        """,
    )
    load_replies(reply)
    assert ledger(Security, "face", "index_linked") == ["1000 False"]
    assert ledger(CashFlow, "date", "offer", "coupon", "principal", "cancelled") == [
        "2026-01-01 - 50.41 400 False",
        "2026-01-01 put - - True",
        "2026-01-06 put - - False",
        "2026-07-01 - - 600 False",
    ]


def test_an_index_linked_bond_keeps_only_facts():
    schedule = compact(
        amortizations="secid|amortdate|facevalue|initialfacevalue|value\nLINK|2027-01-01|1200|1000|1200",
        coupons="""
        secid | coupondate | startdate  | facevalue | initialfacevalue | value | valueprc
        LINK  | 2026-01-01 | 2025-07-01 | 1200      | 1000             | 11.59 | 2
        LINK  | 2026-07-01 | 2026-01-01 | 1200      | 1000             | 11.9  | 2
        LINK  | 2027-01-01 | 2026-07-01 | 1200      | 1000             | 12.1  | 2
        """,
    )
    load_replies(compact(history="TRADEDATE|SECID|LEGALCLOSEPRICE|FACEVALUE\n2026-03-02|LINK|90|1187.4"), schedule)
    assert ledger(CashFlow, "date", "rate", "coupon", "principal") == [
        "2026-01-01 2 11.59 -",
        "2026-07-01 2 - -",
        "2027-01-01 2 - 1000",
    ]
    assert ledger(IndexedFace, "security__face", "date", "face") == ["1000 2026-03-02 1187.4"]
