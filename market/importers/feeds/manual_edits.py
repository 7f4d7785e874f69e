"""Tells the records that a feed wrote from those that a person entered, changed or deleted."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any

from django.db.models import F, QuerySet

from market.importers.feeds.data_blocks import DataBlock

# It starts the name of a load's sheet. A workbook's sheet cannot have a colon in its name.
MARK = "iss:"


@dataclass(frozen=True)
class Authorship:
    """Who wrote a set of records.

    `fed` has the ids of those that only feeds have written. `overruled` has the last version that a feed wrote of each
    record that a person then changed or deleted.
    """

    fed: set[int]
    overruled: list[Any]


def marked_as_feed(block: DataBlock, name: str) -> DataBlock:
    """Return the block under a name by which its loads are later known as the exchange's."""
    return replace(block, name=MARK + name)


def read_authorship(history: QuerySet[Any]) -> Authorship:
    """Read who wrote each record from its history. A reply's change comes with a new load, and an edit does not."""
    found = Authorship(set(), [])
    ordered = history.annotate(sheet=F("load__sheet")).order_by("id", "history_id")
    for pk, versions in groupby(ordered, attrgetter("id")):
        for before, version in pairwise([None, *versions]):
            if not (version and (version.sheet or "").startswith(MARK)) or (
                before and before.load_id == version.load_id
            ):
                found.overruled.extend([before] if before else [])
                break
        else:
            found.fed.add(pk)
    return found
