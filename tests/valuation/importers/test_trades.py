"""Trades by their terms, from the exchange's register and from brokers' reports."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from core.admin import admin_url
from core.importers import load
from core.importers.layouts.layout import SKIP, Layout
from core.importers.layouts.plan import LayoutPlan
from market.models import Security
from tests.api import Api
from tests.files import load_texts, places, text_file
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, NEXT, load_fund, operate, struck
from valuation.models import Operation, Portfolio
from valuation.services.nav import operations

pytestmark = pytest.mark.django_db

HEAD = "id,portfolio,date,type,security,quantity,price,accrued,commission,amount\n"
BUY = 'TradeNo="901" BuySell="B" Price="99.5" Quantity="10" AccInt="7.50" Amount="9957.50" ExchComm="1.00"'
SELL = 'TradeNo="902" BuySell="S" Price="100" Quantity="4" AccInt="3.00" Amount="4003.00" ExchComm="0.40"'
REPO = (
    'TradeNo="903" BuySell="S" Price="90" Quantity="5" AccInt="3.75" Amount="4503.75" ExchComm="0.25" '
    'RepoRate="16" RepoPeriod="7" RepoValue="4503.75"'
)


@once_for_the_module
def funded():
    load_fund()
    load_texts(
        securities="""
            code,name,issuer,type,face
            SINKING,Мельница-02,MILL,corporate_bond,1000
            BARE,Без номинала,MILL,corporate_bond,
        """,
        cashflows="security,date,principal\nSINKING,2024-01-10,400\nSINKING,2025-01-10,600",
        trading_accounts="trading_account,portfolio\nL01+00000F00,NORTH",
    ).raise_faults()
    operate("NORTH", FIRST, "contribution", 1_000_000, id="IN")


def register(*records, account="L01+00000F00"):
    rows = "".join(f"<RECORDS {each}/>" for each in records)
    text = f"""<?xml version="1.0" encoding="windows-1251"?>
        <MICEX_DOC><DOC_REQUISITES DOC_TYPE_ID="SEM03"/><SEM03 TradeDate="{DAY}" FirmName="УК «Север»"><FIRM>
        <CURRENCY CurrencyId="SUR"><BOARD BoardId="TQCB"><SETTLEDATE SettleDate="{NEXT}"><SECURITY SecurityId="BOND">
        <TRDACC TrdAccId="{account}">{rows}</TRDACC></SECURITY></SETTLEDATE>
        </BOARD></CURRENCY></FIRM></SEM03></MICEX_DOC>"""
    return text_file("SEM03.xml", text, "cp1251")


def booked(*names):
    return list(Operation.objects.exclude(reference="IN").order_by("reference").values_list(*names))


def said(remarks):
    return " ".join(each.message for each in remarks)


@pytest.mark.parametrize(
    ("terms", "amount"),
    [
        ("buy,SHARE,10,200.5,,3", "2008"),
        ("sell,SHARE,10,200.5,,3", "2002"),
        ("buy,BOND,10,99.5,5,1", "9956"),
        ("sell,BOND,10,99.5,5,1", "9954"),
        ("buy,SINKING,10,99.5,,", "5970"),
    ],
)
def test_the_terms_give_the_sum_and_must_agree_with_one_that_is_given(terms, amount):
    row = f"{HEAD}A,NORTH,{DAY},{terms},"
    refused = load_texts(operations=f"{row}{Decimal(amount) + Decimal('0.02')}")
    assert [each.column for each in refused.faults] == ["amount"]
    load_texts(operations=row).raise_faults()
    assert booked("amount") == [(Decimal(amount),)]
    assert not load_texts(operations=row + amount).tallies[0].load


@pytest.mark.parametrize(
    ("terms", "column"),
    [
        ("buy,BARE,10,99,,,", "price"),
        ("buy,SHARE,10,200,5,,", "accrued"),
        ("buy,SHARE,10,,,3,2000", "commission"),
        ("buy,SHARE,10,,,,", "amount"),
        ("contribution,,,,,3,2000", "commission"),
    ],
)
def test_terms_that_cannot_be_checked_are_refused(terms, column):
    assert [each.column for each in load_texts(operations=f"{HEAD}A,NORTH,{DAY},{terms}").faults] == [column]


@pytest.mark.parametrize(
    ("headings", "cells", "kept"),
    [
        ("Цена, руб.;НКД", "buy;BOND;10;9955;995;5", ("9955", "99.5", "5")),
        ("Цена, руб.;НКД", "buy;SINKING;10;;597;", ("5970", "99.5", None)),
        ("Цена, руб.;НКД", "buy;BOND;10;9955;99,5;5", ("9955", "99.5", "5")),
        ("Цена;НКД", "buy;BOND;10;9955;995;0,5", ("9955", "99.5", "5")),
        ("Цена, руб.;НКД", "buy;BARE;10;9955;995;5", ("9955", None, None)),
        ("Цена, руб.", "buy;SHARE;10;2000;200", ("2000", "200", None)),
        ("Цена", "buy;BOND;10;9956;99,5", ("9956", None, None)),
        ("Цена", "sell;SHARE;10;1997;200", ("1997", None, None)),
        ("Цена;НКД;Комиссия", "contribution;;;500;0;0;0", ("500", None, None)),
        ("Цена", "income;SHARE;;500;0,5", ("500", None, None)),
        ("Цена, %;НКД", "buy;BOND;10;9955;995;5", None),
        ("Цена, USD", "buy;BOND;10;9950;995", None),
        ("Цена", "buy;SHARE;10;1997;200", None),
        ("Цена", "buy;BOND;10;995000;99,5", None),
    ],
)
def test_a_file_is_read_the_way_that_its_terms_add_up(headings, cells, kept):
    report = load_texts(operations=f"id;portfolio;date;type;security;quantity;amount;{headings}\nA;NORTH;{DAY};{cells}")
    expected = [tuple(each and Decimal(each) for each in kept)] if kept else []
    assert booked("amount", "price", "accrued") == expected, said(report.faults)


def test_a_sum_that_its_terms_leave_unexplained_replaces_the_registers_terms():
    load([register(BUY)], None).raise_faults()
    row = f"trade_number,portfolio,date,type,security,quantity,price,amount\n901,NORTH,{NEXT},buy,BOND,10,99.5,9963"
    load_texts(operations=row).raise_faults()
    assert booked("amount", "price", "accrued", "commission") == [(9963, None, None, None)]


def test_a_cancelled_row_is_left_out_with_no_layout_and_says_if_it_is_in_the_books():
    load([register(BUY)], None).raise_faults()
    statuses = {901: "Отменена", 905: "Исполнена", 906: "сделка аннулирована", 907: "Не отменена"}
    rows = "".join(f"{number};NORTH;{NEXT};buy;SHARE;1;200;{status}\n" for number, status in statuses.items())
    report = load_texts(operations=f"Номер сделки;portfolio;date;type;security;quantity;amount;Статус\n{rows}")
    assert booked("reference", "quantity") == [("T901", 10), ("T905", 1), ("T907", 1)]
    assert "still count this trade, as T901" in said(report.warnings)


def test_a_price_can_be_left_unread():
    file = text_file(
        "operations.csv", f"id,portfolio,date,type,security,quantity,Цена,amount\nA,NORTH,{DAY},buy,BOND,1,55,995"
    )
    assert load([file], None).faults
    assert load([file], None, layouts=LayoutPlan(unread=["Цена"])).saved


def test_the_api_and_the_form_work_the_sum_out(client, accountant):
    terms = {"date": str(DAY), "quantity": "10", "price": "99,5", "accrued": "5", "commission": "1", "currency": "RUB"}
    api, named = Api(accountant), {"portfolio": "NORTH", "security": "BOND", "type": "buy"}
    made = api.post("operations", reference="A", **named, **terms)
    api.patch(f"operations/{made['id']}", 409, price="99", change_reason="A slip")
    api.patch(f"operations/{made['id']}", price="99", amount=None, change_reason="A slip")
    api.post("operations", 400, reference="B", portfolio="NORTH", type="fee", date=str(DAY))
    client.force_login(accountant)
    keys = {"portfolio": Portfolio.objects.get(code="NORTH").pk, "security": Security.objects.get(code="BOND").pk}
    client.post(admin_url(Operation, "add", type="sell"), terms | keys | {"reference": "F"})
    assert booked("reference", "amount") == [("A", 9906), ("F", 9954)]
    assert "9,954.00" in client.get(admin_url(Operation.objects.get(reference="F"))).text


def test_a_register_becomes_trades_and_repos_on_the_day_of_settlement():
    report = load([register(BUY, SELL, REPO)], None)
    report.raise_faults()
    assert "without a real sample" in said(report.warnings)
    assert booked("reference", "type", "date", "amount", "paid", "due") == [
        ("T901", "buy", NEXT, Decimal("9958.5"), NEXT, None),
        ("T902", "sell", NEXT, Decimal("4002.6"), NEXT, None),
        ("T903", "repo_borrow", NEXT, Decimal("4503.75"), None, date(2024, 3, 22)),
        ("T903-FEE", "fee", NEXT, Decimal("0.25"), NEXT, None),
    ]
    held = [[line.quantity for line in struck("NORTH", day).result.lines if line.quantity] for day in (DAY, NEXT)]
    assert held == [[], [6]]


def test_a_second_load_adds_nothing_and_undoes_nothing(accountant):
    load([register(BUY, REPO)], accountant).raise_faults()
    operations.record_payment(Operation.objects.get(reference="T903"), accountant, date(2024, 3, 22))
    late = date(2024, 3, 18)
    operations.amend(Operation.objects.get(reference="T901"), accountant, {"date": late, "paid": late}, "It failed")
    before, again = booked(), load([register(BUY, REPO)], accountant)
    assert (again.saved, booked()) == (True, before)
    assert "have this trade otherwise" in said(again.warnings)


@pytest.mark.parametrize("amount", ["9957.50", "9958.50"])
def test_a_trade_that_was_typed_in_stands_for_one_in_the_register(amount):
    operate("NORTH", NEXT, "buy", amount, security="BOND", quantity=10, id="HAND")
    for _time in range(2):
        report = load([register(BUY, BUY.replace("901", "904"))], None)
        assert "already in the books as HAND" in said(report.warnings)
        assert booked("reference") == [("HAND",), ("T904",)]


@pytest.mark.parametrize(
    ("file", "column"),
    [
        (register(BUY, account="OTHER"), "TrdAccId"),
        (register(BUY.replace("9957.50", "9950")), "Amount"),
        (register(BUY.replace('"B"', '"X"')), "BuySell"),
        (register(REPO.replace('RepoRate="16"', "")), "rate"),
        (register(REPO.replace('"7"', '"99999999999"')), "RepoPeriod"),
    ],
)
def test_a_faulty_register_is_refused_whole(file, column):
    assert [each.column for each in load([file], None).faults] == [column]
    assert not booked()


def test_the_command_takes_a_register_with_its_trading_account(tmp_path):
    (tmp_path / "SEM03.xml").write_bytes(register(BUY, account="NEW").open().read())
    (tmp_path / "trading_accounts.csv").write_text("Торговый счёт;Портфель;Счёт в\nNEW;SOUTH;BROKER\n")
    call_command("load", tmp_path)
    assert booked("portfolio__code", "account__code") == [("SOUTH", "BROKER")]


REPORT = """
    Отчёт брокера за март 2024 г.

    № сделки;Поставка;Вид сделки;Бумага;Кол-во;Цена, %;Объём;Купонный доход;Брокер;Биржа;Статус
    901;15.03.2024;Купля;BOND;10;99,50;9 950,00;7,50;4,98;1,00;Исполнена
    905;15.03.2024;Продажа;BOND;2;100,00;2 000,00;1,50;1,00;0,20;Исполнена
    906;;Продажа;BOND;2;100,00;2 000,00;1,50;;;Отменена
    907;15.03.2024;Перенос позиции;ELSE;1;;;;;;Исполнена
    Итого;;;;;;13 950,00;10,50;5,98;1,20;
"""
BROKER = Layout(
    "operations",
    {
        **{"№ сделки": "trade_number", "Поставка": "date", "Вид сделки": "type", "Кол-во": "quantity"},
        **{"Цена, %": "price", "Объём": "clean_amount", "Купонный доход": "accrued", "Брокер": "commission"},
        **{"Биржа": "exchange_commission", "Статус": "executed"},
    },
    values={"portfolio": "NORTH"},
    words={"type": {"Перенос позиции": SKIP}, "executed": {"Исполнена": "yes", "Отменена": "no"}},
)


def report_of(text=REPORT, layout=BROKER):
    return load([text_file("march.csv", text)], None, layouts=LayoutPlan(layout))


def test_a_brokers_report_becomes_trades_and_completes_the_registers():
    load([register(BUY)], None).raise_faults()
    report = report_of()
    report.raise_faults()
    expected = [("T901", Decimal("9963.48"), Decimal("5.98")), ("T905", Decimal("2000.3"), Decimal("1.2"))]
    assert booked("reference", "amount", "commission") == expected
    assert "Перенос позиции" in said(report.warnings)
    assert "not executed" in said(report.warnings)
    assert "on record for T901." in said(report.warnings)
    assert not report_of().tallies[0].load
    assert len(load([register(BUY)], None).warnings) == 1
    assert booked("reference", "amount", "commission") == expected


def test_a_report_with_no_price_keeps_the_whole_sum():
    report_of(layout=BROKER.overlaid(Layout(columns={"Цена, %": ""}))).raise_faults()
    assert booked("amount", "accrued") == [(Decimal("9963.48"), None), (Decimal("2000.3"), None)]


def test_a_report_whose_own_figures_disagree_is_refused():
    assert places(report_of(REPORT.replace("9 950,00", "9 957,50")).faults) == [(4, "Объём", "9 957,50")]


@pytest.mark.parametrize("number", ["901", "901.0", "9 01"])
def test_a_trade_number_is_taken_once(number):
    load([register(BUY)], None).raise_faults()
    row = f"id,portfolio,date,type,security,quantity,amount,trade_number\nA,NORTH,{NEXT},buy,BOND,10,9958,{number}"
    assert "already in the books as T901" in said(load_texts(operations=row).faults)
