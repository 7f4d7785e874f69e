"""Parsing numbers as people write them."""

import re
from collections.abc import Callable, Collection
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _

from core.engine.decimals import CONTEXT, SHARE_PLACES, plain, ratio
from core.importers.values.cells import Ambiguous, BadCell

_PLAIN = re.compile(r"\d+", re.ASCII)
_EITHER_WAY = re.compile(r"([1-9]\d{0,2})([.,])(\d{3})", re.ASCII)
_REPEATED_MARK = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+", re.ASCII)
_FRACTION = re.compile(r"(?:(.+) )?(\d{1,30}) ?[/⁄] ?(\d{1,30})", re.ASCII)
_EXPONENT = re.compile(r"\d(?:[.,](\d+))?[eE]([-+]?\d{1,2})", re.ASCII)
_SPACED = r"\d+|\d{1,3}(?:[ '’]\d{3})+"
# Each spelling, and the habits of writing that it shows.
_SPELLINGS = [
    (re.compile(rf"(?P<whole>{whole})(?P<part>{part})", re.ASCII), habits)
    for whole, part, habits in [
        (_SPACED, "", ()),
        (f"{_SPACED}|", r"\.\d+", ("decimal .",)),
        (f"{_SPACED}|", r",\d+", ("decimal ,",)),
        (r"[1-9]\d{0,2}(?:,\d{3})+", r"(?:\.\d+)?", ("groups ,", "decimal .")),
        (r"[1-9]\d{0,2}(?:\.\d{3})+", r"(?:,\d+)?", ("groups .", "decimal ,")),
    ]
]
_MINUSES = ("-", "−", "–")


def parse_number(text: str, *, trust_point: bool = True) -> Decimal:
    """Parse a number. With `trust_point`, 1.234 is a decimal unless the rest of its file casts doubt on that."""
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    sign, digits = _signed(text)
    if either := _EITHER_WAY.fullmatch(digits):
        whole, mark, part = either.groups()
        small, large = Decimal(f"{sign}{whole}.{part}"), Decimal(f"{sign}{whole}{part}")
        message = _("Is this %(large)s or %(small)s? Write it as one of these.") % {
            "large": large,
            "small": f"{small}0",
        }
        small = Decimal(plain(small))  # as every other number is stored: without trailing zeros
        if mark == ",":
            raise Ambiguous(message, {"decimal ,": small, "groups ,": large})
        readings = {"decimal .": small, "groups .": large, "decimal ,": None}
        raise Ambiguous(message, readings, usual=small if trust_point else None)
    return _unsigned(digits).copy_negate() if sign else _unsigned(digits)


def check_grouping(text: str, habits: Callable[[], Collection[str]]) -> None:
    """Refuse a number such as 1.234.567 if the `habits` around it show that its mark is the decimal one."""
    if (found := _REPEATED_MARK.fullmatch(_bare(text))) and f"decimal {found[1]}" in habits():
        message = _(
            "Other figures here have “%(mark)s” before their decimals, so this looks like a typing slip. "
            "Correct it, or write it as %(whole)s."
        )
        raise BadCell(message % {"mark": found[1], "whole": text.replace(found[1], "")})


@lru_cache(maxsize=4096)
def number_habits(text: str) -> tuple[str, ...]:
    digits = _bare(text)
    if _EITHER_WAY.fullmatch(digits):
        return ()
    return next((habits for spelling, habits in _SPELLINGS if spelling.fullmatch(digits)), ())


def _bare(text: str) -> str:
    return _signed(text.removesuffix("%").strip())[1]


def _signed(text: str) -> tuple[str, str]:
    if text.startswith(_MINUSES):
        return "-", text[1:].lstrip()
    return "", text.removeprefix("+")


def _unsigned(text: str) -> Decimal:
    for spelling, _habits in _SPELLINGS:
        if found := spelling.fullmatch(text):
            whole = re.sub(r"\D", "", found["whole"])
            return Decimal(f"{whole}.{found['part'][1:]}")
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[2]) < int(fraction[3]):
        whole = fraction[1] or "0"
        if re.fullmatch(_SPACED, whole, re.ASCII):
            part = ratio(Decimal(fraction[2]), Decimal(fraction[3]), SHARE_PLACES)
            return CONTEXT.add(_unsigned(whole), part).normalize(CONTEXT)
    if exponent := _EXPONENT.fullmatch(text):
        if int(exponent[2]) <= len(exponent[1] or ""):
            return Decimal(text.replace(",", "."))
        raise BadCell(_("A spreadsheet has shortened this number, and may have lost digits. Write it in full."))
    raise BadCell(_("This is not a number."))
