from decimal import Decimal

import pytest

from core.importers.values.unit_phrases import phrases_in

SPELLINGS = {
    (1000, "RUB"): "тыс. руб.|т.р.|ТЫС.РУБ|в тысячах рублей|RUB thousand|RUB'000|kRUB|RUB, in 000s|Код по ОКЕИ: 384"
    "|in thousands of Russian roubles|Операции за 2025 тыс. руб.|на 30.06.2025 тыс. ₽|тысяча рублей|tys rub",
    (10**6, "RUB"): "млн руб.|миллионов рублей|RUB mn|RUB mm|RUBm|mln roubles|Единица измерения: 385",
    (10**9, "USD"): "млрд долл. США|$bn|US$ billion|в миллиардах долларов",
    (1000, "pieces"): "тыс. шт.|тысяч акций|thousands of shares|k shares|Единица измерения: 1000 шт.",
    (10**4, "pieces"): "в десятках тысяч штук",
    (1000, ""): "('000)|000s|x1000|в тыс.|(thousands)|×10³",
    (Decimal("0.01"), "RUB"): "коп.|Суммы в копейках|in kopecks",
    (None, "USD"): "$|в долларах США|Валюта: USD|in US dollars",
    (None, "CNY"): "в китайских юанях|(юани)|RMB",
    (None, "BYN"): "в белорусских рублях",
    (None, "CAD"): "Currency: CAD",
    (None, "basis points"): "б.п.|в базисных пунктах|bps",
    (None, "% of face"): "в % от номинала|percent of par",
    (None, "lots"): "в лотах|(lots)|за 1 лот",
}


@pytest.mark.parametrize(("text", "meaning"), [(x, key) for key, row in SPELLINGS.items() for x in row.split("|")])
def test_a_unit_is_known_in_many_spellings(text, meaning):
    assert [(phrase.scale, phrase.unit) for phrase in phrases_in(text)] == [meaning]


@pytest.mark.parametrize(
    "text",
    [
        "Реестр ООО «Тысяча мелочей»",
        "Акционеры ПАО Миллион",
        "Миллион",
        "Уставный капитал 150 млн руб.",
        "Размещено 1 000 000 (один миллион) акций",
        "Всего акций: 1 000 000 000",
        "Исполнитель: Иванова Т.Р.",
        "г. Москва, м. Тверская",
        "Владельцы более 5% акций",
        "Series K shares",
        "Курс USD/RUB",
        "not in thousands",
    ],
)
def test_names_and_amounts_state_no_unit(text):
    assert phrases_in(text) == ()
