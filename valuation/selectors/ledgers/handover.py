"""Passes the books that a day's valuation read to whatever reads that day next in the process: usually its NAV.

One reading is kept, and only until it is asked for. It is given only if the journal shows no change of any date since.
"""

from collections import deque
from dataclasses import dataclass
from datetime import date
from functools import partial

from django.db import connection, transaction

from market.models import FactChange
from valuation.engine.rules import Rules
from valuation.models import Portfolio
from valuation.selectors.ledgers.arrears import Arrears
from valuation.selectors.ledgers.books import Ledgers

# A restored database may come to the same position by other changes, but is then in other files or was restarted.
_JOURNAL = "SELECT pg_postmaster_start_time(), pg_relation_filepath(%s::regclass)"


@dataclass(frozen=True)
class FundReading:
    """Every portfolio's books and arrears on a day, read after the journal stood at `position`."""

    day: date
    rules: Rules
    position: int
    ledgers: Ledgers
    arrears: Arrears


_left: deque[tuple[object, FundReading]] = deque(maxlen=1)


def hand_over(reading: FundReading) -> None:
    """Leave a reading once the transaction commits, since it may rest on changes that are yet to be undone."""
    transaction.on_commit(partial(_left.append, (_journal(), reading)))


def take_over(day: date, rules: Rules, position: int) -> FundReading | None:
    """Return the reading that was left, if reading again would give the same figures."""
    try:
        journal, reading = _left.pop()
    except IndexError:
        return None
    is_current = (
        (reading.day, reading.rules, reading.position, journal) == (day, rules, position, _journal())
        and not FactChange.objects.filter(pk__gt=position).exists()
        # A new portfolio changes no figure, and so is not journalled.
        and reading.ledgers.books.keys() == set(Portfolio.objects.values_list("pk", flat=True))
    )
    return reading if is_current else None


def _journal() -> object:
    """Return what tells this journal from that of any other database, or of a copy of this one."""
    with connection.cursor() as cursor:
        cursor.execute(_JOURNAL, [FactChange._meta.db_table])
        return cursor.fetchone()
