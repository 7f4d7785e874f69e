"""Reads the rules that a calculation takes, with no database."""

import json
from importlib.resources import files
from typing import TypeVar

from core.engine import documents

R = TypeVar("R")


def default(subject: str, name: str, shape: type[R]) -> R:
    """Return default rules by name. A test holds the file equal to what a new installation calculates with."""
    known = json.loads(files(__package__).joinpath("default_rules.json").read_text("utf-8"))[subject]
    if name not in known:
        raise LookupError(f"There are no default rules {name!r}. Choose from: {', '.join(known)}.")
    return documents.from_data(known[name], shape)


def in_evidence(text: str, shape: type[R]) -> R:
    """Return the rules that a document of evidence was calculated with."""
    return documents.from_data(json.loads(text)["rules"], shape)
