"""The public site as plain tables, from its own readers. Call them inside `core.public.as_of.seen_at`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils import formats, timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.presentation.formatting import NOTHING, day, fixed, percent
from core.public.businesses import is_kept
from core.public.versions import PublicVersion, VersionState
from freefloat.public import disclosed as freefloat
from indices.public import disclosed as indices
from valuation.public import disclosed as valuation


@dataclass(frozen=True)
class PublicColumn:
    title: Any
    cell: Callable[[Any], Any]
    is_number: bool = False


@dataclass(frozen=True)
class PublicTable:
    """One table of the public site.

    `find` takes an index's code and words that name a security. Either may be empty.
    """

    title: Any
    find: Callable[[str, str], Any]
    columns: Sequence[PublicColumn]
    needs_index: bool = False


def _time(moment: datetime | None) -> str:
    return formats.date_format(timezone.localtime(moment), "DATETIME_FORMAT") if moment else NOTHING


def _versions(index: str, _search: str) -> list[PublicVersion]:
    if index:
        return indices.versions(index) if is_kept("indices") else []
    readers: dict[str, Callable[[], Sequence[PublicVersion]]] = {
        "freefloat": freefloat.versions,
        "indices": indices.versions,
        "valuation": valuation.versions,
    }
    return [version for app, read in readers.items() if is_kept(app) for version in read()]


def _force(version: PublicVersion) -> str:
    labels = {VersionState.PAST: gettext("No longer in force"), VersionState.IN_FORCE: gettext("In force")}
    return labels.get(version.status) or gettext("Not yet in force")


_DISCLOSED = PublicColumn(_("Time of disclosure"), lambda row: _time(row.disclosed_at))
_COEFFICIENT = [
    PublicColumn(_("Security"), lambda row: f"{row.security.code} · {row.security.name}"),
    PublicColumn(_("Methodology"), lambda row: row.methodology.name),
    PublicColumn(_("Coefficient"), lambda row: row.shown, is_number=True),
    PublicColumn(_("Approved on"), lambda row: day(row.approved_on)),
    _DISCLOSED,
]
_INDEX = PublicColumn(_("Index"), lambda row: row.index)
_DATE = PublicColumn(_("Date"), lambda row: day(row.date))
_VALUE = PublicColumn(_("Value"), lambda row: fixed(row.value), is_number=True)

PUBLIC_TABLES = {
    "coefficients": PublicTable(_("Free float"), lambda _index, search: freefloat.current(search=search), _COEFFICIENT),
    "disclosures": PublicTable(
        _("Free float: every disclosure"),
        lambda _index, search: freefloat.disclosures(search=search),
        [*_COEFFICIENT, PublicColumn(_("Corrected on"), lambda row: day(row.superseded_on))],
    ),
    "indices": PublicTable(
        _("Indices"),
        lambda index, _search: indices.indices(index) if is_kept("indices") else [],
        [PublicColumn(_("Index"), lambda row: f"{row.code} · {row.name}"), _DATE, _VALUE],
    ),
    "values": PublicTable(
        _("Index values"),
        lambda index, _search: indices.values(index),
        [
            *(_INDEX, _DATE, _VALUE),
            PublicColumn(_("Divisor"), lambda row: fixed(row.divisor), is_number=True),
            PublicColumn(_("Version"), lambda row: row.version, is_number=True),
            PublicColumn(_DISCLOSED.title, lambda row: _time(row.published_at)),
            PublicColumn(_("Time of restatement"), lambda row: _time(row.restated_at)),
        ],
    ),
    "bases": PublicTable(
        _("Index bases"),
        lambda index, _search: indices.bases(index),
        [
            _INDEX,
            PublicColumn(_("First day"), lambda row: day(row.first_day)),
            PublicColumn(
                _("Last day"), lambda row: _("Replaced by a later base") if row.replaced else day(row.last_day)
            ),
            PublicColumn(_("Securities"), lambda row: ", ".join(row.securities)),
            _DISCLOSED,
        ],
    ),
    "constituents": PublicTable(
        _("Constituents and weights"),
        lambda index, _search: indices.composition(index).members,
        [
            PublicColumn(_("Security"), lambda row: f"{row.code} · {row.name}"),
            PublicColumn(_("Quantity"), lambda row: fixed(row.quantity), is_number=True),
            PublicColumn(_("Free float"), lambda row: fixed(row.freefloat), is_number=True),
            PublicColumn(_("Weight factor"), lambda row: fixed(row.factor), is_number=True),
            PublicColumn(_("Weight"), lambda row: percent(row.weight, 4), is_number=True),
        ],
        needs_index=True,
    ),
    "announcements": PublicTable(
        _("Announcements"),
        lambda index, _search: indices.announcements(index),
        [
            _DISCLOSED,
            PublicColumn(_("Announcement"), lambda row: row.title),
            PublicColumn(_("Text"), lambda row: " ".join(row.sentences)),
        ],
    ),
    "methodologies": PublicTable(
        _("Methodologies"),
        _versions,
        [
            PublicColumn(_("Methodology"), lambda row: row.methodology.name),
            PublicColumn(_("Version"), lambda row: row.number, is_number=True),
            PublicColumn(_("Status"), _force),
            PublicColumn(_("In force from"), lambda row: day(row.effective_from)),
            _DISCLOSED,
        ],
    ),
}
