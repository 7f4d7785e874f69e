"""Calculates the values that are due, and the holds that stop them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from core.engine import documents
from core.engine.decimals import padded, rounded
from indices.engine.closes import Run
from indices.engine.daily import evidence_on, extend_run
from indices.engine.market import Market
from indices.engine.values import ValueEvidence
from indices.models import Hold, Index, Value
from indices.selectors.controls import controls_of, first_day_read, limits_of
from indices.selectors.index_values import IndexBook


@dataclass
class DailyBatch:
    """The unsaved values of a daily run, and a hold for each index that cannot go on."""

    values: list[Value] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)


def calculate_due(through: date, book: IndexBook | None = None) -> DailyBatch:
    """Return the values that are due through a day, and the holds, without saving them."""
    book, batch = book or IndexBook(), DailyBatch()
    starts = {code: book.last_days.get(code, index.opening_date) for code, index in book.indices.items()}
    going = [code for code in book.indices if not book.is_finished(code)]
    waiting = [code for code in going if code not in book.last_days and starts[code] <= through]
    runs = book.runs(since=_earliest_needed(book, waiting, through))
    opened = [code for code in going if code in book.last_days]
    behind = [code for code in opened if book.calendar.add_trading_days(starts[code], 1) <= through]
    behind += [code for code in waiting if not book.indices[code].is_composite and not book.obstacle(code, runs)]
    first = min((starts[code] for code in behind), default=through)
    due_days = {book.calendar.add_trading_days(starts[code], 1) for code in behind}
    limits = [limits_of(versions) for versions in book.versions.values() if behind]
    market = book.market(behind, first_day_read(limits, book.calendar, first), through)  # the controls read it too
    controls = controls_of(book, {*due_days, through} if behind else set())
    for code, index in book.indices.items():
        run = runs[code]
        if code in waiting and not book.obstacle(code, runs):
            run.closes[index.opening_date] = index.opening()
            batch.values.append(_opening_value(book, index))
        if run.closes and code in book.definitions and code in going:
            days = extend_run(market, book.definitions[code], runs, book.owed_through(code, through), controls[code])
            batch.values += [value_of(each, index, due_at=book.due_at(code, each.day.date)) for each in days]
        if run.stopped:
            batch.holds.append(_hold(book, index, runs, market))
    return batch


def value_of(evidence: ValueEvidence, index: Index, **details: Any) -> Value:
    """Return an unsaved value, with the trailing zeros that its document drops."""
    day, close, rules = evidence.day, evidence.close, evidence.rules
    return Value(
        index=index,
        date=close.date,
        value=rounded(close.value, rules.places),
        divisor=close.divisor and padded(close.divisor, rules.divisor_places),
        adjusted=bool(day.divisor_reasons(close)),
        document=documents.dumps(evidence),
        **details,
    )


def _earliest_needed(book: IndexBook, waiting: list[str], through: date) -> date:
    """Return the first day whose closes the run needs.

    A composite that has yet to open needs its parts from its opening date, but only if they all have one.
    """
    openings = {book.indices[code].opening_date for code in waiting if book.indices[code].is_composite}
    opened = Value.objects.filter(date__in=openings).values_list("date", flat=True)
    return min([through, *(day for code, day in book.last_days.items() if not book.is_finished(code)), *opened])


def _opening_value(book: IndexBook, index: Index) -> Value:
    rules = book.definitions[index.code].on(book.calendar.add_trading_days(index.opening_date, 1))
    value = padded(index.opening_value, rules.places)
    return Value(index=index, date=index.opening_date, value=value, divisor=index.opening_divisor)


def _hold(book: IndexBook, index: Index, runs: dict[str, Run], market: Market) -> Hold:
    run = runs[index.code]
    day = book.calendar.add_trading_days(run.last.date, 1)
    return Hold(
        index=index,
        date=day,
        cause=documents.to_data(run.stopped),
        further_causes=documents.to_data(list(run.doubts[1:])),
        value=evidence_on(market, book.definitions[index.code], runs, day).close.value if run.doubts else None,
        due_at=book.due_at(index.code, day),
    )
