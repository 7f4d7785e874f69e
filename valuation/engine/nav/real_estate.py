"""Real estate, which is valued by a valid appraisal and nothing else."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.dates import add_months
from core.engine.notes import Note
from market.engine.enums import ROUBLE
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import PriceType
from valuation.engine.nav.books import Books
from valuation.engine.nav.enums import Item
from valuation.engine.nav.statement import StatementLine


def estates_of(books: Books, day: date) -> dict[str, int]:
    """Return each property's purchases less its sales, leaving out zeros."""
    held = Counter(books.opening.estates)
    for each in books.operations:
        if books.opening.date < each.date <= day and each.spec.estate:
            held[each.estate] += each.spec.estate
    return {code: times for code, times in sorted(held.items()) if times}


def estate_lines(books: Books, day: Day) -> Iterator[StatementLine]:
    """Yield a line for each property that is held."""
    months = day.rules.appraisal_months
    for code, times in estates_of(books, day.date).items():
        line, latest = (
            StatementLine(f"property:{code}", Item.PROPERTY, ROUBLE, None, estate=code),
            books.appraisals.get(code),
        )
        if times != 1:
            yield replace(line, stop=Note.of("property_miscounted", property=code))
        elif latest is None or latest.date < add_months(day.date, -months):
            yield replace(line, stop=Note.of("property_unappraised", property=code, months=Decimal(months)))
        else:
            note = Note.of("appraised", date=latest.date, value=latest.value)
            yield replace(line, amount=latest.value, type=PriceType.APPRAISAL, notes=(note,))
