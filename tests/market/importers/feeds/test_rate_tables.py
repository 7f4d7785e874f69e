"""The Bank of Russia's workbook and saved tables of rates load with no choices."""

from datetime import date
from decimal import Decimal

import pytest

from core.importers import load
from market.models import Indicator
from tests.documents import html, written
from tests.files import workbook

pytestmark = pytest.mark.django_db

RATES = "Дата | Ставка\n13.01.2026 | 16,25"


def stored(source):
    load([source], None)
    return list(Indicator.objects.values_list("code", "date__day", "value"))


def test_the_workbook_of_ruonia():
    book = workbook(RC=[["DT", "ruo", "vol", "MinRate"], [date(2026, 1, 13), 15.87, 512.4, 15.1]])
    assert stored(book) == [("RUONIA", 13, Decimal("15.87"))]


def test_the_page_of_ruonia():
    page = written(html, "Дата ставки | Ставка RUONIA, % | Объем сделок RUONIA, млрд руб.\n13.01.2026 | 15,87 | 512,40")
    assert stored(page) == [("RUONIA", 13, Decimal("15.87"))]


def test_the_page_of_the_key_rate():
    page = written(html, RATES, above="% годовых", below="Ключевая ставка Банка России")
    assert stored(page) == [("KEY_RATE", 13, Decimal("16.25"))]


def test_another_rate_is_not_taken_for_the_key_rate():
    assert stored(written(html, RATES, above="Ставка по депозитам", below="На нее влияет ключевая ставка")) == []
