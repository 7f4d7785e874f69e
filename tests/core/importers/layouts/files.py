"""A broker's table of trades, and the records that it names."""

from core.importers.layouts.layout import Layout
from tests.files import load_texts, load_yard

TRADES = """\
Отчёт о сделках

Сделка №;День;Направление;Инструмент;Штук;К оплате
T-1;02.06.2025;В портфель;YARD;10;1 500,00
T-2;03.06.2025;В портфель;YARD;4;610,50
"""
HEADINGS = {
    "Сделка №": "id",
    "День": "date",
    "Направление": "type",
    "Инструмент": "security",
    "Штук": "quantity",
    "К оплате": "amount",
}
BROKER = Layout("operations", HEADINGS, values={"portfolio": "P1"}, words={"type": {"В портфель": "buy"}})


def load_fund():
    load_yard()
    assert load_texts(portfolios="code,name,kind\nP1,First,savings\nP2,Second,savings\n").saved


def with_column(heading, cell, text=TRADES):
    """Return a table with one more column, after its others."""
    title, gap, header, *rows = text.splitlines()
    return "\n".join([title, gap, f"{header};{heading}", *(f"{row};{cell}" for row in rows), ""])
