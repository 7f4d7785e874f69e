"""Compares the names of people and companies."""

import re
import unicodedata

_QUOTES = re.compile("[\"'«»„“”‘’`]")
_DASHES = re.compile(r"\s*[-‐‑‒–—−]\s*")


def name_key(name: str) -> str:
    """Return a name without the differences that typists make: case, quotes, dashes, spaces and ё."""
    text = unicodedata.normalize("NFKC", name).casefold().replace("ё", "е")
    return " ".join(_DASHES.sub("-", _QUOTES.sub(" ", text)).split())
