"""Gathers a portfolio's lines, converts each to roubles, and adds them up."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from core.engine.decimals import ZERO, exact, rounded
from core.engine.notes import CannotCalculate, Note
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books
from valuation.engine.nav.cash import cash_lines
from valuation.engine.nav.enums import HOLDINGS, Item
from valuation.engine.nav.loans import loan_lines
from valuation.engine.nav.positions import positions_of
from valuation.engine.nav.real_estate import estate_lines
from valuation.engine.nav.securities import security_lines
from valuation.engine.nav.statement import Statement, StatementLine
from valuation.engine.nav.unsettled import unsettled_line

RATE_PLACES = 10  # as shown: a value is converted at the unrounded rate

_ORDER = {item: position for position, item in enumerate(Item)}


@exact
def strike(books: Books, day: Day) -> Statement:
    """Calculate a portfolio's statement of net assets on a day."""
    found = list(_lines_and_problems(books, day))
    lines = [in_roubles(each, day) for each in found if isinstance(each, StatementLine)]
    return statement_of(lines, (each for each in found if isinstance(each, Note)), day)


@exact
def statement_of(lines: Iterable[StatementLine], problems: Iterable[Note], day: Day) -> Statement:
    """Put lines that are in roubles in their order, and add them up."""
    lines = sorted(lines, key=lambda line: (_ORDER[line.item], line.security if line.item in HOLDINGS else ""))
    assets = _total((line for line in lines if not line.is_liability), day.rules.line_places)
    liabilities = _total((line for line in lines if line.is_liability), day.rules.line_places)
    nav = None if assets is None or liabilities is None else assets - liabilities
    problems = sorted(problems, key=lambda note: (note.code, *note.names.values()))
    return Statement(tuple(lines), assets, liabilities, nav, tuple(problems))


def _lines_and_problems(books: Books, day: Day) -> Iterator[StatementLine | Note]:
    yield from cash_lines(books, day)
    yield from estate_lines(books, day)
    for position in positions_of(books, day.date):
        yield from security_lines(position, books, day)
    yield from loan_lines(books, day)
    for each in books.operations:
        if each.spec.is_on_credit and (line := unsettled_line(each, books, day)):
            yield line


def in_roubles(line: StatementLine, day: Day) -> StatementLine:
    if line.amount is None:
        return line
    rates, max_age, places = day.market.rates, day.rules.max_age, day.rules.line_places
    try:
        rate = rounded(rates.roubles(Decimal(1), line.currency, max_age), RATE_PLACES)
    except CannotCalculate as stop:
        return replace(line, stop=stop.note) if line.amount else replace(line, value=rounded(ZERO, places))
    return replace(line, rate=rate, value=rounded(rates.roubles(line.amount, line.currency, max_age), places))


def _total(lines: Iterable[StatementLine], places: int) -> Decimal | None:
    values = [line.value for line in lines]
    return None if any(each is None for each in values) else rounded(sum(filter(None, values), ZERO), places)
