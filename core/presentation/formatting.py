"""Figures and notes as people read them, in the active language."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils import formats, translation
from django.utils.translation import get_language

from core.engine.decimals import CONTEXT, padded, plain, rounded
from core.engine.notes import Note
from core.engine.ratios import Ratio

NOTHING = "—"
# Commands print a date as they take one.
ISO_DATES = ContextVar("iso_dates", default=False)


@contextmanager
def written_in(language: str | None) -> Iterator[None]:
    """Write for a reader of a language, with its dates, even where a command set the work going."""
    token = ISO_DATES.set(False)
    try:
        with translation.override(language):
            yield
    finally:
        ISO_DATES.reset(token)


def number(value: Decimal | int | None, places: int | None = None) -> str:
    """Format a number with grouped digits. Without `places`, every digit that it has."""
    if value is None:
        return NOTHING
    figure = Decimal(plain(Decimal(value))) if places is None else rounded(Decimal(value), places)
    return format(figure, ",f").translate(_separators(get_language()))


@cache
def _separators(language: str | None) -> dict[int, str]:
    """Return the table from Python's separators to a language's. Django's own formatting is slow for a long table."""
    is_grouped = formats.get_format("NUMBER_GROUPING", language)
    thousands = formats.get_format("THOUSAND_SEPARATOR", language) if is_grouped else ""
    return str.maketrans({",": thousands, ".": formats.get_format("DECIMAL_SEPARATOR", language)})


def fixed(value: Decimal | None) -> str:
    """Format a number with the decimals that it was rounded to, trailing zeros included."""
    return NOTHING if value is None else number(value, max(0, -int(value.as_tuple().exponent)))


def at_least(value: Decimal | None, places: int) -> str:
    """Format a number with at least so many decimals, so that a column lines up. It is never rounded."""
    return NOTHING if value is None else fixed(padded(value, places))


def signed(change: Decimal | None) -> str:
    """Format a change as `fixed` does, with a plus before a rise."""
    return f"+{fixed(change)}" if change and change > 0 else fixed(change)


def price(value: Decimal | None) -> str:
    """Format a price with its own decimals, from 2 to 8: one restated for a split may have no end."""
    if value is None:
        return NOTHING
    return number(value, max(2, len(plain(rounded(value, 8)).partition(".")[2])))


def ratio(value: Decimal | None) -> str:
    """Format a stored ratio: as a fraction such as 1/3 if it stands for one, and otherwise as a number."""
    exact = Ratio.of(value or Decimal(0))
    return str(exact) if exact.is_fraction else number(value)


def percent(fraction: Decimal | None, places: int | None = None) -> str:
    if fraction is None:
        return NOTHING
    return f"{number(CONTEXT.multiply(fraction, 100), places)}%"


def day(value: date | None) -> str:
    if value is None:
        return NOTHING
    return value.isoformat() if ISO_DATES.get() else formats.date_format(value)


def value_text(value: Any) -> str:
    """Return a field's value, of any type, as a message quotes it."""
    if isinstance(value, date):
        return day(value)
    return ratio(value) if isinstance(value, Decimal) else str(NOTHING if value in (None, "") else value)


def format_note(note: Note, wordings: Mapping[str, Any]) -> str:
    figures = {key: number(value) for key, value in note.figures.items()}
    dates = {key: day(value) for key, value in note.dates.items()}
    return str(wordings[note.code]) % {**note.names, **figures, **dates}
