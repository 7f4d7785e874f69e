"""Identifies lazily translated texts while the apps start, when no catalogue can be loaded yet."""

from typing import Any


def translation_key(text: Any) -> object:
    """Return what tells one text from another in every language, without translating it."""
    return getattr(text, "_args", text)
