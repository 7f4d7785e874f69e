"""Sets aside sessions on a holiday or a weekend, whose trading the exchange counts to a later day."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from core.importers import Extract, Row
from core.importers.schema.tables import table_named
from market.engine.calendar import is_weekend
from market.engine.enums import HOME_VENUE
from market.importers.feeds.columns import DATE, NO_DATE, FeedDate
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.manual_edits import marked_as_feed
from market.models import CalendarDay, Quote
from market.presentation.messages import shortened_list
from market.selectors.inputs import trading_calendar

COUNTS_TO = "TRADE_SESSION_DATE"


def own_days(block: DataBlock) -> tuple[DataBlock, list[Extract]]:
    """Return a history's rows that count to their own day, and what the others say of the calendar."""
    dates = list(zip(block.lines, block.texts("TRADEDATE"), block.texts(COUNTS_TO), strict=True))
    own = replace(block, lines=[line for line, day, counts_to in dates if counts_to in ("", NO_DATE, day)])
    moved = {day: line for line, day, counts_to in dates if counts_to not in ("", NO_DATE, day)}
    if not moved:
        return block, []
    message = _("Left out, as a session that the exchange counts to another day: %(days)s.")
    block.notice(message % {"days": shortened_list(moved)})
    traded = set(own.texts("TRADEDATE"))
    closed = replace(block, lines=[line for day, line in moved.items() if day not in traded])
    columns = {"TRADEDATE": DATE, COUNTS_TO: FeedDate("counts_to", required=True)}
    actor = block.run.actor
    if actor is None or table_named("calendar").allows(actor):
        return own, marked_as_feed(closed, "history").extract("calendar", columns, _closed_days, trading=False)
    return own, closed.extract("quotes", columns, _warn_if_trading)


def _closed_days(rows: Iterator[Row]) -> Iterator[Row]:
    """Mark a session's day as not trading, so that no other file's quotes can make it so."""
    calendar = trading_calendar()
    stated = set(CalendarDay.objects.filter(venue=HOME_VENUE).exclude(trading=None).values_list("date", flat=True))
    for row in rows:
        day, counts_to = row["date"], row.values.pop("counts_to")
        is_working = calendar.is_working(day)
        if day in stated or (is_working and Quote.objects.of_main_boards().filter(date=day).exists()):
            if calendar.is_trading(day):
                _warn(row)
        elif counts_to > day and (is_working or not is_weekend(day)):
            yield row


def _warn_if_trading(rows: Iterator[Row]) -> Iterator[Row]:
    """Warn of a session's day that counts as trading, where the person who loads may not change the calendar."""
    calendar = trading_calendar()
    for row in rows:
        if calendar.is_trading(row["date"]):
            _warn(row)
    yield from ()


def _warn(row: Row) -> None:
    row.warn(_("The calendar has this as a trading day. If it was not one, an administrator should mark it."), "date")
