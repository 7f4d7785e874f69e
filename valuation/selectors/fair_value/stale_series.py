"""Finds the series whose last value is too old to be carried forward without a warning."""

from datetime import date
from decimal import Decimal

from core.engine.notes import Note
from market.models import Indicator
from valuation.engine.fair_value.market_day import Day

# The series that may be loaded by their changes alone, and the days that a value then lasts: the longest usual time
# between two of the Bank of Russia's decisions.
STEPPED = {"KEY_RATE": 60}


def stale_series(day: Day) -> dict[str, Note]:
    """Return, by code, a warning for each series of the day's market that is older than it may be."""
    found = {}
    for code, series in day.market.indicators.items():
        if (latest := series.latest(day.date)) is None or (age := (day.date - latest.date).days) <= day.rules.max_age:
            continue
        is_stepped = code in STEPPED and not _is_daily(code, latest.date, day.rules.max_age)
        limit = max(STEPPED[code], day.rules.max_age) if is_stepped else day.rules.max_age
        if age > limit:
            found[code] = Note.of("old_series", code=code, date=latest.date, days=Decimal(limit))
    return found


def _is_daily(code: str, last: date, max_age: int) -> bool:
    before = Indicator.objects.filter(code=code, date__lt=last).order_by("-date").values_list("date", flat=True).first()
    return before is not None and (last - before).days <= max_age
