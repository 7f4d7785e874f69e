"""Works out when a coefficient must be approved, and when it may and must be disclosed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from core.engine.dates import latest_on
from market.engine.calendar import Calendar
from market.engine.enums import ADMITTED_LEVELS, QUOTATION_LISTS, ListingLevel


@dataclass(frozen=True, slots=True)
class Term:
    """A number of days, counted from the day after. A term of calendar days may end on a weekend."""

    days: int
    working: bool = False

    def after(self, day: date, calendar: Calendar) -> date:
        return calendar.add_working_days(day, self.days) if self.working else day + timedelta(days=self.days)


@dataclass(frozen=True, slots=True)
class Timetable:
    """A methodology's review dates and terms.

    `review_days` are (month, day) pairs: each year's review dates, from which regular deadlines count.
    """

    review_days: tuple[tuple[int, int], ...]
    approve_regular: Term
    disclose_regular: Term
    disclose_regular_from_review: bool
    disclose_extraordinary: Term
    disclose_admitted: Term | None
    disclose_by_inclusion: bool

    def review_dates(self, first_year: int, last_year: int) -> list[date]:
        years = range(first_year, last_year + 1)
        return sorted(date(year, month, day) for year in years for month, day in self.review_days)

    def next_review_date(self, on_or_after: date) -> date:
        return min(day for day in self.review_dates(on_or_after.year, on_or_after.year + 1) if day >= on_or_after)


@dataclass(frozen=True, slots=True)
class ListingRecord:
    """One row of a security's listing history."""

    valid_from: date
    level: ListingLevel
    applying: bool = False
    decided_on: date | None = None

    @property
    def decision_day(self) -> date:
        # With no decision recorded, the inclusion itself shows that there was one.
        return self.decided_on or self.valid_from


@dataclass(frozen=True, slots=True)
class DisclosureWindow:
    """The first and last day for disclosure. `embargoed` means that the day on which it opens is not known yet."""

    opens: date | None = None
    due: date | None = None
    embargoed: bool = False


def awaited_admission(listings: Sequence[ListingRecord], day: date) -> ListingRecord | None:
    """Return the listing that a security outside the quotation lists on a day receives next."""
    current = latest_on(day, listings, lambda listing: listing.valid_from)
    if current and current.level in QUOTATION_LISTS:
        return None
    wanted = QUOTATION_LISTS if current and current.level in ADMITTED_LEVELS else ADMITTED_LEVELS
    later = (listing for listing in listings if listing.valid_from > day and listing.level in wanted)
    return min(later, key=lambda listing: listing.valid_from, default=None)


def disclosure_window(
    timetable: Timetable,
    calendar: Calendar,
    approved_on: date,
    review_date: date | None,
    listings: Sequence[ListingRecord],
) -> DisclosureWindow:
    """Return when an approved value may and must be disclosed.

    `review_date` is that of a regular review, and None for any other value.
    """
    if window := _window_of_applicant(timetable, calendar, approved_on, listings):
        return window
    if review_date is None:
        return DisclosureWindow(due=timetable.disclose_extraordinary.after(approved_on, calendar))
    start = review_date if timetable.disclose_regular_from_review else approved_on
    return DisclosureWindow(due=timetable.disclose_regular.after(start, calendar))


def _window_of_applicant(
    timetable: Timetable, calendar: Calendar, approved_on: date, listings: Sequence[ListingRecord]
) -> DisclosureWindow | None:
    current = latest_on(approved_on, listings, lambda listing: listing.valid_from)
    if current and current.level in ADMITTED_LEVELS:
        if current.level in QUOTATION_LISTS or not current.applying:
            return None
        if timetable.disclose_admitted:
            return DisclosureWindow(due=timetable.disclose_admitted.after(approved_on, calendar))
    admission = awaited_admission(listings, approved_on)
    if admission is None:
        return DisclosureWindow(embargoed=True)
    return DisclosureWindow(
        opens=admission.decision_day, due=admission.valid_from if timetable.disclose_by_inclusion else None
    )
