"""Infers a security's past listing from its description, for the time that no snapshot covers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from core.importers import BadCell, Row
from core.importers.files.sources import BadFile
from core.importers.values.dates import parse_date
from core.presentation import formatting
from market.engine.enums import EventType, ListingLevel
from market.importers.feeds.columns import NO_DATE
from market.importers.feeds.data_blocks import DataBlock
from market.models import Event, Listing, ShareCount

# A bond's last day of trading comes shortly before it matures, and that is no delisting.
BEFORE_MATURITY = timedelta(days=14)


@dataclass(frozen=True)
class ListingPeriod:
    """The first day that a security was listed, and the last if no board trades it any more."""

    first: date
    last: date | None

    def sizes(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Yield the issue size, dated from the first day or from the last split, which it already reflects."""
        for row in rows:
            splits = Event.objects.filter(type=EventType.SPLIT, security=row["security"])
            since = max(self.first, splits.aggregate(last=Max("date"))["last"] or self.first)
            message = _("The exchange gives only the latest issue size. It is taken to hold from %(date)s.")
            yield from _backdated(row, ShareCount, "issued", since, message)

    def levels(self, row: Row) -> Iterator[Row]:
        """Yield the listing level, dated from the first day, and the delisting unless the security simply matured."""
        matures = row["matures"]
        message = _("The exchange gives only the latest listing level. It is taken to hold from %(date)s.")
        yield from _backdated(row, Listing, "level", self.first, message)
        if self.last and not (matures and matures - self.last <= BEFORE_MATURITY):
            listings = Listing.objects.filter(security=row["security"])
            latest = listings.order_by("valid_from").last()
            if latest is None or (latest.level != ListingLevel.NONE and latest.valid_from <= self.last):
                yield replace(
                    row, values=row.values | {"from": self.last + date.resolution, "level": ListingLevel.NONE}
                )


def listing_period(boards: DataBlock | None) -> ListingPeriod | None:
    """Return when a security was listed, or None unless the reply's boards say."""
    if boards is None or not (firsts := days_in(boards, "LISTED_FROM")):
        return None
    last = max(days_in(boards, "LISTED_TILL"), default=None)
    has_ended = set(boards.texts("IS_TRADED")) == {"0"} and last is not None and last < timezone.localdate()
    return ListingPeriod(min(firsts), last if has_ended else None)


def days_in(block: DataBlock, heading: str) -> list[date]:
    """Return the distinct dates in a column."""
    try:
        return [parse_date(text) for text in set(block.texts(heading)) if text and not text.startswith(NO_DATE)]
    except BadCell as fault:
        raise BadFile(f"{block.name}, {heading}: {fault}") from fault


def _backdated(row: Row, model: type[Listing | ShareCount], name: str, since: date, message: str) -> Iterator[Row]:
    """Yield the row from that day, unless a record shows that the figure has changed or already covers the day."""
    stored = model.objects.filter(security=row["security"]).values_list("valid_from", name)
    if row[name] and all(day > since and value in (row[name], ListingLevel.NONE) for day, value in stored):
        row.warn(message % {"date": formatting.day(since)}, name)
        yield replace(row, values=row.values | {"from": since})
