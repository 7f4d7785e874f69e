"""Which reviews fall when, and how far each has come."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import F, Max
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models.enums import APPROVED_STATUSES, Status
from core.engine.dates import Series
from core.validation.errors import Refused
from indices.engine.timetable import ReviewDays, review_days
from indices.models import Base, BaseReview, DecidedDates, Hold, Index, IndexVersion, Value
from indices.models.reviews import month_name
from market.engine.calendar import Calendar
from market.selectors.inputs import series_by, trading_calendar


@dataclass(frozen=True)
class ReviewSlot:
    """One index's review of one month. `version` is in force on the first day; `base` is the one approved for it.

    `kept` has the dates of an approved review that is being corrected, or has been.
    """

    index: Index
    month: date
    version: IndexVersion
    by_timetable: ReviewDays
    decided: DecidedDates | None
    review: BaseReview | None
    base: Base | None
    kept: ReviewDays | None = None

    @property
    def days(self) -> ReviewDays:
        return self.kept or (self.decided.days() if self.decided else self.by_timetable)

    @property
    def shown_days(self) -> ReviewDays:
        """Return the review's dates as the calendar shows them.

        A submitted review keeps its own, whatever becomes of the calendar.
        """
        return self.review.days() if self.review and not self.review.proposal.is_editable else self.days

    @property
    def is_vacant(self) -> bool:
        return not (self.review or self.base)

    @property
    def is_movable(self) -> bool:
        return self.review.proposal.is_editable and not self.kept if self.review else not self.base

    def is_met_by(self, bases: Iterable[Base]) -> bool:
        """Say whether the review has a base. One approved elsewhere may start on another day of its month."""
        recorded = (each for each in bases if (each.index_id, each.occasion) == (self.index.pk, Base.Occasion.RECORDED))
        of_month = (each for each in recorded if each.first_day.replace(day=1) == self.month)
        return bool(self.base) or any(each.counted_on >= self.days.cutoff for each in of_month)

    @property
    def dates_reason(self) -> str:
        return self.decided.reason if self.decided else ""


def slots_in(first_year: int, last_year: int, calendar: Calendar | None = None) -> list[ReviewSlot]:
    """Return the reviews of a span of years, by month and index, for the indices that choose their own bases."""
    approved = IndexVersion.objects.approved().select_related("index", "freefloat_methodology").order_by("number")
    dated = {(version.index_id, version.effective_from or date.min): version for version in approved}
    versions = series_by((index_id, day, version) for (index_id, day), version in dated.items())
    within = {"month__year__range": (first_year, last_year)}
    decided = {(each.index_id, each.month): each for each in DecidedDates.objects.filter(**within)}
    alive = BaseReview.objects.for_lists().filter(**within).exclude(proposal__status=Status.REJECTED)
    listed = list(alive.order_by("pk"))
    reviews = {(review.index_id, review.month): review for review in listed}
    corrected = {(review.index_id, review.month) for review in listed if review.proposal.corrects_id}
    kept = {
        key: review.days()
        for review in listed
        if (key := (review.index_id, review.month)) in corrected and review.proposal.status in APPROVED_STATUSES
    }
    chosen = Base.objects.exclude(occasion=Base.Occasion.EXTRAORDINARY)
    regular = chosen.annotate(month=F("proposal__basereview__month")).standing()
    bases = {(base.index_id, base.first_day): base for base in regular}
    # An approved base keeps its first day, even if a later change of the calendar moves the timetable's.
    reviewed = {(base.index_id, base.month): base for base in regular}
    calendar, slots = calendar or trading_calendar(), []
    for index_id, own in versions.items():
        for month, days in _timetable(own, calendar, first_year, last_year):
            key = index_id, month
            first_day = decided[key].first_day if key in decided else days.first_day
            if (found := own.latest(first_day)) and found.value.security_types:
                version, base = found.value, bases.get((index_id, first_day)) or reviewed.get(key)
                slots.append(
                    ReviewSlot(
                        version.index, month, version, days, decided.get(key), reviews.get(key), base, kept.get(key)
                    )
                )
    retired = Index.objects.retirement_days()
    slots = [
        each for each in slots if not each.is_vacant or each.days.first_day < retired.get(each.index.code, date.max)
    ]
    return sorted(slots, key=lambda slot: (slot.month, slot.index.pk))


def slot_of(index: Index, month: date) -> ReviewSlot:
    """Return an index's review of a month, or refuse if it has none."""
    for slot in slots_in(month.year, month.year):
        if (slot.index, slot.month) == (index, month.replace(day=1)):
            return slot
    raise Refused(_("%(index)s has no regular review: %(month)s.") % {"index": index.code, "month": month_name(month)})


class AwaitedReviews:
    """The reviews with no base that each index in use has yet to pass, through next year.

    An index has passed those up to its last value or, before it has one, its last base. So it has any whose hold was
    released, since it then goes on with the old base. `timetable` has every review of those years, and of last year.
    """

    def __init__(self, today: date | None = None) -> None:
        self._chosen: defaultdict[int, list[Base]] = defaultdict(list)
        self._slots: defaultdict[int, list[ReviewSlot]] = defaultdict(list)
        self.timetable: list[ReviewSlot] = []
        for base in Base.objects.exclude(occasion=Base.Occasion.EXTRAORDINARY).standing():
            self._chosen[base.index_id].append(base)
        if not self._chosen:
            return
        passed = {pk: bases[-1].first_day for pk, bases in self._chosen.items()}
        passed |= dict(Value.objects.filter(index__in=list(passed)).values_list("index").annotate(Max("date")))
        released, calendar = set(Hold.objects.released().values_list("index", "date")), trading_calendar()
        today = today or timezone.localdate()
        self.timetable = slots_in(min(today, *passed.values()).year - 1, today.year + 1)
        for slot in self.timetable:
            pk, first_day = slot.index.pk, slot.days.first_day
            is_ahead = first_day > max(passed.get(pk, date.max), calendar.add_trading_days(slot.index.opening_date, 1))
            if is_ahead and not slot.is_met_by(self._chosen[pk]) and (pk, first_day) not in released:
                self._slots[pk].append(slot)

    def of(self, index_id: int) -> list[ReviewSlot]:
        """Return an index's awaited reviews, the one that it needs next first."""
        return self._slots[index_id]

    def overdue_from(self, index_id: int, today: date) -> date | None:
        """Return the first day of an index's first awaited review, if that day has come."""
        return next((slot.days.first_day for slot in self.of(index_id) if slot.days.first_day <= today), None)

    def before(self, index_id: int, month: date) -> ReviewSlot | None:
        """Return the first awaited review between a month's own and the last base that was chosen before it."""
        last = max((base.first_day for base in self._chosen[index_id] if base.first_day < month), default=date.min)
        return next((slot for slot in self.of(index_id) if last < slot.days.first_day and slot.month < month), None)


def unopened_slots(today: date) -> list[ReviewSlot]:
    """Return the review that each index in use needs next, if its cut-off has come and nobody has opened it.

    That is the first that it awaits, which during a catch-up is not the latest.
    """
    chosen = Base.objects.exclude(occasion=Base.Occasion.EXTRAORDINARY)
    reached = defaultdict(lambda: date.max, chosen.values_list("index").annotate(Max("first_day")))
    if not reached:
        return []
    awaited = AwaitedReviews(today)
    recent = [slot for slot in awaited.timetable if slot.month.year >= today.year - 1]
    latest = {slot.index.pk: slot for slot in recent if slot.days.cutoff <= today}
    live = Index.objects.live(today).values_list("pk", flat=True)
    due = {pk: slot for pk, slot in latest.items() if reached[pk] < slot.days.first_day}
    due |= {pk: slot for pk in latest for slot in awaited.of(pk)[:1] if slot.days.cutoff <= today}
    return [slot for pk, slot in due.items() if pk in live and not slot.review]


def _timetable(
    versions: Series[IndexVersion], calendar: Calendar, first_year: int, last_year: int
) -> Iterator[tuple[date, ReviewDays]]:
    """Yield each review's month and dates, by the timetable of the version in force on its first day."""
    for version in versions.values:
        timetable = version.timetable()
        for year in range(first_year, last_year + 1):
            for month in timetable.months:
                days = review_days(timetable, calendar, year, month)
                if (governing := versions.latest(days.first_day)) and governing.value == version:
                    yield date(year, month, 1), days
