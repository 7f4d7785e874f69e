"""The words for scales and units, in Russian and English."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache

from core.engine.lazy import lazy_pattern

ROUBLE = "RUB"
# Units that are not currencies. A currency's unit is its code.
PIECES = "pieces"
LOTS = "lots"
PERCENT = "%"
PERCENT_OF_FACE = "% of face"
PER_MILLE = "‰"
BASIS_POINTS = "basis points"
FRACTION = "fraction"


class Clarity(IntEnum):
    """Where a word is sure to be a unit, and not a part of a name or a sentence."""

    PAIRED = 1  # in a pair of a scale and a unit: «тысяча рублей», but not «Тысяча мелочей»
    SET_OFF = 2  # also after "in", between punctuation marks, or in a heading
    ANYWHERE = 3


@dataclass(frozen=True, slots=True)
class UnitWord:
    clarity: Clarity
    scale: Decimal | None = None
    unit: str = ""


# Each row has the spellings that are clear anywhere, those that must be set off, and those that must be paired.
_SCALES = {
    10**2: ("", "сотнях|hundreds", "сот|сотен|сотни|hundred"),
    10**3: ("тыс|тыщ|тысячах|ths|thsd|thsnd|thous|tsd|tys", "тысяч(и|ами)?|thousands?|thou|th|k", "тысяча|т|t"),
    10**6: ("млн|миллионах|mln|mio", "миллион(ов|ы|ами)|милл?|millions?|mill?|mn|mm|m", "миллиона?|м"),
    10**9: ("млрд|миллиардах|mlrd|bln", "миллиард(ов|ы)|billions?|bn", "миллиарда?|b"),
    10**12: ("трлн|триллионах|trln", "триллион(ов|ы)|trillions?|trn|tn", "триллиона?"),
    10: ("", "десятках|tens", "десятков|десятки"),
}
_UNITS = {
    ROUBLE: ("руб|rub|rur|₽|рублев\\w+", "рубл(ь|и|я|ей|ях)|ro?ubles?|rubley|sur|р", ""),
    "USD": (r"usd|\$|долл|долларов\w+", "доллар(ы|а|ов|ах)?|дол|dollars?", ""),
    "EUR": ("eur|€", "евро|euros?", ""),
    "CNY": ("cny|cnh|rmb|¥|юанев\\w+", "юан(ь|и|я|ей|ях)|yuans?|renminbi", ""),
    "GBP": ("gbp|£", "фунт(ы|а|ов|ах)?|pounds?|sterling", ""),
    "CHF": ("chf", "франк(и|а|ов|ах)?|francs?", ""),
    "JPY": ("jpy", "[ий]ен(а|ы|ах)?|yen", ""),
    "KZT": ("kzt|₸", "тенге|tenge", ""),
    "AED": ("aed", "дирхам(ы|а|ов|ах)?|dirhams?", ""),
    "INR": ("inr|₹", "рупи(и|й|ях)|rupees?", ""),
    "TRY": ("₺", "лир(ы|ах)?|liras?", ""),
    "UAH": ("uah|грн|₴", "грив(ны|ен|нах)", ""),
    "AMD": ("", "драм(ов|ах)", ""),
    "PLN": ("", "злоты[хе]|zlotys?", ""),
    "ILS": ("₪", "шекел(и|ей|ях)|shekels?", ""),
    **{code: (code.lower(), "", "") for code in ("HKD", "BYN", "AUD", "SGD")},
    "CAD": ("", "cad", ""),
    "foreign currency": (
        "",
        "уе|инвалюте|(крон|сом|сум|манат|реал|вон|рэнд|форинт|риал|динар)ах|песо|лари|pesos|kron(a|or|er)",
        "",
    ),
    PIECES: ("шт|pcs|sht", "штук(и|а|ах)?|pieces", "акци(й|и|ях)|бумаг|ед|единиц(ы|ах)?|shares|shs|units?"),
    LOTS: ("лотах", "лот(ы|а|ов)?|lots?", ""),
    PERCENT: ("%", "процентах|проц|percent|pct", ""),
    PERCENT_OF_FACE: ("percentofface", "", ""),
    PER_MILLE: ("‰|промилле|permille", "", ""),
    BASIS_POINTS: ("бп|bps", "bp", ""),
    FRACTION: ("", "долях|fractions?", ""),
}
_HUNDREDTHS = {
    ROUBLE: ("коп|копейках", "копе(йки|ек)|kope(c?k|c)s?|kop", ""),
    "USD": ("центах", "цент(ы|ов)|cents", ""),
    "GBP": ("пенсах|gbx", "пенс(ы|ов)|pence", ""),
}
# Other currencies are known by their codes in capitals, which may also be tickers.
CURRENCY_CODES = frozenset(
    re.findall(
        r"\w+",
        """AFN AMD ARS AUD AZN BDT BGN BHD BOB BRL BYR CAD CLP COP CUP CZK DKK DZD EGP ETB GEL HUF IDR ILS IQD IRR ISK
        JOD KES KGS KRW KWD LKR MAD MDL MMK MNT MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RON RSD SAR SEK SGD THB TJS
        TMT TND TRY TWD UYU UZS VND XAG XAU XDR ZAR""",
    )
)
# The codes of the All-Russian classifier of units (ОКЕИ), which printed forms carry.
CLASSIFIER = {
    "383": "; руб ;",
    "384": "; тыс руб ;",
    "385": "; млн руб ;",
    "386": "; млрд руб ;",
    "796": "; шт ;",
    "798": "; тыс шт ;",
    "799": "; млн шт ;",
    "800": "; млрд шт ;",
}
CURRENCY_NUMBERS = {"643": "rub", "810": "rub", "840": "usd", "978": "eur", "156": "cny", "826": "gbp", "756": "chf"}
# A number in words makes the scale after it a part of an amount: «пять миллионов акций».
NUMERAL = lazy_pattern(
    r"од(ин|на|ну|ного|ной)|дв(а|е|ух)|тр(и|ех)|четыре|пят[ьи]|шест[ьи]|сем[ьи]|восемь|девят[ьи]|десят[ьи]|\w+дцат[ьи]|сорок"
    r"|\w+десят|девяносто|сто|двести|\w+(ьсот|еста)|триста|полтора|полутора|нескольк\w+"
    r"|a|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|(twen|thir|for|fif|six|seven|eigh|nine)ty"
)
# Spellings of several words, or of none, and the one word that stands for each.
IDIOMS = [
    (lazy_pattern(pattern), f" {word} ")
    for pattern, word in (
        (r"\bб\. ?п\b|\bб п\b|\bб/п\b|\bбазисн\w+ пункт\w*|\bbasis points?|\bb\.p\b", "бп"),
        (r"\bп\. ?п\b|\bпроцентн\w+ пункт\w*|\bper cent\b", "%"),
        (r"(%|\bпроцент\w*|\bpercent) ?(от |к |of )?(номин\w*|ном\b|face( value)?|par\b|nominal)", "percentofface"),
        (r"\bу\. ?е\b|\bусловных единиц\w*|\bиностранной валюте|\bforeign currency", "уе"),
        (r"\bбел(орусск\w+|\.)? ?руб\w*|\bbelarusian ro?ubles?", "byn"),
        (r"\bруб(л\w+)?\.?,? ?(и )?коп\w*", "руб"),
        (r"\b(канадск\w+ долл\w*|canadian dollars?)", "cad"),
        (r"\b(австралийск\w+ долл\w*|australian dollars?)", "aud"),
        (r"\b(сингапурск\w+ долл\w*|singapore dollars?)", "sgd"),
        (r"\bгонконгск\w+ долл\w*|\b(hong kong|hk) dollars?|\bhk\$", "hkd"),
        (r"\bu\.?s\.? ?(\$|dollars?)|\bдолл?(ар\w*)?\.? ?сша", "usd"),
        (r"\b(российск|росс?\b|китайск|швейцарск|японск|казахстанск|турецк|американск|английск|британск)\w*\.?", ""),
        (r"\b\w+[сц]ких (?=\w+[аяы]х\b)", ""),
        (r"\b(russian|chinese|swiss|japanese|british|turkish|рф|оаэ|стерлингов|годовых|per annum|p\.a)\b", ""),
        (r"\bдол(и|ях|ей) (ед|единицы)\b", "долях"),
        (r"(\b(за|на|per)|/) ?(1 |одну |one )?(шт\w*|ед\w*|акцию|бумагу|облигацию|share|unit|bond)\b", ""),
        (r"(\b(за|per)|/) ?(1 |один |one )?(лот|lot)\b", "лотах"),
        (r"\bв т\. ?ч\b|\bт\. ?[едпк]\b", "и"),
        (r"\b(class|series|type|серии|типа|класса) \w\b", "class"),
        (r"\bтр\b", "тыс руб"),
        (r"\b(1|одна|one) (ед\w*\.?|unit) ?(=|равна|is) ?1[ ,]?000[ ,]?000(?![ ,]?\d)", "в млн"),
        (r"\b(1|одна|one) (ед\w*\.?|unit) ?(=|равна|is) ?1[ ,]?000(?![ ,]?\d)", "в тыс"),
        (r"[x×*] ?10\^?9\b|\b10\^9\b", "млрд"),
        (r"(?<!\d)(?<!\d[ .,'])(?:'?000[ ,']000'?s?|[x×*х] ?1[ ,]?000[ ,]?000|[x×*] ?10\^?6|10\^6)\b", "млн"),
        (r"(?<!\d)(?<!\d[ .,'])(?:'?000'?s?|1,?000'?s|[x×*х] ?1[ ,]?000|[x×*] ?10\^?3|10\^3)\b", "тыс"),
    )
]
_GLUED = lazy_pattern(r"(k|m|mn|mm|bn|t|т|тыс|млн|млрд)?(rub|rur|usd|eur|cny|gbp|chf|руб|шт)(k|m|mn|mm|mln|bn)?")
_CLARITIES = (Clarity.ANYWHERE, Clarity.SET_OFF, Clarity.PAIRED)
_WORDS = [
    (lazy_pattern(spellings), UnitWord(clarity, scale, unit))
    for scale, unit, row in (
        *((Decimal(scale), "", row) for scale, row in _SCALES.items()),
        *((None, unit, row) for unit, row in _UNITS.items()),
        *((Decimal("0.01"), unit, row) for unit, row in _HUNDREDTHS.items()),
    )
    for clarity, spellings in zip(_CLARITIES, row, strict=True)
    if spellings
]


@lru_cache(maxsize=4096)
def unit_word(word: str) -> UnitWord | None:
    """Return what a word in lower case means as a scale, a unit, or both at once, as in kRUB."""
    if known := next((meaning for spellings, meaning in _WORDS if spellings.fullmatch(word)), None):
        return known
    if (
        (glued := _GLUED.fullmatch(word))
        and (scale := unit_word(glued[1] or glued[3]))
        and (unit := unit_word(glued[2]))
    ):
        return UnitWord(Clarity.ANYWHERE, scale.scale, unit.unit)
    return None


def is_currency(unit: str) -> bool:
    return unit not in ("", PIECES, LOTS, PERCENT, PERCENT_OF_FACE, PER_MILLE, BASIS_POINTS, FRACTION)
