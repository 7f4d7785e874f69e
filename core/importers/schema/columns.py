"""The types of column that a table is declared with."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import cache, lru_cache, partial
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from core.db.fields import PROPORTION
from core.engine.decimals import CONTEXT, plain
from core.engine.names import name_key
from core.engine.ratios import read_fraction
from core.importers.files.sheets import Sheet
from core.importers.values.cells import SPREADSHEET_DIGITS, Ambiguous, BadCell, Cell, text_of
from core.importers.values.dates import date_habits, parse_date
from core.importers.values.numbers import number_habits, parse_number
from core.importers.values.unit_words import FRACTION, PERCENT, PERCENT_OF_FACE, PIECES, ROUBLE

Parser = Callable[..., Any]

PLUS_FOR_YES = "plus for yes"

_NEGATIVE = re.compile(r"[-−]\d")
_FEW_CELLS = 5
_SHAPE = str.maketrans("23456789", "11111111")
_UNIT = re.compile(r"(?:, ?| ?\(| в )(?:шт|штук|штуках|руб|рублей|pcs|rub)\.?\)?$")


@lru_cache(maxsize=4096)
def word_key(cell: Cell) -> str:
    """Normalise a heading or keyword: drop its case, its punctuation and a unit such as ", шт."."""
    text = _UNIT.sub("", name_key(text_of(cell)).rstrip("*: "))
    return " ".join(re.findall(r"[^\W_]+|%", text))


class Column:
    """A column of a table. `aliases` are its other headings, the Russian first; `field` is the model's name for it."""

    holds_figures = False
    # Whether its parser also takes the row's date.
    dated = False

    def __init__(self, name: str, *aliases: str, required: bool = False, field: str = "") -> None:
        self.name = name
        self.headings = (name, *aliases)
        self.required = required
        self.field = field or name

    @property
    def heading(self) -> str:
        """Return its heading in the user's language."""
        return self.headings[1] if translation.get_language() == "ru" and len(self.headings) > 1 else self.name

    def parser(self, sheet: Sheet) -> Parser:
        """Return the function that parses one sheet's filled cells. It raises `BadCell`, and may cache look-ups."""
        return self.parse

    def parse(self, cell: Cell) -> Any:
        raise NotImplementedError

    def habits(self, text: str) -> Iterable[str]:
        """Return what a cell shows of its author's way of writing, which may settle an ambiguous one."""
        return ()

    def habits_among(self, texts: Iterable[str]) -> set[str]:
        return {habit for text in set(texts) for habit in self.habits(text)}


class Text(Column):
    def parse(self, cell: Cell) -> str:
        return text_of(cell)


class Code(Column):
    """Text that is always in capitals, such as a currency."""

    def parse(self, cell: Cell) -> str:
        return text_of(cell).upper()


class Percent(Enum):
    """What a percent sign means in a column."""

    REFUSED = auto()
    POINTS = auto()  # 41% is 41
    FRACTION = auto()  # 41% is 0.41


class Measure(Enum):
    """What a column's figures measure. It decides which of a file's statements of units are about the column."""

    COUNT = auto()
    MONEY = auto()  # a whole sum
    PRICE = auto()  # of one unit, in money or in percent of face
    RATE = auto()  # percent, or a fraction
    VARIED = auto()  # any of these, by its row
    PLAIN = auto()  # a multiplier, a year, a parameter


# Gives the unit of a row's figure from the row's values: a currency's code, `PERCENT` and so on, or "" if it has none.
UnitOf = Callable[[Mapping[str, Any]], str]


def row_currency(values: Mapping[str, Any]) -> str:
    return values.get("currency") or ROUBLE


def in_roubles(values: Mapping[str, Any]) -> str:
    return ROUBLE


class Number(Column):
    """An exact decimal. A `count` is seldom fractional, so its 1.234 needs proof unless the file is plain CSV.

    Unless `measure` says otherwise, one that takes a percent sign is a rate, and one that is no count is money.
    Money and prices are in the row's currency, unless `unit` says otherwise.
    """

    holds_figures = True

    def __init__(
        self,
        *names: str,
        percent: Percent = Percent.REFUSED,
        count: bool = False,
        signed: bool = False,
        measure: Measure | None = None,
        unit: UnitOf | None = None,
        **options: Any,
    ) -> None:
        super().__init__(*names, **options)
        self.percent = percent
        self.count = count
        self.signed = signed
        self.measure = measure or (
            Measure.COUNT if count else Measure.MONEY if percent is Percent.REFUSED else Measure.RATE
        )
        self.unit = unit

    def unit_of(self, values: Mapping[str, Any]) -> str:
        """Return the unit that its figure is read in, in the row that has these values. A blank means none."""
        if self.unit:
            return self.unit(values)
        if self.measure in (Measure.MONEY, Measure.PRICE):
            return row_currency(values)
        if self.measure is Measure.RATE:
            return FRACTION if self.percent is Percent.FRACTION else PERCENT
        return PIECES if self.measure is Measure.COUNT else ""

    def takes(self, unit: str) -> bool:
        """Say whether a file may state this unit for it, whatever `unit_of` gives."""
        # Prices that are headed "%" for the bonds' sake may have shares among them.
        return self.measure is Measure.PRICE and self.percent is Percent.POINTS and unit in (PERCENT, PERCENT_OF_FACE)

    def parser(self, sheet: Sheet) -> Parser:
        return partial(self.parse, trust_point=not self.count or sheet.delimiter == ",")

    def parse(self, cell: Cell, trust_point: bool = True) -> Decimal:
        if isinstance(cell, Decimal):
            if cell.adjusted() >= SPREADSHEET_DIGITS:
                raise BadCell(_("A spreadsheet keeps only 15 digits of a number. Enter this one as text."))
            return self._checked(cell)
        text = text_of(cell)
        has_sign = text.endswith("%") and self.percent is not Percent.REFUSED
        try:
            value = parse_number(text[:-1].rstrip() if has_sign else text, trust_point=trust_point)
        except Ambiguous as doubt:
            value = self._checked(min(filter(None, doubt.readings.values()), key=abs))
            # Nobody writes thousands of percent.
            if not has_sign:
                raise
        return self._checked(value.scaleb(-2, CONTEXT) if has_sign and self.percent is Percent.FRACTION else value)

    def _checked(self, value: Decimal) -> Decimal:
        if value < 0 and not self.signed:
            raise BadCell(_("It cannot be negative."))
        return Decimal(plain(value))

    def habits(self, text: str) -> Iterable[str]:
        return number_habits(text)

    def habits_among(self, texts: Iterable[str]) -> set[str]:
        """Return the habits that these cells show, judging each shape of number only once."""
        joined = "\0".join(texts)
        marks = joined.encode(errors="replace").translate(None, b"0123456789")
        if not marks.strip(b"\0"):
            return set()
        # Digits with one mark at most, the same in every cell, can show only one habit. So a few cells may tell.
        is_simple = any(not marks.translate(None, b"\0" + mark) and mark * 2 not in marks for mark in (b".", b","))
        if is_simple and (shown := super().habits_among(joined.split("\0", _FEW_CELLS)[:_FEW_CELLS])):
            return shown
        return super().habits_among(joined.translate(_SHAPE).split("\0"))


class Quotient(Number):
    """A number, or an exact fraction such as 1/3.

    A file may also have 1:3, which is read as 1/3. Its table must settle which way round that is meant, or refuse it.
    """

    def parser(self, sheet: Sheet) -> Parser:
        parse = super().parser(sheet)
        return lambda cell: parse(text_of(cell).replace(":", "/") if PROPORTION.fullmatch(text_of(cell)) else cell)

    def parse(self, cell: Cell, trust_point: bool = True) -> Decimal:
        fraction = read_fraction(text_of(cell))
        return super().parse(cell, trust_point) if fraction is None else fraction


class Date(Column):
    holds_figures = True

    def parser(self, sheet: Sheet) -> Parser:
        return cache(self.parse)

    def parse(self, cell: Cell) -> date:
        return parse_date(text_of(cell))

    def habits(self, text: str) -> Iterable[str]:
        return date_habits(text)


class Choice(Column):
    """One of `labels`: by its code, its label in any language, or one of its `synonyms`."""

    def __init__(
        self,
        *names: str,
        labels: Mapping[Any, Any],
        synonyms: Mapping[Any, Iterable[str]] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(*names, **options)
        self.labels = labels
        self.synonyms = synonyms or {}

    def parser(self, sheet: Sheet) -> Parser:
        words = {word_key(word): value for value, words in self.synonyms.items() for word in words}
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                words |= {word_key(str(label)): value for value, label in self.labels.items()}
        words |= {word_key(str(value)): value for value in self.labels}

        def parse(cell: Cell) -> Any:
            if (value := words.get(word_key(cell))) is None or _NEGATIVE.match(text_of(cell)):
                labels = "; ".join(str(label) for label in self.labels.values())
                raise BadCell(_("It must be one of: %(choices)s.") % {"choices": labels})
            return value

        return parse


class YesNo(Column):
    WORDS = dict.fromkeys(["yes", "y", "true", "1", "+", "да", "д", "истина"], True) | dict.fromkeys(
        ["no", "n", "false", "0", "нет", "н", "ложь"], False
    )

    def parse(self, cell: Cell) -> bool:
        if (value := self.WORDS.get(text_of(cell).lower())) is None:
            raise BadCell(_("It must be yes or no."))
        return value

    def habits(self, text: str) -> Iterable[str]:
        return (PLUS_FOR_YES,) if text == "+" else ()


def day_of(values: Mapping[str, Any]) -> date | None:
    """Return the date that a row is about."""
    return values.get("date") or values.get("from")
