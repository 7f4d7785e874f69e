"""Reads the exchange's end-of-day results: shares and bonds, indices, the curve and splits."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

from django.utils.translation import gettext as _

from core.engine.ratios import as_stored
from core.importers import Extract, Row, Text
from core.presentation import formatting
from market.engine import indicators
from market.engine.enums import ROUBLE, EventType
from market.importers.board_choice import BOARD
from market.importers.columns import Currency
from market.importers.feeds import boards, sessions
from market.importers.feeds.columns import DATE, SECURITY, FeedDate, Figure, Positive, Signed, Time
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.manual_edits import marked_as_feed, read_authorship
from market.importers.feeds.new_securities import mentioned_securities
from market.models import Event
from market.presentation.messages import shortened_list

WHOLE_DAY = ("", "3")
# Trading stops for some days around a split, so two dates this close may be one split.
SAME_SPLIT = timedelta(days=14)
YIELD_INDICES = indicators.YIELD_INDICES

_QUOTE = {
    "TRADEDATE": DATE,
    "SECID": SECURITY,
    "BOARDID": Text(BOARD),
    "FACEUNIT": Currency("currency"),
    "MARKETPRICE2": Positive("market_price2"),
    "LEGALCLOSEPRICE": Positive("close"),
    "NUMTRADES": Figure("trades"),
    "VALUE": Figure("turnover"),
    "VOLUME": Figure("volume"),
    "ACCINT": Figure("accrued"),
}
_INDEX = {
    "TRADEDATE": DATE,
    "SECID": Text("code", required=True),
    "BOARDID": Text("board"),
    "CURRENCYID": Text("currency"),
    "CLOSE": Signed("value"),
    "YIELD": Signed("yield"),
    "DURATION": Positive("duration"),
}
_PARAMETERS = ("b1", "b2", "b3", "t1", *(f"g{number}" for number in range(1, 10)))
_CURVE = {"TRADEDATE": DATE, "TRADETIME": Time("time")} | {
    name.upper(): Signed(name, required=True) for name in _PARAMETERS
}
_SPLIT = {
    "TRADEDATE": DATE,
    "SECID": SECURITY,
    "BEFORE": Positive("before", required=True),
    "AFTER": Positive("value", required=True),
}


def history(block: DataBlock) -> list[Extract]:
    """Return the quotes, or the index values, in a history of trading."""
    days = block.where("TRADINGSESSION", lambda session: session in WHOLE_DAY)
    if len(days.lines) < len(block.lines):
        block.notice(_("Rows for a single session were left out: only the whole day's results are loaded."))
    days, closures = sessions.own_days(days)
    if _is_of_indices(block):
        return days.extract("indicators", _INDEX, _levels_and_yields)
    main = boards.on_main_boards(days)
    if others := set(days.texts("BOARDID")) - set(main.texts("BOARDID")):
        block.notice(_("Left out, as not main rouble boards: %(names)s.") % {"names": shortened_list(others)})
    if block.has("CLOSE") and not block.has("LEGALCLOSEPRICE"):
        block.warn(_("There is no LEGALCLOSEPRICE, so no closing price is loaded. CLOSE is only the last trade."))
    return [
        *closures,
        *main.extract("quotes", _QUOTE, _quotes),
        *mentioned_securities(main),
        *indexed_faces(main, "FACEVALUE"),
    ]


def yields(block: DataBlock) -> list[Extract]:
    """Warn that a history of yields is not loaded."""
    block.warn(_("Nothing is loaded from a history of yields: its accrued interest is as of settlement."))
    return []


def indexed_faces(
    block: DataBlock, face: str, *, dated_by: str = "TRADEDATE", day: date | None = None
) -> list[Extract]:
    """Return the face values that a block gives for index-linked bonds."""

    def of_linked_bonds(rows: Iterator[Row]) -> Iterator[Row]:
        return (row for row in rows if row["security"].index_linked and row["date"] and row["face"])

    if not block.has(face):
        return []
    columns = {dated_by: FeedDate("date"), "SECID": SECURITY, face: Positive("face")}
    return block.extract("indexed_faces", columns, of_linked_bonds, date=day)


def curve(block: DataBlock) -> list[Extract]:
    """Return each day's last parameters of the yield curve."""
    return block.extract("curve", _CURVE, _last_of_each_day)


def splits(block: DataBlock) -> list[Extract]:
    """Return the splits that are not yet on record."""
    block = marked_as_feed(block, "splits")
    ratios = block.extract("events", _SPLIT, lambda rows: _not_yet_recorded(_as_ratios(rows)), type=EventType.SPLIT)
    return [*ratios, *mentioned_securities(block)]


def _is_of_indices(block: DataBlock) -> bool:
    """Say whether a history is of indices, by its columns or boards.

    One that was cut down may have only its yield to show.
    """
    if block.has("CAPITALIZATION", "DIVISOR"):
        return True
    if block.has("BOARDID"):
        return set(block.texts("BOARDID")) <= boards.INDEX_BOARDS
    return block.has("YIELD") and not block.has("LEGALCLOSEPRICE", "MARKETPRICE2", "ACCINT", "NUMTRADES")


def _quotes(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield the rows that have a figure, each with its board: the table chooses among a security's boards."""
    for row in rows:
        # On a rouble board, accrued interest is in roubles whatever the bond's currency.
        if row.values.pop("currency", row["security"].currency) != ROUBLE:
            row.values.pop("accrued", None)
        row.values.setdefault(BOARD, "")
        if row.values.keys() - {"security", "date", BOARD}:
            yield row


def _levels_and_yields(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield each figure of an index as an indicator. The exchange writes 0 for one that it did not work out."""
    codes = {"value": indicators.level_code, "yield": indicators.yield_code, "duration": indicators.duration_code}
    for row in rows:
        is_rate = indicators.is_rate(row["code"], on_money_market=row["board"] == boards.MONEY_MARKET)
        if not is_rate and (row["value"] or 0) < 0:
            row.refuse(_("It cannot be negative."), "value")
            continue
        # A rate in another currency can pass through zero.
        may_be_zero = {"value"} if is_rate and row["currency"] not in (None, ROUBLE, "SUR") else ()
        for name, code_of in codes.items():
            if row[name] or (row[name] == 0 and name in may_be_zero):
                yield replace(row, values={"date": row["date"], "code": code_of(row["code"]), "value": row[name]})


def _last_of_each_day(rows: Iterator[Row]) -> Iterator[Row]:
    last = {row["date"]: row for row in sorted(rows, key=lambda row: str(row.values.pop("time", "")))}
    return iter(last.values())


def _as_ratios(rows: Iterator[Row]) -> Iterator[Row]:
    for row in rows:
        row.values["value"] = as_stored(Fraction(row["value"]) / Fraction(row.values.pop("before")))
        yield row


def _not_yet_recorded(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield the splits that neither change one that a person entered, nor repeat one under another date."""
    listed = list(rows)
    days = {(row["security"].pk, row["date"]) for row in listed}
    stored = Event.objects.filter(type=EventType.SPLIT)
    fed = read_authorship(Event.history.filter(type=EventType.SPLIT)).fed

    def stands_against(split: Event, row: Row) -> bool:
        if split.date == row["date"]:
            return split.pk not in fed and split.value != row["value"]
        return abs(split.date - row["date"]) <= SAME_SPLIT and (split.security_id, split.date) not in days

    for row in listed:
        own = (split for split in stored if split.security_id == row["security"].pk)
        if rival := next((split for split in own if stands_against(split, row)), None):
            message = _("This split is on record for %(date)s with the ratio %(ratio)s, and that stays.")
            row.warn(message % {"date": formatting.day(rival.date), "ratio": formatting.ratio(rival.value)}, "date")
        else:
            yield row
