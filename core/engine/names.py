"""Compares the names of people and companies."""

import re
import unicodedata

_QUOTES = re.compile("[\"'«»„“”‘’`]")
_DASHES = re.compile(r"\s*[-‐‑‒–—−]\s*")


def name_key(name: str) -> str:
    """Return a name without the differences that typists make: case, quotes, dashes, spaces and ё."""
    return " ".join(_DASHES.sub("-", _QUOTES.sub(" ", in_plain_letters(name))).split())


def in_plain_letters(name: str) -> str:
    """Return a name in lower case, with no ё and no typographic variants of letters."""
    return unicodedata.normalize("NFKC", name).casefold().replace("ё", "е")
