"""A day's expert inputs and credit spreads, as managers and the depository read and download them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.models import User
from core.presentation import formatting
from core.presentation.spreadsheets import Sheet
from valuation.models import ExpertInput
from valuation.presentation.messages import note_text
from valuation.selectors.fair_value.rating_groups import spreads_on
from valuation.selectors.fair_value.shared_inputs import SharedInput, inputs_in_force
from valuation.selectors.rules import version_on


@dataclass(frozen=True)
class GroupSpread:
    """A rating group's median and band in basis points. Where there are none, `missing` says why."""

    group: str
    minimum: Decimal | None = None
    median: Decimal | None = None
    maximum: Decimal | None = None
    missing: str = ""


class DayInputs:
    """What one user is given for one day. A day with no valuation rules is refused."""

    def __init__(self, day: date, user: User) -> None:
        self.date, self._user, self._version = day, user, version_on(day)

    @cached_property
    def inputs(self) -> list[SharedInput]:
        return inputs_in_force(self._user, self.date)

    @cached_property
    def spreads(self) -> list[GroupSpread]:
        return [
            GroupSpread(each.group.name, each.spread.minimum, each.spread.median, each.spread.maximum)
            if each.spread
            else GroupSpread(each.group.name, missing=note_text(each.stop) if each.stop else "")
            for each in spreads_on(self.date, self._version)
        ]

    def inputs_sheet(self) -> Sheet:
        header = (
            *(pgettext("expert input", "kind"), _("code"), _("name"), "ISIN", _("value"), _("rating group")),
            *(_("main issue or source"), _("from the year"), _("observable"), _("First day"), _("Last day")),
            *(_("status"), _("Approved on")),
        )
        return Sheet(_("Expert inputs"), [capfirst(each) for each in header], [_cells(each) for each in self.inputs])

    def spreads_sheet(self) -> Sheet:
        unit = _("bp")
        figures = [f"{name}, {unit}" for name in (_("Band: minimum"), _("Median"), _("Band: maximum"))]
        rows = [(self.date, each.group, each.minimum, each.median, each.maximum, each.missing) for each in self.spreads]
        return Sheet(_("Credit spreads"), [_("Date"), _("Rating group"), *figures, _("What is missing")], rows)


def announcement_of(record: ExpertInput) -> str:
    """Return the sentence that tells of an approved input."""
    kind = record.get_input_display() + (f" ({record.year})" if record.year else "")
    figure = f": {record.figure()}" if record.figure() != formatting.NOTHING else ""
    days = {
        "first": formatting.day(record.date),
        "last": formatting.day(record.until and record.until - date.resolution),
    }
    period = (_("from %(first)s through %(last)s") if record.until else _("from %(first)s")) % days
    corrected = " · " + _("replaces an earlier approval") if record.proposal.corrects_id else ""
    return f"{record.subject_code()} · {kind}{figure} · {period}{corrected}"


def _cells(shared: SharedInput) -> tuple[object, ...]:
    record = shared.record
    return (
        *(record.get_input_display(), record.subject_code(), shared.subject, shared.isin, record.value, record.group),
        *(record.source.code if record.source else None, str(record.year or ""), record.observable),
        *(record.date, shared.validity.last_day, shared.validity.force.label, record.proposal.approved_on),
    )
