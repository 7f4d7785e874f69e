"""Finding the phrases of a text that state a scale or a unit, such as «в тыс. руб.» or "USD m"."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from core.engine.lazy import lazy_pattern
from core.importers.values.unit_words import (
    CLASSIFIER,
    CURRENCY_CODES,
    CURRENCY_NUMBERS,
    IDIOMS,
    NUMERAL,
    Clarity,
    UnitWord,
    unit_word,
)

# Joins the cells of one row into one text.
NEXT_CELL = "|"
MAX_PURE = 200  # characters: a longer text says more than a unit
MAX_SUBJECT = 30  # words and signs

_QUOTED = lazy_pattern(r"[«\"“„]([A-ZА-ЯЁ][^«»\"“”„]{0,80})[»\"”“]")
_COMPANY = lazy_pattern(r"\b(?:ООО|[ПОЗН]?АО|МКПАО|НПФ|УК|[POC]?JSC|LLC) [A-ZА-ЯЁ][\w-]*")
_INITIALS = lazy_pattern(r"\b[А-ЯЁA-Z]\. ?[А-ЯЁA-Z]\.(?! ?[dD]ollar)")
_FOOTNOTE_MARK = lazy_pattern(r"(?<!10)[¹²³]|^\(?\d[).] ")
_NO_AMOUNT = lazy_pattern(
    r"\b\d{1,4}[./-]\d\d?[./-]\d{1,4}\b|\b20(?!00)[0-3]\d(?!\d|[.,]\d)|\b(?:дд|dd|гггг|yyyy|мм|mm)[./-][\w./-]{5,8}"
    r"|(?:№|\b(?:no|таблица|табл|table|раздел|форма|приложение|лист|sheet|стр|q))\.? ?\d[\d./-]*"
)
_PAIR = lazy_pattern(r"\b[A-Z]{3}/[A-Z]{3}\b")
_CLASSIFIED = lazy_pattern(r"океи|okei|измерения|ед\.? ?изм")
_CURRENCY_NUMBER = lazy_pattern(r"\b(?:(?:валют[аы]|currency)(?: [^\W\d]+)?|окв)[ :|]+(\d{3})\b(?![ .,]?\d)")
_MULTIPLE = r" ?1([ ,]?0{3}|[ ,]?0{3}[ ,]?0{3})(?=$| ?[^\d ,.])"
_MULTIPLE_IN_HEADING = lazy_pattern(rf"(?:^|(?<!\d)[,(]|\b(?:в|in|за|per)\b){_MULTIPLE}")
_MULTIPLE_IN_TEXT = lazy_pattern(rf"\b(?:измерения|масштаб|множитель|scale|multiplier|units?|in)[ :|]+{_MULTIPLE}")
_TOKEN = lazy_pattern(r"\d+(?:[ .,']\d+)*|[^\W\d_]+|[%‰$₪€£¥₽₸₹₺₴]|[,;:()\[\]|/=*—–]|(?<= )-(?= )|(?<=\w{5})\.(?= |$)")
_PLURAL_SCALE = lazy_pattern(r"тысяч(ами)?|милли(он|ард)(ов|ами)|thousands|[mb]illions")
# Latin letters that stand for Russian ones in a word typed in two alphabets, or read from a scan.
_MIXED = lazy_pattern(r"\b(?=\w*[а-я])[а-яacehkmoptxy]+\b")
_LOOK_ALIKES = str.maketrans("acehkmoptxy", "асенкмортху")
_LEADS = {"в", "во", "in", "v", "валюта", "валюте", "currency"}
_JOINS = {"и", "или", "and", "or", ","}
_DENIALS = {"не", "not"}
# Words that add nothing to a statement of units.
_FILLER = lazy_pattern(
    r"в|во|in|v|of|от|по|и|and|или|or|все|all|the|are|is|as|единиц[аы]|ед|изм|измерения|океи|okei|код|units?|measure(ment)?"
    r"|масштаб|множитель|scale|multiplier|валют[аые]|currency|отчета|данные|сумм[аы]|значения|показатели|цифры|количество"
    r"|data|amounts?|sums?|figures|values?|numbers?|(указан|приведен|выражен|представлен|дан)[аоы]?|stated|shown|given"
    r"|expressed|presented|примечание|note|дата|текст|date|text|code|акци[ий]|shares|процент\w*|номинала|face|par|р"
)


@dataclass(frozen=True, slots=True)
class Phrase:
    """A scale, a unit, or both. `subject` has the words before it, which may say what it is about."""

    scale: Decimal | None
    unit: str
    subject: tuple[str, ...] = ()
    # Whether it is more than a mention: «в рублях» or «(тыс. шт.)», but not «счёт USD».
    set_off: bool = True
    # Whether it labels a figure of its own: «Уставный капитал, млн руб.: 150».
    has_figure: bool = False


@dataclass(frozen=True, slots=True)
class _Token:
    text: str
    meaning: UnitWord | None

    @property
    def is_number(self) -> bool:
        return self.text[:1].isdigit() or bool(NUMERAL.fullmatch(self.text))

    @property
    def is_word(self) -> bool:
        return self.text[:1].isalpha()

    @property
    def is_stop(self) -> bool:
        return not (self.meaning or self.is_number or self.is_word)


_EDGE = _Token("", None)


@lru_cache(maxsize=4096)
def phrases_in(text: str, *, heading: bool = False) -> tuple[Phrase, ...]:
    """Return what a text says of units. Names, and amounts such as «от 5 млн руб.», say nothing."""
    tokens, phrases, start = [_EDGE, _EDGE, *_tokens(text, heading), _EDGE, _EDGE], list[Phrase](), 0
    for first, end in _runs(tokens):
        before = tokens[max(start, first - MAX_SUBJECT) : first]
        subject = tuple(token.text for token in before if token.is_word and token.text not in _LEADS)
        follows = bool(phrases) and first == start + 1 and tokens[start].text in _JOINS  # «в рублях и евро»
        if phrase := _phrase(tokens, first, end, subject, heading or follows):
            phrases.append(phrase)
            start = end
    return tuple(phrases)


@lru_cache(maxsize=4096)
def is_only_units(text: str) -> bool:
    """Say whether a text has nothing but units, and words such as «Единица измерения» that lead up to them."""
    if len(text) > MAX_PURE or _without_names(text) != text:
        return False
    tokens = _tokens(text, heading=False)
    if any(token.is_number for token in tokens):
        return False
    words = [token for token in tokens if token.is_word and not _FILLER.fullmatch(token.text)]
    return all(word.meaning for word in words) and (not words or bool(phrases_in(text, heading=True)))


@lru_cache(maxsize=4096)
def plain_words(text: str) -> tuple[str, ...]:
    """Return a heading's words and numbers without its units: «Сумма, тыс. руб.» is «сумма»."""
    tokens = [_EDGE, _EDGE, *_tokens(text, heading=True), _EDGE, _EDGE]
    dropped: set[int] = set()
    for first, end in _runs(tokens):
        if _phrase(tokens, first, end, (), heading=True):
            opening = tokens[first].meaning
            is_subject = bool(opening and opening.unit and opening.clarity is Clarity.PAIRED)  # «Акции млн»
            dropped.update(range(first + is_subject - (tokens[first - 1].text in _LEADS), end))
    return tuple(token.text for at, token in enumerate(tokens) if at not in dropped and not token.is_stop)


def _without_names(text: str) -> str:
    text = text if text.isupper() else _INITIALS.sub(" name ", text)
    text = _QUOTED.sub(lambda found: found[0] if _opens_with_a_unit(found[1]) else " name ", text)
    return _COMPANY.sub(" name ", text)


def _opens_with_a_unit(text: str) -> bool:
    meaning = unit_word(re.split(r"[ .]", text.casefold(), maxsplit=1)[0])
    return meaning is not None and meaning.clarity is Clarity.ANYWHERE


def _tokens(text: str, heading: bool) -> list[_Token]:
    text = _without_names(text)
    text = _FOOTNOTE_MARK.sub(" ", _PAIR.sub("pair", text)).replace("10³", "10^3").replace("10⁶", "10^6")
    codes = {code.lower() for code in re.findall(r"\b[A-Z]{3}\b", text) if code in CURRENCY_CODES}
    text = re.sub("[’‘`´]", "'", text.replace("_", " ")).replace("№", " no ")
    text = _NO_AMOUNT.sub(" дата ", unicodedata.normalize("NFKC", text).casefold().replace("ё", "е"))
    text = _MIXED.sub(lambda word: word[0] if unit_word(word[0]) else word[0].translate(_LOOK_ALIKES), text)
    if _CLASSIFIED.search(text):
        text = re.sub(r"\b\d{3}\b", lambda code: CLASSIFIER.get(code[0], code[0]), text)
    text = _CURRENCY_NUMBER.sub(lambda code: f"валюта: {CURRENCY_NUMBERS.get(code[1], 'уе')} ", text)
    multiple = _MULTIPLE_IN_HEADING if heading else _MULTIPLE_IN_TEXT
    text = multiple.sub(lambda found: ", тыс " if found[1].count("0") == 3 else ", млн ", text)
    for idiom, word in IDIOMS:
        text = idiom.sub(word, text)
    return [
        _Token(word, UnitWord(Clarity.SET_OFF, unit=word.upper()) if word in codes else unit_word(word))
        for word in _TOKEN.findall(text)
    ]


def _runs(tokens: Sequence[_Token]) -> Iterator[tuple[int, int]]:
    """Yield the bounds of each run of unit words. It has one unit at most, and may read "RUB, in thousands"."""
    end = 0
    for first, token in enumerate(tokens):
        if first < end or not token.meaning:
            continue
        end, words = first + 1, [token.meaning]
        for at in range(first + 1, min(first + 6, len(tokens))):
            if not (word := tokens[at].meaning):
                if tokens[at].text in (",", "(", "of", "in", "в", NEXT_CELL):
                    continue
                break
            is_compound = at == end and words[-1].scale in (10, 100)  # «в десятках тысяч»
            repeats_scale = word.scale and any(each.scale for each in words) and not is_compound
            is_apart = at > end and Clarity.PAIRED in (word.clarity, words[-1].clarity) and tokens[end].text != "of"
            if repeats_scale or is_apart or (word.unit and any(each.unit for each in words)):
                break
            end = at + 1
            words.append(word)
        yield first, end


def _phrase(tokens: Sequence[_Token], first: int, end: int, subject: tuple[str, ...], heading: bool) -> Phrase | None:
    words = [token.meaning for token in tokens[first:end] if token.meaning]
    before, after = tokens[first - 1], tokens[end]
    scales, unit = [word.scale for word in words if word.scale], next((word.unit for word in words if word.unit), "")
    is_led = before.text in _LEADS
    # A currency's sign may stand before its amount, and its scale after it: $5 m.
    is_amount = (before.is_number and not (heading and scales)) or (after.is_number and not scales and not is_led)
    if is_amount or tokens[first - 1 - is_led].text in _DENIALS:
        return None
    is_pair = len(words) > 1 and (len(tokens[first].text) > 1 or max(word.clarity for word in words) > Clarity.PAIRED)
    clarity, spelling = max(word.clarity for word in words), tokens[first].text
    if heading and scales and len(spelling) > 3:  # no company is named in a heading of figures
        clarity = Clarity.ANYWHERE
    is_clear = is_pair or (clarity is Clarity.ANYWHERE and bool(scales))
    set_off = is_clear or (clarity > Clarity.PAIRED and (is_led or heading or (before.is_stop and after.is_stop)))
    if not (set_off or clarity is Clarity.ANYWHERE or _PLURAL_SCALE.fullmatch(spelling)):
        return None
    beyond = next((token for token in tokens[end : end + 3] if not token.is_stop), _EDGE)
    has_figure = not heading and (beyond.is_number or (before.text == NEXT_CELL and tokens[first - 2].is_number))
    scale = math.prod(scales, start=Decimal(1)) if scales else None
    return Phrase(scale, unit, subject, set_off, has_figure)
