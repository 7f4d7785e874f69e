"""The columns whose cells name stored records."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import cache
from typing import Any

from django.db.models import Model

from core.importers.files.sheets import Sheet
from core.importers.schema.columns import Column, Parser
from core.importers.values.cells import BadCell, Cell, text_of

# After a code, it means the record that has that code now, whatever the row's date.
CURRENT = " (current)"


class Reference(Column):
    """A column that names a stored record. `finder` is called once a sheet, and returns the look-up function."""

    def __init__(self, *names: str, finder: Callable[[], Callable[[str], Model]], **options: Any) -> None:
        super().__init__(*names, **options)
        self.finder = finder

    def parser(self, sheet: Sheet) -> Parser:
        finder = cache(self.finder)
        return cache(lambda cell: finder()(text_of(cell)))


class DatedReference(Column):
    """A column that names a record as of the row's date, because a name such as a ticker may pass to another."""

    dated = True

    def __init__(self, *names: str, finder: Callable[[], Callable[[str, date | None], Model]], **options: Any) -> None:
        super().__init__(*names, **options)
        self.finder = finder

    def parser(self, sheet: Sheet) -> Parser:
        finder = cache(self.finder)

        def parse(cell: Cell, day: date | None = None) -> Model:
            text = text_of(cell)
            return finder()(text.removesuffix(CURRENT), None) if text.endswith(CURRENT) else finder()(text, day)

        return parse

    def speller(self) -> Callable[[str, date | None], str]:
        """Return a function that writes a record's code so that it is read back as that record."""
        finder = cache(self.finder)

        def spell(code: str, day: date | None) -> str:
            with suppress(BadCell):
                if getattr(finder()(code, day), "code", None) == code:
                    return code
            return code + CURRENT

        return spell
