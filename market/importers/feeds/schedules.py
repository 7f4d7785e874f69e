"""Reads a bond's coupons, repayments and offers from the exchange's "bondization"."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from django.utils.translation import gettext as _

from core.engine.decimals import exact, rounded, total
from core.importers import Column, Extract, Row, Text
from core.importers.reading.formats import Refine
from market.engine.bonds import KOPECKS
from market.engine.enums import OfferKind
from market.importers.feeds.columns import DATE, SECURITY, FeedDate, Figure, Positive
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.new_securities import mentioned_securities
from market.importers.schedule_replacement import COUPONS, OFFERS, ORIGIN, PRINCIPAL, ScheduleOrigin

KOPECK = Decimal("0.01")

_FACES = {"FACEVALUE": Positive("face"), "INITIALFACEVALUE": Positive("initial_face")}
_COUPON = {
    "COUPONDATE": DATE,
    "STARTDATE": FeedDate("start"),
    "VALUEPRC": Figure("rate"),
    "VALUE": Figure("coupon"),
    "RECORDDATE": FeedDate("record_date"),
}
_REPAYMENT = {"AMORTDATE": DATE, "VALUE": Figure("principal")}
_OFFER = {"OFFERDATE": FeedDate("date"), "OFFERTYPE": Text("offer")}
_OFFER_WORDS = {"call": OfferKind.CALL, "колл": OfferKind.CALL, "соглашени": OfferKind.AGREED}


def coupons(block: DataBlock, reply: Mapping[str, DataBlock] | None = None) -> list[Extract]:
    return _extracts(block, _origin(COUPONS, reply), _COUPON | _FACES, _coupons)


def repayments(block: DataBlock, reply: Mapping[str, DataBlock] | None = None) -> list[Extract]:
    is_page = bool(reply and _is_page(PRINCIPAL, reply))
    return _extracts(block, _origin(PRINCIPAL, reply), _REPAYMENT | _FACES, partial(_repayments, is_page=is_page))


def offers(block: DataBlock, reply: Mapping[str, DataBlock] | None = None) -> list[Extract]:
    return _extracts(block, _origin(OFFERS, reply), _OFFER, _offers)


READERS = {COUPONS: coupons, PRINCIPAL: repayments, OFFERS: offers}


def _origin(name: str, reply: Mapping[str, DataBlock] | None) -> ScheduleOrigin:
    """Return what the reply says of its own extent. A block read without its reply counts as a page."""
    if reply is None:
        return ScheduleOrigin(name, frozenset([name]), is_page=True)
    blocks = {each: reply[each] for each in READERS if each in reply}
    named = (set(block.texts("SECID" if block.has("SECID") else "ISIN")) for block in blocks.values())
    return ScheduleOrigin(
        name,
        frozenset(blocks),
        is_page=any(_is_page(each, reply) for each in blocks),
        has_cursor=f"{COUPONS}.cursor" in reply,
        has_other_bonds=any(len(bonds) > 1 for bonds in named),
    )


def _is_page(name: str, reply: Mapping[str, DataBlock]) -> bool:
    if (cursor := reply.get(f"{name}.cursor")) is None:
        return False
    spans = zip(cursor.texts("INDEX"), cursor.texts("TOTAL"), strict=True)
    return any(index not in ("", "0") or count not in ("", str(len(reply[name].lines))) for index, count in spans)


def _extracts(block: DataBlock, origin: ScheduleOrigin, columns: Mapping[str, Column], refine: Refine) -> list[Extract]:
    # The load keeps this name, by which its rows are later known as the exchange's.
    block = replace(block, name=origin.block)
    if not block.has("SECID"):
        # Older replies name the bond by its ISIN alone.
        lines = [
            (number, [*cells, isin]) for (number, cells), isin in zip(block.lines, block.texts("ISIN"), strict=True)
        ]
        block = replace(block, headings=[*block.headings, "SECID"], lines=lines)
    rows = block.extract("cashflows", {**columns, "SECID": SECURITY}, refine, **{ORIGIN: origin})
    return [*rows, *mentioned_securities(block)]


def _coupons(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield the coupons to save.

    An index-linked bond's coming coupons are only today's face at the rate, so just the rate is kept.
    """
    for schedule in _by_bond(rows):
        if _is_indexed(schedule[0]):
            repeated = schedule[-1]["coupon"]
            for row in reversed(schedule):
                if row["coupon"] not in (None, repeated) and not _is_on_todays_face(row):
                    break
                if row["rate"] is not None:
                    row.values.pop("coupon", None)
        yield from map(_without_faces, map(_without_stray_record_date, schedule))


def _without_stray_record_date(row: Row) -> Row:
    if (record := row["record_date"]) and not (row["start"] or date.min) <= record <= row["date"]:
        row.warn(_("This record date is outside its coupon's period, and was left out."), "record_date")
        row.values["record_date"] = None
    return row


def _repayments(rows: Iterator[Row], *, is_page: bool) -> Iterator[Row]:
    """Yield the repayments to save.

    An index-linked bond's are shown at today's face, and are restated to the initial one.
    """
    for schedule in _by_bond(rows):
        known = [row for row in schedule if row["principal"]]
        if known and _is_indexed(known[0]):
            _unindex(known, is_page=is_page)
        yield from map(_without_faces, known)


def _offers(rows: Iterator[Row]) -> Iterator[Row]:
    found: dict[tuple[object, ...], Row] = {}
    for row in rows:
        if row["date"] is None:
            row.notice(_("An offer with no date was left out."), "date")
            continue
        text = (row["offer"] or "").lower()
        row.values["offer"] = next((kind for word, kind in _OFFER_WORDS.items() if word in text), OfferKind.PUT)
        row.values["cancelled"] = "отмен" in text
        # A cancelled offer may be announced anew for the same day.
        key = (row["security"], row["date"], row["offer"])
        if key not in found or not row["cancelled"]:
            found[key] = row
    return iter(found.values())


def _by_bond(rows: Iterator[Row]) -> Iterable[list[Row]]:
    schedules = defaultdict(list)
    for row in sorted(rows, key=lambda row: row["date"]):
        schedules[row["security"]].append(row)
    return schedules.values()


def _is_indexed(row: Row) -> bool:
    return bool(row["face"] and row["initial_face"] and row["face"] > row["initial_face"])


@exact
def _is_on_todays_face(row: Row) -> bool:
    if not (row["start"] and row["rate"] and row["face"]):
        return False
    return bool(abs(row["face"] * row["rate"] * (row["date"] - row["start"]).days / 36_500 - row["coupon"]) < KOPECK)


@exact
def _unindex(repayments: list[Row], *, is_page: bool) -> None:
    initial_face = repayments[0]["initial_face"]
    indexed = repayments[0]["face"] if is_page else total(row["principal"] for row in repayments)
    for row in repayments:
        row.values["principal"] = rounded(row["principal"] * initial_face / indexed, KOPECKS)
    if not is_page:  # the last takes what rounding has left over
        repayments[-1].values["principal"] += initial_face - total(row["principal"] for row in repayments)


def _without_faces(row: Row) -> Row:
    for column in _FACES.values():
        row.values.pop(column.name, None)
    return row
