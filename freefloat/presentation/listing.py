"""The report of listing checks, and their figures and verdicts in words."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.engine import documents
from core.engine.decimals import rounded
from core.presentation import formatting
from freefloat.engine.capitalisation import DatedPrice
from freefloat.engine.listing import (
    BILLION,
    EntryCheck,
    ListingCheck,
    StayCheck,
    ThresholdComparison,
)
from freefloat.models import Methodology, MethodologyVersion
from freefloat.presentation.messages import note_text
from freefloat.selectors.listing import check_listings
from freefloat.selectors.methodologies import version_on
from market.models import Security


@dataclass(frozen=True)
class ListingRow:
    """One security's row in the report of listing checks."""

    security: Security
    applying_for: str
    check: ListingCheck

    def missing(self) -> list[str]:
        return [note_text(note) for note in self.check.missing]


@dataclass(frozen=True)
class ListingReport:
    """The listing checks of one day.

    `uses_examples` means that some thresholds in force are still the unchecked examples.
    """

    day: date
    version: MethodologyVersion
    rows: list[ListingRow]
    uses_examples: bool

    def as_data(self) -> dict[str, Any]:
        """Return the checks by security code, for JSON: numbers are decimal strings, and dates ISO."""
        return {row.security.code: self._row_data(row) for row in self.rows}

    def _row_data(self, row: ListingRow) -> dict[str, Any]:
        data: dict[str, Any] = documents.to_data(row.check)
        for share_class in data["classes"]:
            del share_class["missing"]
        added = {"applying_for": row.applying_for or None, "uses_examples": self.uses_examples}
        return data | added | {"missing": row.missing()}


def listing_checks(methodology: Methodology, day: date) -> ListingReport:
    """Return the checks of every security in the methodology's scope that is in a quotation list or applying for one.

    Raise `Refused` if no version is in force.
    """
    version = version_on(methodology, day)
    checked, uses_examples = check_listings(version, day)
    return ListingReport(day, version, [ListingRow(*each) for each in checked], uses_examples)


_SIGNS = {True: "≥", False: "<", None: "/"}


class ThresholdVerdict(NamedTuple):
    """The text and colour of a check's badge."""

    text: str
    tone: str


def billions(roubles: Decimal | None, places: int | None = None) -> str:
    return formatting.number(None if roubles is None else rounded(roubles / BILLION, 3), places)


def unit_price(price: DatedPrice | None) -> str:
    return formatting.number(rounded(price.value, 8) if price else None)


def in_percent(comparison: ThresholdComparison) -> str:
    figure, threshold = (
        formatting.percent(None if side is None else rounded(side, 6))
        for side in (comparison.figure, comparison.threshold)
    )
    return f"{figure} {_SIGNS[comparison.met]} {threshold}"


def in_billions(comparison: ThresholdComparison) -> str:
    sides = f"{billions(comparison.figure)} {_SIGNS[comparison.met]} {billions(comparison.threshold)}"
    return _("%(amount)s bn RUB") % {"amount": sides}


def entry_verdict(entry: EntryCheck) -> ThresholdVerdict:
    return _verdict(entry.met, ThresholdVerdict(_("Not met"), "neutral"))


def stay_verdict(stay: StayCheck) -> ThresholdVerdict:
    below = (
        ThresholdVerdict(_("In breach"), "danger")
        if stay.breached
        else ThresholdVerdict(_("Below the threshold"), "warning")
    )
    return _verdict(stay.coefficient.met, below)


def time_below(stay: StayCheck) -> str:
    if stay.days_below is None:
        return ""
    since = ngettext("Since %(date)s: %(days)d day.", "Since %(date)s: %(days)d days.", stay.days_below)
    if stay.breached:
        term = _("The %(months)d-month term ran out on %(date)s.")
    else:
        term = _("The %(months)d-month term runs out on %(date)s.")
    return " ".join(
        [
            since % {"date": formatting.day(stay.below_since), "days": stay.days_below},
            term % {"date": formatting.day(stay.breach_on), "months": stay.months},
        ]
    )


def _verdict(met: bool | None, otherwise: ThresholdVerdict) -> ThresholdVerdict:
    if met is None:
        return ThresholdVerdict(_("Data missing"), "info")
    return ThresholdVerdict(_("Met"), "success") if met else otherwise
