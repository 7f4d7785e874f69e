"""Cell values: their types, how their text is cleaned, and the errors in reading them."""

import math
import re
import unicodedata
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from core.engine.decimals import plain
from core.validation.errors import Refused

# A workbook's numbers and dates arrive typed, so no spelling can make them ambiguous. A blank is "".
Cell = str | Decimal | date

SPREADSHEET_DIGITS = 15
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_FULL_WIDTH = re.compile("[０-９Ａ-Ｚａ-ｚ]+")
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NOTHING_TO_TIDY = re.compile(r"[-+.,:/%0-9A-Za-zА-Яа-я_]*")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


class BadCell(Refused):
    """A cell that cannot be read. The message says why, and the loader adds where it is."""


class Unknown(BadCell):
    """A cell that names no stored record of `model`, by any of the `names` that it may stand for."""

    def __init__(self, message: str, model: type, *names: str) -> None:
        super().__init__(message)
        self.model = model
        self.names = names


class Ambiguous(BadCell):
    """A cell with several readings, each under the habit of writing that would prove it."""

    def __init__(self, message: str, readings: Mapping[str, Any], usual: Any = None) -> None:
        super().__init__(message)
        self.readings = readings
        self.usual = usual

    def settle(self, *evidence: Collection[str]) -> Any:
        """Return the reading that the nearest evidence proves. A reading of None is a habit that only casts doubt."""
        for habits in evidence:
            if proven := {reading for habit, reading in self.readings.items() if habit in habits}:
                proven.discard(None)
                if len(proven) != 1:
                    raise self
                return proven.pop()
        if self.usual is None:
            raise self
        return self.usual


def tidy(text: str) -> str:
    """Strip invisible marks, doubled spaces, and the ="…" or ' that keeps a spreadsheet from changing a cell."""
    if not text.isprintable():
        text = _INVISIBLE.sub("", text)
    if not text.isascii():
        text = _FULL_WIDTH.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if text.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return kept[1]
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text


def tidy_all(texts: list[str]) -> list[str]:
    return texts if _NOTHING_TO_TIDY.fullmatch("".join(texts)) else [tidy(text) for text in texts]


def guarded(text: str) -> str:
    """Escape text so that no spreadsheet runs it as a formula. `tidy` undoes this."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def as_reloaded(text: str) -> str:
    """Return text as it would come back from an export: without a form's line breaks and doubled spaces."""
    return tidy(guarded(text))


def decimal_of(value: float) -> Decimal:
    """Return a workbook's number as it was typed, without the binary noise that a formula leaves."""
    shown = f"{value:.{SPREADSHEET_DIGITS}g}"
    is_noise = abs(float(shown) - value) <= 2 * math.ulp(value)
    return Decimal(plain(Decimal(shown if is_noise else repr(value))))


def text_of(cell: Cell) -> str:
    return format(cell, "f") if isinstance(cell, Decimal) else str(cell)
