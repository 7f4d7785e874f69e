"""Columns as feeds write them: by a program, so with one reading, and with stand-ins for a blank."""

import re
from datetime import date, time
from decimal import Decimal
from functools import cache

from django.utils.translation import gettext as _
from stdnum.ru import inn

from core.engine.decimals import plain
from core.importers import BadCell, Column
from core.importers.files.sheets import Sheet
from core.importers.schema.columns import Parser
from core.importers.values.cells import Cell, text_of
from core.importers.values.dates import parse_date
from market.importers.columns import security_column
from market.selectors.matching import restore_inn

NO_DATE = "0000-00-00"
_NUMBER = re.compile(r"-?\d+([.,]\d+)?([eE][-+]?\d\d?)?", re.ASCII)


class Signed(Column):
    """A decimal number of either sign."""

    def parse(self, cell: Cell) -> Decimal | None:
        if not _NUMBER.fullmatch(text := text_of(cell)):
            raise BadCell(_("This is not a number."))
        return Decimal(plain(Decimal(text.replace(",", "."))))


class Figure(Signed):
    """A decimal number that is not negative."""

    def parse(self, cell: Cell) -> Decimal | None:
        if (value := super().parse(cell)) and value < 0:
            raise BadCell(_("It cannot be negative."))
        return value


class Positive(Figure):
    """A price, face or size, where zero stands for none."""

    def parse(self, cell: Cell) -> Decimal | None:
        return super().parse(cell) or None


class FeedDate(Column):
    """A date, where all zeros stand for none."""

    def parser(self, sheet: Sheet) -> Parser:
        return cache(self.parse)

    def parse(self, cell: Cell) -> date | None:
        return None if cell == NO_DATE else parse_date(text_of(cell))


class Time(Column):
    def parse(self, cell: Cell) -> time:
        try:
            return time.fromisoformat(text_of(cell).zfill(8)).replace(tzinfo=None)
        except ValueError:
            raise BadCell(_("This is not a time of day.")) from None


class RussianInn(Column):
    """An issuer's INN, or a blank for a foreign issuer.

    The exchange makes a number up for one, and the tax service starts theirs with 99.
    """

    def parse(self, cell: Cell) -> str | None:
        text = restore_inn(text_of(cell))
        return text if text.isascii() and inn.is_valid(text) and not text.startswith(("00", "99")) else None


DATE = FeedDate("date", required=True)
SECURITY = security_column()
