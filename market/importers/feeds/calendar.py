"""Reads working days from the production calendar's XML, and trading days from the exchange's calendar."""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from core.importers import BadCell, Column, Extract, Row, Run, Source, Text
from core.importers.files.sources import BadFile
from core.importers.values.cells import Cell
from market.engine.enums import HOME_VENUE
from market.importers.feeds.columns import DATE, FeedDate
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.manual_edits import marked_as_feed, read_authorship
from market.models import CalendarDay

# Days that the President declared non-working in 2020 and 2021 were not holidays: exchanges and banks worked.
BY_DECREE = ("указ президента", "нерабоч")
STOCK_MARKET = ("", "stock")
# The exchange's reason for a session on a day off.
WEEKEND_SESSION = "W"


class DayType(Column):
    """The production calendar's type of day, read as whether it is worked."""

    WORKING = {"1": False, "2": True, "3": True}

    def parse(self, cell: Cell) -> bool:
        if cell not in self.WORKING:
            raise BadCell(_("It must be one of: %(choices)s.") % {"choices": "; ".join(self.WORKING)})
        return self.WORKING[str(cell)]


class IsOpen(DayType):
    """The exchange's flag for a day on which it is open."""

    WORKING = {"0": False, "1": True}


_SESSION = {
    "DATE": DATE,
    "IS_WORK_DAY": IsOpen("trading", required=True),
    "TRADE_SESSION_DATE": FeedDate("counts_to"),
    "REASON": Text("reason"),
}


def extracts(root: Element, source: Source, run: Run) -> list[Extract]:
    """Return the working days and days off in a production calendar."""
    if root.get("country", "ru").lower() != "ru":
        raise BadFile(_("This is another country's calendar."))
    decrees = {
        holiday.get("id", "")
        for holiday in root.iterfind("holidays/holiday")
        if any(words in holiday.get("title", "").lower() for words in BY_DECREE)
    }
    days = [day.attrib | {"d": f"{root.get('year', '')}.{day.get('d', '')}"} for day in root.iterfind("days/day")]
    if not days:
        raise BadFile(_("The calendar lists no days."))
    block = DataBlock.of_records(source, run, "", days)
    lawful = block.where("H", lambda holiday: holiday not in decrees)
    if count := len(days) - len(lawful.lines):
        block.notice(
            _("Days off by decree were left as they are, since exchanges worked: %(count)s.") % {"count": count}
        )
    return lawful.extract("calendar", {"D": DATE, "T": DayType("working", required=True)})


def sessions(block: DataBlock) -> list[Extract]:
    """Read the exchange's calendar, which lists only the days that differ from a five-day week."""
    own = block.where("ENGINE", lambda engine: engine in STOCK_MARKET)
    if others := len(block.lines) - len(own.lines):
        block.warn(_("Days of other markets than the stock market were left out: %(count)s.") % {"count": others})
    return marked_as_feed(own, "calendar").extract("calendar", _SESSION, _trading_days)


def _trading_days(rows: Iterator[Row]) -> Iterator[Row]:
    by_hand = _set_by_hand()
    for row in rows:
        counts_to, reason = row.values.pop("counts_to", None), row.values.pop("reason", None)
        is_own_session = counts_to == row["date"] if counts_to else reason != WEEKEND_SESSION
        row.values["trading"] = row["trading"] and is_own_session
        if by_hand.get(row["date"], row["trading"]) == row["trading"]:
            yield row
        else:
            row.warn(_("The calendar says otherwise for this day, and was set by hand, so it stays."), "date")


def _set_by_hand() -> dict[date, bool | None]:
    """Return the answers to "is it a trading day?" that a person gave, in the admin or in a table."""
    stated = CalendarDay.objects.filter(venue=HOME_VENUE).exclude(trading=None)
    fed = read_authorship(CalendarDay.history.filter(id__in=stated).exclude(trading=None)).fed
    return dict(stated.exclude(pk__in=fed).values_list("date", "trading"))
