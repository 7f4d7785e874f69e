"""The lines under a header that are no records, and how far what each says of units reaches."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from core.importers.reading.units.statements import Force, Statement
from core.importers.values.unit_phrases import is_only_units

Meaning = frozenset[tuple[Decimal | None, frozenset[str]]]

_OF_THE_TABLE = re.compile(
    r"\b(данные|цифры|значения|таблиц|количеств|кол-во|числ[оа] акций|(акции|пакеты) (указа|привед|дан)"
    r"|figures|data|table|number|holdings|counts|quantit|shares are)",
    re.IGNORECASE,
)


@dataclass
class Asides:
    """Rows of units, captions, totals and footnotes. `multiplies` says whether the table applies their scales."""

    multiplies: bool
    said: dict[int, list[Statement]] = field(default_factory=dict)
    totals: set[int] = field(default_factory=set)
    first_record: int = 0
    last_record: int = 0

    def note_records(self, first: int, last: int) -> None:
        self.first_record, self.last_record = self.first_record or first, last

    def by_reach(self) -> tuple[list[Statement], dict[int, list[Statement]]]:
        """Return the statements about the whole table, and by their rows those about the records below them."""
        inner = {_meaning(said) for at, said in self.said.items() if self._is_inside(at) and at not in self.totals}
        whole: list[Statement] = []
        captions = {}
        for number, said in self.said.items():
            if number in self.totals:
                whole += weakened(said, self._force_of_total(number))
            elif self._is_inside(number) or (number < self.first_record and _heads_one_section(said, inner)):
                captions[number] = weakened(said, Force.PARTIAL)
            else:
                whole += map(as_footnote, said) if self.multiplies and number > self.last_record else said
        return whole, captions if any(captions.values()) else {}

    def _is_inside(self, number: int) -> bool:
        return self.first_record < number < self.last_record

    def _force_of_total(self, number: int) -> Force:
        # Only a table that checks its totals finds out whether the rows are in the same unit.
        if not self.multiplies:
            return Force.PASSING
        return Force.PARTIAL if self._is_inside(number) else Force.GENERAL


def weakened(statements: Iterable[Statement], force: Force) -> list[Statement]:
    return [each if each.force is Force.PASSING else replace(each, force=force) for each in statements]


def _meaning(said: Iterable[Statement]) -> Meaning:
    return frozenset((each.scale, each.units) for each in said)


def _heads_one_section(said: Sequence[Statement], later: set[Meaning]) -> bool:
    """Say whether a text above the first record is only its section's, since a later caption says otherwise."""
    is_bare = all(is_only_units(each.place.text) for each in said)
    return any(other != _meaning(said) for other in later if other or not is_bare)


def as_footnote(statement: Statement) -> Statement:
    """Return a footnote's statement, weakened unless it is plainly about the figures that it would multiply."""
    text = statement.place.text
    is_plain = statement.force is Force.OWN or is_only_units(text) or _OF_THE_TABLE.search(text)
    return statement if is_plain else replace(statement, force=Force.PASSING)
