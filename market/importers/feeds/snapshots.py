"""Reads the bids and offers of the exchange's snapshot: which day they are of, and how near to its close."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from core.importers import BadCell, Extract, Row, Text
from core.importers.files.sources import BadFile
from core.importers.values.dates import parse_date
from core.presentation import formatting
from market.importers.closing_bids import SIDES, SNAPSHOT_PRICES, SnapshotPrice
from market.importers.feeds.columns import NO_DATE, SECURITY, Figure, Positive, Time
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.sessions import COUNTS_TO
from market.models import BidSource

MOSCOW = ZoneInfo("Europe/Moscow")
# By the snapshot's own clock, which runs 15 minutes ahead of its figures for those who do not subscribe.
OPENS, NEARLY_CLOSES, HAS_CLOSED = time(9, 50), time(18, 30), time(19, 5)
STILL_TRADING = "T"
NOT_TRADING = ("N", "C")
EVENING_SESSION, WEEKEND_SESSION = "2", "5"

_COLUMNS = {
    "SECID": SECURITY,
    "BOARDID": Text("board"),
    "LASTBID": Positive("last_bid"),
    "LASTOFFER": Positive("last_offer"),
    "BID": Positive("bid"),
    "OFFER": Positive("offer"),
    "NUMTRADES": Figure("trades"),
    "TRADINGSTATUS": Text("status"),
    "TRADINGSESSION": Text("session"),
}


def bids_and_offers(main: DataBlock, reply: Mapping[str, DataBlock], day: date) -> list[Extract]:
    """Return the bids and offers of the main boards' rows. Warn of a snapshot that gives none, or early ones."""
    if not main.lines:
        main.warn(_("This snapshot has no rows of the main boards, so it gives no bids or offers."))
        return []
    taken = _taken_at(reply["marketdata"])
    if reason := _why_not_of(day, taken, main, reply):
        main.warn(reason)
        return []
    taken = taken or datetime.combine(day, time.min, MOSCOW)
    is_near_the_close = taken.date() == day and NEARLY_CLOSES <= taken.time() < HAS_CLOSED
    if STILL_TRADING in main.texts("TRADINGSTATUS") and not is_near_the_close:
        main.warn(_("Trading was still open, and not about to close. Load a snapshot taken just before the close."))
    return main.extract("quotes", _COLUMNS, partial(_rows, main, taken), date=day)


def _taken_at(block: DataBlock) -> datetime | None:
    """Return the latest of the rows' own clocks: a quiet security's stops at its last change."""
    stamps = [text.partition(" ") for text in set(block.texts("SYSTIME")) if text and not text.startswith(NO_DATE)]
    try:
        moments = [(parse_date(day), Time("time").parse(clock or "00:00:00")) for day, _space, clock in stamps]
    except BadCell as fault:
        raise BadFile(f"SYSTIME: {fault}") from fault
    return datetime.combine(*max(moments), MOSCOW) if moments else None


def _why_not_of(day: date, taken: datetime | None, main: DataBlock, reply: Mapping[str, DataBlock]) -> str:
    """Say why the bids and offers cannot be those of the day's main session, if they cannot."""
    stated = {text for block in (main, reply.get("dataversion")) if block for text in block.texts(COUNTS_TO)}
    try:
        counts_to = {parse_date(text) for text in stated - {"", NO_DATE}}
    except BadCell as fault:
        raise BadFile(f"{COUNTS_TO}: {fault}") from fault
    if (taken and taken.date() < day) or counts_to - {day} or WEEKEND_SESSION in main.texts("TRADINGSESSION"):
        return _("This snapshot is of a session that counts to a later day, so its bids and offers are not loaded.")
    if taken and taken.date() == day and time.min < taken.time() < OPENS:
        said = _("This snapshot was taken before the main session of %(date)s, so its bids and offers are not loaded.")
        return said % {"date": formatting.day(day)}
    return ""


def _rows(block: DataBlock, taken: datetime, rows: Iterator[Row]) -> Iterator[Row]:
    standings: set[int] = set()
    for row in rows:
        if seen := list(_snapshot_prices(row, taken)):
            standings.update(each.standing for each in seen)
            yield replace(row, values={"security": row["security"], "date": row["date"], SNAPSHOT_PRICES: seen})
    if not standings:
        block.warn(
            _(
                "This snapshot gives no bids or offers: the exchange clears them at the close. Without them there is "
                "no level 1 value. Take a snapshot just before the close."
            )
        )
    elif standings == {BidSource.Timing.LATE}:
        block.warn(_("This snapshot was taken after the close, so its bids and offers only fill in what is blank."))


def _snapshot_prices(row: Row, taken: datetime) -> Iterator[SnapshotPrice]:
    """Yield a row's bid and offer.

    The exchange may fill in LASTBID and LASTOFFER at the close; until then the best ones stand in.
    """
    is_late = (
        row["status"] in NOT_TRADING
        or row["session"] == EVENING_SESSION
        or taken >= datetime.combine(row["date"], HAS_CLOSED, MOSCOW)
        # Only an auction leaves a bid above the offer.
        or (row["offer"] and (row["bid"] or 0) > row["offer"])
    )
    of_the_best = BidSource.Timing.LATE if is_late else BidSource.Timing.IN_SESSION
    for side in SIDES:
        if price := row[side] or row[side.removeprefix("last_")]:
            standing = BidSource.Timing.CLOSING if row[side] else of_the_best
            yield SnapshotPrice(side, price, row["board"] or "", bool(row["trades"]), standing, taken)
