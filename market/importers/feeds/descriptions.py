"""Reads the exchange's lists, descriptions and snapshots of securities."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from core.engine.dates import latest_on
from core.importers import BadCell, Choice, Extract, Outcome, Row
from core.importers.files.sources import BadFile
from core.importers.values.dates import parse_date
from market.importers.feeds import boards, snapshots
from market.importers.feeds.columns import NO_DATE, SECURITY, FeedDate, Positive
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.new_securities import mentioned_securities
from market.importers.feeds.past_listing import ListingPeriod, listing_period
from market.importers.feeds.trading_history import indexed_faces
from market.models import Listing, ShareCount, labels

Reply = Mapping[str, DataBlock]

STILL_TRADING = snapshots.STILL_TRADING
_GROUPS = {
    f"stock_{group}"
    for group in ("shares", "foreign_shares", "dr", "bonds", "eurobond", "ppif", "etf", "qnv", "mortgage")
}
_SIZE = {"SECID": SECURITY, "ISSUESIZE": Positive("issued"), "ISSUESIZEPLACED": Positive("placed")}
_LEVEL = {"SECID": SECURITY, "LISTLEVEL": Choice("level", labels=labels.LEVELS)}


def securities(block: DataBlock, reply: Reply) -> list[Extract]:
    """Return the securities, issue sizes, listing levels and indexed faces in a list of securities."""
    own = block.where("GROUP", lambda group: not group or group in _GROUPS)
    if others := len(block.lines) - len(own.lines):
        block.notice(_("Rows left out as futures, currencies, indices and the like: %(count)s.") % {"count": others})
    day = _date_of(reply)
    extracts = mentioned_securities(own, day)
    if day is None:
        if own.has("ISSUESIZE", "LISTLEVEL"):
            block.warn(_("The reply does not give its own date, so issue sizes and listing levels are not loaded."))
        return extracts
    main, since = boards.on_main_boards(own), {"from": day}
    return [
        *extracts,
        *own.extract("issued", _SIZE, _new_sizes, **since),
        *own.extract("listings", _LEVEL, partial(_changes, Listing, "level"), **since),
        *indexed_faces(main, "FACEVALUE", day=day),
        *indexed_faces(main, "FACEVALUEONSETTLEDATE", dated_by="SETTLEDATE"),
    ]


def description(block: DataBlock, reply: Reply) -> list[Extract]:
    """Return what one security's description gives. It has a row for each of the columns that a list would have."""
    record = dict(zip(block.texts("NAME"), block.texts("VALUE"), strict=True))
    listed = DataBlock.of_records(block.source, block.run, block.name, [record])
    admission = listing_period(reply.get("boards"))
    is_ours = not record.get("GROUP") or record["GROUP"] in _GROUPS
    # A share that still trades has often been issued anew, so today's count says nothing of its past.
    if not (admission and is_ours and (admission.last or listed.has("INITIALFACEVALUE"))):
        return securities(listed, reply)
    day = _date_of(reply)
    return [
        *mentioned_securities(listed, day),
        *listed.extract("issued", _SIZE, lambda rows: admission.sizes(map(_as_placed, rows))),
        *listed.extract("listings", _LEVEL | {"MATDATE": FeedDate("matures")}, partial(_levels, admission, day)),
        *indexed_faces(listed, "FACEVALUE", day=day),
    ]


def _levels(admission: ListingPeriod, day: date | None, rows: Iterator[Row]) -> Iterator[Row]:
    """Yield the past listing where it can be filled in, and otherwise any change of today's level."""
    for row in rows:
        past = list(admission.levels(row))
        today = replace(row, values=row.values | {"from": day})
        yield from past if past or day is None else _changes(Listing, "level", iter([today]))


def market_data(block: DataBlock, reply: Reply) -> list[Extract]:
    """Return the bids and offers of a snapshot, and the securities that it mentions."""
    main, day = boards.on_main_boards(block), _date_of(reply)
    if day is None:
        raise BadFile(_("The snapshot does not give its own date. Ask for it with the column SYSTIME."))
    return [*snapshots.bids_and_offers(main, reply, day), *mentioned_securities(main, day)]


def _date_of(reply: Reply) -> date | None:
    """Return the day that a reply speaks of.

    A description has no date, but a board that still trades is listed through the day of the reply.
    """
    for name, heading in (("dataversion", "TRADE_DATE"), ("marketdata", "SYSTIME"), ("boards", "LISTED_TILL")):
        if block := reply.get(name):
            block = block.where("IS_TRADED", lambda traded: traded != "0")
            try:
                days = [parse_date(text) for text in set(block.texts(heading)) if text and not text.startswith(NO_DATE)]
            except BadCell as fault:
                raise BadFile(f"{name}, {heading}: {fault}") from fault
            if days:
                return max(days)
    return None


def _new_sizes(rows: Iterator[Row]) -> Iterator[Row]:
    def warn_of_treasury(row: Row, count: ShareCount) -> None:
        if count.treasury and count.valid_from != row["from"]:
            row.warn(_("The issue size has changed. Enter the issuer's own shares for the new one."), "issued")

    return _changes(ShareCount, "issued", map(_as_placed, rows), warn_of_treasury)


def _as_placed(row: Row) -> Row:
    if placed := row.values.pop("placed", None):
        row.values["issued"] = placed
    return row


def _changes(
    model: type[Listing | ShareCount], name: str, rows: Iterator[Row], warn: Callable[[Row, Any], None] | None = None
) -> Iterator[Row]:
    """Yield the rows that differ from the record in force.

    Repeating what is in force would add a record a day, and hide the details that a person gave the last one.
    """
    stored = defaultdict(list)
    for record in model.objects.all():
        stored[record.security_id].append(record)
    for row in rows:
        if row[name] is None:
            continue
        standing = latest_on(row["from"], stored[row["security"].pk], attrgetter("valid_from"))
        if standing and getattr(standing, name) == row[name]:
            row.part.count(Outcome.UNCHANGED)
            continue
        if standing and warn:
            warn(row, standing)
        yield row
