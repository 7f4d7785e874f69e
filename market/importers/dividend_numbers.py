"""Tells apart the dividends that share a record date, where a file does not number them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count

from django.utils.translation import gettext as _

from core.importers import Row
from market.engine.enums import EventType
from market.models import Event

NUMBER = "dividend_number"


def with_numbers(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield a table's events, each dividend with the number of the stored one that it is about, or else a new one."""
    days = defaultdict(list)
    for row in map(without_own_currency, rows):
        if row["type"] == EventType.DIVIDEND and row["security"]:
            days[row.part, row["security"].pk, row["date"]].append(row)
        else:
            yield row
    stored = defaultdict(list)
    for event in Event.objects.filter(type=EventType.DIVIDEND, security__in={key[1] for key in days}).order_by(
        "number"
    ):
        stored[event.security_id, event.date].append(event)
    for (_part, security_id, day), listed in days.items():
        if number_dividends(listed, stored[security_id, day]):
            yield from listed


def without_own_currency(row: Row) -> Row:
    """Blank a currency that says nothing, so that a dividend has one spelling."""
    if row["currency"] and (row["security"] is None or row["currency"] == row["security"].currency):
        row.values["currency"] = None
    return row


def number_dividends(rows: Sequence[Row], stored: Sequence[Event], *, is_whole: bool = False) -> bool:
    """Number one file's rows of one security and record date, and return whether that could be done.

    A row is the stored dividend that has its value, or else a correction of one in its currency. Unless the rows are
    the day's whole list, one that could correct any of several is refused.
    """
    taken = {int(row[NUMBER]) for row in rows if row[NUMBER]}
    distinct: dict[object, Row] = {}
    twins = [(row, distinct.setdefault((row["currency"], row["value"]), row)) for row in rows if not row[NUMBER]]
    left, free = list(distinct.values()), [event for event in stored if event.number not in taken]
    _pair(left, free, lambda row, event: _same_value(row, event) and _same_currency(row, event))
    _pair(left, free, _same_value)
    for row in () if is_whole else left:
        rivals = sum(_same_currency(row, event) for event in free)
        if rivals > sum(other["currency"] == row["currency"] for other in left):
            row.refuse(_("Several dividends are stored for this date. Say which in the column “dividend_number”."))
            return False
    _pair(left, free, _same_currency)
    unused = (number for number in count(1) if number not in taken | {event.number for event in stored})
    for row in left:
        row.values[NUMBER] = next(unused)
        if row[NUMBER] > 1:
            row.warn(_("Another dividend has this record date. Both count: delete one if they are the same."), "date")
    for row, first in twins:
        if row is not first:
            row.values[NUMBER] = first[NUMBER]
            row.warn(_("This dividend is listed twice, and counted once. If there are two, correct it."), "date")
    return True


def _pair(rows: list[Row], events: list[Event], fits: Callable[[Row, Event], bool]) -> None:
    """Give rows the numbers of the events that fit them, and take both off their lists."""
    for row in list(rows):
        if event := next((each for each in events if fits(row, each)), None):
            row.values[NUMBER] = event.number
            if "currency" in row.values and not _same_currency(row, event):
                message = _("This changes the currency of the stored dividend, which was %(currency)s.")
                row.warn(message % {"currency": event.currency or row["security"].currency}, "currency")
            rows.remove(row)
            events.remove(event)


def _same_value(row: Row, event: Event) -> bool:
    return bool(row["value"] == event.value)


def _same_currency(row: Row, event: Event) -> bool:
    """Say whether their currencies agree. A row that gives no value names no currency either."""
    own = row["security"].currency
    return "value" not in row.values or bool((row["currency"] or own) == (event.currency or own))
