"""One day's value by any formula: its input, its close, its evidence and its breakdown."""

from dataclasses import dataclass
from datetime import date

from core.engine.dates import Series
from core.engine.notes import Note
from indices.engine.bases import Base
from indices.engine.closes import Close
from indices.engine.formulas import Day, formula_of
from indices.engine.formulas.interface import BreakdownLine
from indices.engine.market import Market
from indices.engine.rules import Rules

FORMAT = "fairfloat.index-value/1"


@dataclass(frozen=True, slots=True)
class ValueEvidence:
    """An index's close, with the rules and the day's input that give it."""

    format: str
    index: str
    rules: Rules
    day: Day
    close: Close


def day_from_market(market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules) -> Day:
    """Gather one day's input for an index that holds securities."""
    return formula_of(rules.formula).read_day(market, bases, {}, previous, day, rules)


def close_from_day(day: Day, rules: Rules) -> Close:
    """Calculate the close that a day's input gives."""
    return day.close(rules)


def evidence_from_day(index: str, day: Day, rules: Rules) -> ValueEvidence:
    """Calculate a day's close, and return it with all that it rests on."""
    return ValueEvidence(FORMAT, index, rules, day, close_from_day(day, rules))


def breakdown(evidence: ValueEvidence, day_before: ValueEvidence | None) -> list[BreakdownLine]:
    """Return each constituent's weight and its contribution to the day's change, the heaviest first."""
    lines = evidence.day.breakdown(evidence.close, day_before.day if day_before else None)
    return sorted(lines, key=lambda line: (-(line.weight or 0), line.code))


def divisor_reasons(evidence: ValueEvidence) -> tuple[Note, ...]:
    """Return why the divisor was set on this day, or nothing if it was not."""
    return evidence.day.divisor_reasons(evidence.close)
