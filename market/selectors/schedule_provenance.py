"""Tells what the exchange gave of a schedule's row from what a person entered, by the row's history."""

from collections import defaultdict
from collections.abc import Collection
from itertools import groupby
from operator import itemgetter
from typing import Any

from core.importers.files.file_store import LOADED
from core.models import Load
from market.models import CashFlow

# The blocks of the exchange's reply, each with the heading that only it has.
BLOCKS = {"coupons": b"coupondate", "amortizations": b"amortdate", "offers": b"offertype"}

_FIELDS = (
    *("date", "start", "rate", "coupon", "principal", "record_date", "paid", "announced"),
    *("offer", "whole_issue", "cancelled"),
)
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_HEAD_BYTES = 1000


def given_by_exchange(security_ids: Collection[int], **where: Any) -> defaultdict[int, set[str]]:
    """Return, by row id, the fields that the exchange was the last to change. The rest are blank or a person's.

    A row is the exchange's own while its `date` is among them. `where` narrows the rows.
    """
    rows = CashFlow.objects.filter(security__in=security_ids, **where)
    history = CashFlow.history.filter(id__in=rows.values("pk")).order_by("id", "history_id")
    versions = list(history.values("id", "load", *_FIELDS))
    from_feed = _feed_loads({version["load"] for version in versions if version["load"]})
    given: defaultdict[int, set[str]] = defaultdict(set)
    for pk, own in groupby(versions, itemgetter("id")):
        before: dict[str, Any] = {}
        for version in own:
            changed = {name for name in _FIELDS if name not in before or before[name] != version[name]}
            # An edit by hand leaves the row's load as it was.
            if version["load"] in from_feed and version["load"] != before.get("load"):
                given[pk] |= changed
            else:
                given[pk] -= set(_FIELDS) if changed & {"date", "offer"} else changed
            before = version
    return given


def _feed_loads(load_ids: Collection[int]) -> set[int]:
    return {load.pk for load in Load.objects.filter(pk__in=load_ids) if _is_from_feed(load)}


def _is_from_feed(load: Load) -> bool:
    """Say whether a load was a block of the exchange's reply. One that had lost its name is known by its file."""
    if load.sheet:
        return load.sheet in BLOCKS and not load.name.lower().endswith(_WORKBOOKS)
    if not LOADED.has(load.sha256):
        return False
    with LOADED.get(load.name, load.sha256).open() as stream:
        head = stream.read(_HEAD_BYTES).lower()
    return b"secid" in head and any(heading in head for heading in BLOCKS.values())
