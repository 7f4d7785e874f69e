"""The checks that a day's value must pass. The daily run holds a value that fails one; a what-if run reports it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from statistics import median

from core.engine.dates import Series
from core.engine.decimals import exact, ratio, rounded, total
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, member_size
from indices.engine.closes import Close
from indices.engine.controls import Controls
from indices.engine.market import Market
from indices.engine.moves import Move, move_of
from indices.engine.rules import Definition

_WHOLE = Decimal(100)
_PRICE_PLACES = 6


class CheckType(StrEnum):
    DATA = "data"
    BASE = "base"
    PRICED_WEIGHT = "priced_weight"
    VALUE_MOVE = "value_move"
    PRICE_MOVES = "price_moves"
    DECISIONS = "decisions"


@dataclass(frozen=True, slots=True)
class Check:
    """One finding of a check, with its figures. A check that fails has a finding for each doubt."""

    type: CheckType
    note: Note
    passed: bool


class Checker:
    """Checks the days of one index. It remembers each day's priced weight, which later days are measured against."""

    def __init__(self, market: Market, definition: Definition, bases: Series[Base], controls: Controls) -> None:
        self.market, self.definition, self.bases, self.controls = market, definition, bases, controls
        self._priced: dict[date, Decimal | None] = {}

    def checks(self, previous: Close, close: Close, quote_warnings: Sequence[Note] = ()) -> list[Check]:
        """Return the findings of every check that applies to a day. Warnings of no quotes stand for its weight's."""
        day = close.date
        unquoted = [Check(CheckType.PRICED_WEIGHT, note, passed=False) for note in quote_warnings]
        return [
            *self._base(day),
            *(unquoted or self._priced_weight(day)),
            *self._value_move(previous, close),
            *self._price_moves(previous.date, day),
            *self.decisions(day),
        ]

    def doubts(self, previous: Close, close: Close, quote_warnings: Sequence[Note] = ()) -> list[Note]:
        """Return the notes of the checks that a day fails."""
        return [each.note for each in self.checks(previous, close, quote_warnings) if not each.passed]

    def decisions(self, day: date) -> Iterator[Check]:
        """Yield what waits for a decision. Each note names the day, so that a release covers no other."""
        if self.controls.limits_on(day).waits_for_decisions and self.bases.days:
            waiting = [each for each in self.controls.pending if each.date <= day]
            for each in waiting:
                names, dates = {**each.note.names, "url": each.url}, {**each.note.dates, "day": day}
                yield Check(CheckType.DECISIONS, replace(each.note, names=names, dates=dates), passed=False)
            if not waiting:
                yield Check(CheckType.DECISIONS, Note.of("nothing_waits"), passed=True)

    def _base(self, day: date) -> Iterator[Check]:
        base = self.bases.latest(day)
        doubts = [Note.of("review_missed", date=day)] if day in self.controls.missed_reviews else []
        doubts += overdue_exclusions(base.value, day, self.market) if base else ()
        yield from (Check(CheckType.BASE, note, passed=False) for note in doubts)
        if base and not doubts:
            yield Check(CheckType.BASE, Note.of("base_in_force", date=base.date), passed=True)

    def _value_move(self, previous: Close, close: Close) -> Iterator[Check]:
        limit, old, new = self.controls.move_limits.latest(close.date), previous.value, close.value
        if limit and limit.value is not None and (move := percent_change(old, new)) is not None:
            passed = 100 * abs(new - old) <= limit.value * old
            code = "small_move" if passed else "large_move"
            note = Note.of(code, date=close.date, old=old, new=new, move=move, limit=limit.value)
            yield Check(CheckType.VALUE_MOVE, note, passed)

    def _price_moves(self, before: date, day: date) -> Iterator[Check]:
        """Yield each move beyond its limit or, if there is none, the largest."""
        base, limits, rules = self.bases.latest(day), self.controls.limits_on(day), self.definition.on(day)
        if base is None or (limits.share_move is None and limits.bond_move is None):
            return
        measured = [
            (move, limit)
            for member in base.value.members
            if (move := move_of(member, self.bases, before, day, self.market, rules))
            and (limit := limits.bond_move if move.is_bond else limits.share_move) is not None
        ]
        beyond = [(move, limit) for move, limit in measured if abs(move.percent) > limit]
        for move, limit in beyond:
            yield Check(CheckType.PRICE_MOVES, _move_note("price_move", move, day, limit), passed=False)
        if measured and not beyond:
            move, limit = max(measured, key=lambda pair: abs(pair[0].percent))
            yield Check(CheckType.PRICE_MOVES, _move_note("largest_price_move", move, day, limit), passed=True)

    @exact
    def _priced_weight(self, day: date) -> list[Check]:
        """Compare the priced weight with its median.

        A day with no prices says nothing of what is usual. With no other, the whole weight is.
        """
        limits = self.controls.limits_on(day)
        if limits.least_priced is None or (weight := self._priced_on(day)) is None:
            return []
        first = self.market.calendar.add_trading_days(day, -limits.median_days)
        days = self.market.calendar.trading_days(first, day - date.resolution)
        earlier = list(filter(None, map(self._priced_on, days)))
        usual = median(earlier) if earlier else _WHOLE
        least = usual * limits.least_priced / 100
        passed = weight >= least
        figures = {"weight": rounded(weight, 2), "usual": rounded(usual, 2), "least": rounded(least, 2)}
        note = Note.of("enough_priced" if passed else "few_priced", date=day, **figures)
        return [Check(CheckType.PRICED_WEIGHT, note, passed)]

    def _priced_on(self, day: date) -> Decimal | None:
        if day not in self._priced:
            self._priced[day] = self._weigh_priced(day) if self.bases.days else None
        return self._priced[day]

    @exact
    def _weigh_priced(self, day: date) -> Decimal | None:
        """Return the percent of the weight that has a price of the day. A frozen share needs none, and is left out.

        Before the index began, its first base and rules stand in.
        """
        found, version = self.bases.latest(day), self.definition.versions.latest(day)
        base = found.value if found else self.bases.values[0]
        rules = version.value if version else self.definition.versions.values[0]
        papers = self.market.papers
        members = [each for each in base.members if each.code in papers and not papers[each.code].freeze(day)]
        priced = {each.code for each in members if papers[each.code].prices.get(rules.price, Series()).on(day)}
        if members and len(priced) == len(members):
            return _WHOLE
        amounts = {}
        for member in members:
            try:
                amounts[member.code] = member.factor * member_size(member, base, day, self.market, rules)
            except CannotCalculate:
                continue  # it had not begun to trade
        whole = total(amounts.values())
        return 100 * total(amount for code, amount in amounts.items() if code in priced) / whole if whole else None


def overdue_exclusions(base: Base, day: date, market: Market) -> Iterator[Note]:
    """Yield a note for each excluded security that a base still holds."""
    for member in base.members:
        for exclusion in market.papers[member.code].exclusions:
            if base.counted_on <= exclusion.first_day_out <= day:
                yield Note.of("exclusion_pending", security=member.code, date=exclusion.first_day_out)


@exact
def percent_change(old: Decimal, new: Decimal, places: int = 2) -> Decimal | None:
    """Return the change from one value to another in percent, or None from zero."""
    return ratio(100 * (new - old), old, places) if old else None


def _move_note(code: str, move: Move, day: date, limit: Decimal) -> Note:
    return Note.of(
        code,
        security=move.security,
        date=day,
        since=move.since,
        expected=rounded(move.expected, _PRICE_PLACES),
        price=rounded(move.price, _PRICE_PLACES),
        move=rounded(move.percent, 2),
        limit=limit,
    )
