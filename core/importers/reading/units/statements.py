"""A file's statements about its figures, and the columns that each is about."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property

from core.importers.reading.headers import Header
from core.importers.schema.columns import Measure, Number
from core.importers.values import unit_words
from core.importers.values.cells import text_of
from core.importers.values.unit_phrases import Phrase, is_only_units, phrases_in, plain_words
from core.importers.values.unit_words import is_currency

ONE = Decimal(1)
_MARK = re.compile(r"[*†¹²³]+")
_ABOUT_MONEY = re.compile(r"капитал|capital|выручк|revenue|прибыл|profit|дивиденд|dividend|стоимост|актив|assets")
_ABOUT_PRICES = re.compile(r"цен[аы]|prices?")
_ABOUT_A_RATE = re.compile(r"курс[ауеы]?|exchange")
_ONLY_A_CURRENCY = re.compile(r"валют|currency", re.IGNORECASE)
_BY_DEFAULT = re.compile(r"если не указан|если ино|unless|по умолчанию|by default", re.IGNORECASE)
_SENTENCES = re.compile(r"(?<=[а-яa-z]{5}\.) (?=[А-ЯA-Z])")

# The measures that a unit is about where no column is named: the first group that the table has.
_FIGURES = ((Measure.MONEY,), (Measure.COUNT,), (Measure.PRICE, Measure.VARIED), (Measure.PLAIN,))
_SUMS = ((Measure.MONEY,), (Measure.PRICE, Measure.VARIED))
_RATES = ((Measure.RATE, Measure.PRICE, Measure.VARIED),)
_ABOUT: dict[str, Sequence[Sequence[Measure]]] = {
    "": _FIGURES,
    unit_words.PIECES: ((Measure.COUNT,),),
    unit_words.LOTS: ((Measure.COUNT,),),
    unit_words.PERCENT: _RATES,
    unit_words.PERCENT_OF_FACE: ((Measure.PRICE,), (Measure.MONEY, Measure.VARIED)),
    unit_words.BASIS_POINTS: ((Measure.RATE, Measure.VARIED),),
    unit_words.PER_MILLE: _RATES,
    unit_words.FRACTION: _RATES,
}


class Force(Enum):
    """How far a statement binds the figures."""

    OWN = auto()  # a heading, a unit under it, or a text that names the column
    GENERAL = auto()  # a title or a footnote about the whole table
    PARTIAL = auto()  # a caption over some of the rows: it must agree with the whole table's scale
    PASSING = auto()  # a mention that may be about something else: whatever is said more plainly prevails


@dataclass(frozen=True, slots=True)
class Place:
    """Where a text stands: in a cell, or, with no row, in the name of a sheet or a file."""

    text: str
    row: int | None = None
    column: str = ""


@dataclass(frozen=True)
class Statement:
    """What one text says of some columns. `units` are alternatives, and a scale of None is unsaid."""

    place: Place
    columns: tuple[Number, ...]
    scale: Decimal | None
    units: frozenset[str]
    force: Force


class Subjects:
    """Works out which of a header's columns a text is about."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self.numbers = {at: column for at, column in header.positions.items() if isinstance(column, Number)}
        headings = enumerate(map(text_of, header.cells))
        self.unread = {at: text for at, text in headings if text and at not in header.positions}

    def own(self, place: Place, column: Number) -> Iterator[Statement]:
        """Yield what a column's heading, its unit or the suffix of one of its cells says."""
        phrases = phrases_in(place.text, heading=True)
        units = frozenset(phrase.unit for phrase in phrases if phrase.unit)
        # A bare code or sign, as in a row of currencies, leaves the scale to be said elsewhere.
        is_plain = any(phrase.unit in (unit_words.PIECES, unit_words.ROUBLE) for phrase in phrases)
        for scale in _scales(phrases, is_plain) if phrases else ():
            yield Statement(place, (column,), scale, units, Force.OWN)

    def general(self, place: Place, force: Force = Force.GENERAL) -> Iterator[Statement]:
        """Yield what a title, a caption or a footnote says."""
        groups: dict[tuple[tuple[Number, ...], Force], list[Phrase]] = {}
        phrases = [phrase for sentence in _SENTENCES.split(place.text) for phrase in phrases_in(sentence)]
        for phrase in phrases:
            if _labels_something_else(phrase):
                continue
            named = self._named(place.text, phrase)
            columns = self._fitting(place.text, phrase) if named is None else named
            binding = Force.OWN if named and force is Force.GENERAL else force
            if phrase.has_figure or not phrase.set_off or (not phrase.scale and _BY_DEFAULT.search(place.text)):
                binding = Force.PASSING
            if columns:
                groups.setdefault((columns, binding), []).append(phrase)
        units = frozenset(phrase.unit for phrase in phrases if phrase.unit)
        for (columns, binding), own in groups.items():
            stated = frozenset(phrase.unit for phrase in own if phrase.unit)
            # «Цены в рублях, облигаций — в процентах» leaves each price the choice.
            if stated and all(column.measure in (Measure.PRICE, Measure.VARIED) for column in columns):
                stated = units - {unit_words.LOTS} | stated
            is_plain = unit_words.PIECES in stated or (
                any(map(is_currency, stated)) and not _ONLY_A_CURRENCY.search(place.text)
            )
            for scale in _scales(own, is_plain):
                yield Statement(place, columns, scale, stated, binding)

    def sums_named(self, heading: str) -> tuple[Number, ...]:
        """Return the columns of money that a heading names, as «Валюта комиссии» does."""
        stems = {_stem(word) for word in heading.split()}
        named = (column for at, column in self.numbers.items() if self._stems.get(at) in stems)
        return tuple(column for column in named if column.measure is Measure.MONEY)

    def _named(self, text: str, phrase: Phrase) -> tuple[Number, ...] | None:
        """Return the columns that a text names, by their words or a footnote's mark. None if it names none."""
        if mark := _MARK.match(text):
            cells = enumerate(map(text_of, self.header.cells))
            if marked := [at for at, heading in cells if mark[0] in _MARK.findall(heading)]:
                if figures := tuple(self.numbers[at] for at in marked if at in self.numbers):
                    return figures
                if all(at in self.unread for at in marked):
                    return ()
        if not phrase.subject or is_only_units(text):
            return None
        stems = [_stem(word) for word in phrase.subject]
        named = [at for at, stem in self._stems.items() if stem in stems]
        columns = [self.numbers[at] for at in named if at in self.numbers]
        if any(map(_ABOUT_PRICES.fullmatch, phrase.subject)):
            columns += [each for each in self.numbers.values() if each.measure is Measure.PRICE and each not in columns]
        measures = {measure for group in _groups(phrase) for measure in group}
        if fitting := tuple(column for column in columns if column.measure in measures):
            return fitting
        opening = [at for at in named if self._stems[at] == stems[0] and len(stems) <= 3]
        if not columns and any(at in self.unread for at in opening):
            return ()
        if is_currency(phrase.unit):  # «Акции в рублях» is about their value
            return None
        return tuple(self.numbers[at] for at in opening if at in self.numbers) or None

    def _fitting(self, text: str, phrase: Phrase) -> tuple[Number, ...]:
        """Return the columns that a unit can be about, judging by what they measure."""
        if is_currency(phrase.unit) and not phrase.scale:
            groups: Sequence[Sequence[Measure]] = ((Measure.MONEY, Measure.PRICE, Measure.VARIED),)
        else:
            groups = _groups(phrase)
        if columns := next(filter(None, map(self._measuring, groups)), ()):
            return columns
        # «Тыс. руб.» over nothing but counts says that they are no counts.
        is_about_all = phrase.scale and is_only_units(text)
        is_about_all = is_about_all or (phrase.unit == unit_words.PERCENT and self._has_only_counts)
        return tuple(self.numbers.values()) if is_about_all and phrase.set_off and not self._unread_words else ()

    def _measuring(self, measures: Iterable[Measure]) -> tuple[Number, ...]:
        return tuple(column for column in self.numbers.values() if column.measure in measures)

    @cached_property
    def _has_only_counts(self) -> bool:
        return all(column.measure is Measure.COUNT for column in self.numbers.values())

    @cached_property
    def _unread_words(self) -> bool:
        return any(len(text) > 5 and not is_only_units(text) for text in self.unread.values())

    @cached_property
    def _stems(self) -> dict[int, str]:
        """Return the stem of the first word of each heading of figures, and of each unread one."""
        headings = {at: plain_words(text_of(self.header.cells[at])) for at in (*self.numbers, *self.unread)}
        return {at: _stem(words[0]) for at, words in headings.items() if words and len(words[0]) > 2}


def _scales(phrases: Iterable[Phrase], is_plain: bool) -> Sequence[Decimal | None]:
    """Return the scales that some phrases state. With none, a plain unit such as «шт.» states a scale of one."""
    if stated := sorted({phrase.scale for phrase in phrases if phrase.scale}):
        return stated
    return [ONE if is_plain else None]


def _labels_something_else(phrase: Phrase) -> bool:
    """Say whether a unit with no scale belongs to another figure, such as an exchange rate."""
    if phrase.scale:
        return False
    if is_currency(phrase.unit) and not any(map(_ABOUT_A_RATE.fullmatch, phrase.subject)):
        return False
    return phrase.has_figure or (is_currency(phrase.unit) and not phrase.set_off)


def _groups(phrase: Phrase) -> Sequence[Sequence[Measure]]:
    if not phrase.unit and any(map(_ABOUT_MONEY.match, phrase.subject[-4:])) and "акционерного" not in phrase.subject:
        return _SUMS
    return _ABOUT.get(phrase.unit, _SUMS if phrase.scale else ((Measure.MONEY, Measure.PRICE, Measure.VARIED),))


def _stem(word: str) -> str:
    return word.rstrip("аеиоуыэюяйьs")[:6]
