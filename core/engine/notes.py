"""The messages of engines, and their refusal to calculate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Note:
    """An engine's message, kept as a code and figures so that it can be worded in any language."""

    code: str
    names: Mapping[str, str] = field(default_factory=dict)
    figures: Mapping[str, Decimal] = field(default_factory=dict)
    dates: Mapping[str, date] = field(default_factory=dict)

    @classmethod
    def of(cls, code: str, /, **details: str | Decimal | date) -> "Note":
        names, figures, dates = {}, {}, {}
        for key, value in details.items():
            if isinstance(value, Decimal):
                figures[key] = value
            elif isinstance(value, str):
                names[key] = value
            elif isinstance(value, date):
                dates[key] = value
        return cls(code, names, figures, dates)


class CannotCalculate(Exception):
    """The facts are missing or impossible, so there is no figure."""

    def __init__(self, code: str, /, **details: str | Decimal | date) -> None:
        super().__init__(code)
        self.note = Note.of(code, **details)

    @classmethod
    def noted(cls, note: Note) -> "CannotCalculate":
        return cls(note.code, **note.names, **note.figures, **note.dates)
