"""Gathers what the checks before publication need: limits, missed reviews, pending changes and releases."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date

from core.engine.dates import Series
from indices.engine.controls import Controls
from indices.engine.rules import Definition
from indices.models import Base, Hold, IndexVersion
from indices.selectors.index_values import IndexBook
from indices.selectors.pending import pending_changes
from indices.selectors.review_calendar import slots_in
from market.engine.calendar import Calendar


def controls_of(book: IndexBook, days: Collection[date]) -> defaultdict[str, Controls]:
    """Return each index's controls from the first of these days through the last, by its code."""
    controls = defaultdict[str, Controls](Controls)
    if not days:
        return controls
    released = list(Hold.objects.released().select_related("index").order_by("pk"))
    missed, pending = _missed_reviews(book, min(days), max(days)), pending_changes(book, days)
    for code, versions in book.versions.items():
        own = [hold for hold in released if hold.index.code == code]
        controls[code] = replace(
            limits_of(versions),
            missed_reviews=missed[code],
            pending=pending[code],
            released=[note for hold in own for note in hold.notes],
            released_values={hold.date: hold.value for hold in own if hold.value is not None},
        )
    return controls


def limits_of(versions: Series[IndexVersion]) -> Controls:
    """Return the controls that an index's versions give by themselves, which are all that a what-if run has."""
    return Controls(
        Series(versions.days, tuple(version.move_limit for version in versions.values)),
        limits=Series(versions.days, tuple(version.limits() for version in versions.values)),
    )


def limits_for(definitions: Collection[Definition]) -> dict[str, Controls]:
    """Return the limits of the very versions that definitions were made of, drafts too, by the index's code."""
    stored = IndexVersion.objects.filter(index__code__in=[each.code for each in definitions]).select_related("index")
    versions = {(each.index.code, each.number): each for each in stored}
    return {
        each.code: limits_of(
            Series(each.versions.days, tuple(versions[each.code, rules.version] for rules in each.versions.values))
        )
        for each in definitions
    }


def first_day_read(controls: Iterable[Controls], calendar: Calendar, first: date) -> date:
    """Return the day from which the market is needed to check the days from `first` on."""
    longest = max((limits.median_days for each in controls for limits in each.limits.values), default=0)
    return calendar.add_trading_days(first, -longest)


def _missed_reviews(book: IndexBook, first: date, through: date) -> defaultdict[str, set[date]]:
    """Return the first days of reviews that have no base."""
    recorded = list(Base.objects.filter(occasion=Base.Occasion.RECORDED).standing())
    missed = defaultdict(set)
    for slot in slots_in(first.year - 1, through.year, book.calendar):
        opens_with_it = slot.days.first_day <= book.calendar.add_trading_days(slot.index.opening_date, 1)
        if not (opens_with_it or slot.is_met_by(recorded)):
            missed[slot.index.code].add(slot.days.first_day)
    return missed
