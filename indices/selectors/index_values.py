"""The indices with their bases and published values, in the engine's terms."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.db.models import Case, Max, Q, TextField, When

from core.engine.dates import Series
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, base_on
from indices.engine.closes import Close, Run
from indices.engine.formulas import COMPOSITE_FORMULAS
from indices.engine.market import Market
from indices.models import Index, IndexVersion, Value
from indices.models.values import ValueQuerySet
from indices.selectors import inputs, openings, undone_bases
from market.selectors.inputs import series_by, trading_calendar


class _MarketRead(NamedTuple):
    codes: frozenset[str]
    first: date
    last: date
    market: Market


class IndexBook:
    """Every index with its rules, bases and values, by code, sub-indices first. It makes a fixed number of queries."""

    def __init__(self) -> None:
        listed = sorted(Index.objects.all(), key=lambda index: index.is_composite)
        self.indices = {index.code: index for index in listed}
        self.definitions = inputs.definitions_of(listed)
        self.bases = inputs.bases_of(listed)
        self.calendar = trading_calendar()
        self._last_read: _MarketRead | None = None

    @cached_property
    def versions(self) -> defaultdict[str, Series[IndexVersion]]:
        approved = IndexVersion.objects.approved().select_related("index").order_by("number")
        return series_by((each.index.code, each.effective_from or date.min, each) for each in approved)

    @cached_property
    def retired(self) -> dict[str, date]:
        """Return the first day without a value of each index whose retirement is approved."""
        return Index.objects.retirement_days()

    @cached_property
    def amended_openings(self) -> dict[int | None, int]:
        return openings.amended_openings()

    @cached_property
    def revised_days(self) -> defaultdict[str, set[date]]:
        return undone_bases.revised_days()

    def owed_through(self, code: str, day: date) -> date:
        """Return the day itself or, for an index that is retired by then, the eve of its retirement."""
        return min(day, self.retired.get(code, date.max) - date.resolution)

    def is_finished(self, code: str) -> bool:
        """Return whether a retired index has had its last value."""
        if code not in self.retired:
            return False
        last = self.last_days.get(code)
        following = self.calendar.add_trading_days(last, 1) if last else self.indices[code].opening_date
        return self.retired[code] <= following

    @cached_property
    def chained(self) -> ValueQuerySet:
        """Return the values that a later one may follow from.

        One whose day has since become a holiday holds a move that the prices no longer have, so the next would count
        it twice. An opening value holds none.
        """
        days = Value.objects.values_list("date", flat=True).distinct()
        closed = [day for day in days if not self.calendar.is_trading(day)]
        return Value.objects.filter(~Q(date__in=closed) | Q(document=""))

    @cached_property
    def last_days(self) -> dict[str, date]:
        """Return the day of the last value of each index that has any."""
        return dict(self.chained.values_list("index__code").annotate(Max("date")))

    def runs(self, since: date = date.min, *, with_holidays: bool = False) -> dict[str, Run]:
        """Return each index's current closes from a day on. An index with no values has only its bases."""
        closes: defaultdict[str, dict[date, Close]] = defaultdict(dict)
        # Only a composite's close has more to it than the columns: its weights.
        of_composite = Case(When(index__formula__in=COMPOSITE_FORMULAS, then="document"), output_field=TextField())
        values = Value.objects.all() if with_holidays else self.chained
        rows = values.filter(date__gte=self.calendar.last_trading_day(since)).current()
        for code, day, value, divisor, document in rows.values_list(
            "index__code", "date", "value", "divisor", of_composite
        ):
            closes[code][day] = Value(date=day, value=value, divisor=divisor, document=document or "").close()
        return {
            code: Run(closes[code], undone_bases.without_undone(self.bases[code], self.revised_days[code]))
            for code in self.indices
        }

    def market(self, codes: Iterable[str], first: date, last: date) -> Market:
        """Return the market for these indices' bases that are in force on any of the days."""
        wanted = frozenset(codes)
        bases: list[Base] = []
        for code in wanted:
            begun = self.bases[code].latest(first)
            bases += self.bases[code].between(begun.date if begun else first, last).values
        market = inputs.market_of_bases(bases, self.definitions.values(), first, last, calendar=self.calendar)
        self._last_read = _MarketRead(wanted, first, last, market)
        return market

    def market_covering(self, codes: Collection[str], first: date, last: date) -> Market:
        """Return the market that this book read last if it has these indices and days, or else read one."""
        read = self._last_read
        if read and read.codes.issuperset(codes) and read.first <= first <= last <= read.last:
            return read.market
        return self.market(codes, first, last)

    def obstacle(self, code: str, runs: dict[str, Run]) -> Note | None:
        """Return what keeps an index that has no values from opening, if anything does."""
        index = self.indices[code]
        first_day = self.calendar.add_trading_days(index.opening_date, 1)
        if number := self.amended_openings.get(index.pk):
            return Note.of("opening_waits", number=str(number))
        if code not in self.definitions:
            return Note.of("no_version", index=code, date=first_day)
        try:
            rules = self.definitions[code].on(first_day)
            if not index.is_composite:
                base_on(self.bases[code], first_day)
        except CannotCalculate as problem:
            return problem.note
        for part, share in rules.shares.items():
            if share and (part not in runs or index.opening_date not in runs[part].closes):
                return Note.of("no_part", index=part, date=index.opening_date)
        return None

    def earliest_opening(self, code: str) -> date | None:
        """Return the first day on which an index can open.

        That is the eve of its first base, unless it is set to open later. A composite waits for the last of its
        sub-indices.
        """
        index = self.indices[code]
        if not index.is_composite:
            eves = [self.calendar.add_trading_days(first, -1) for first in self.bases[code].days[:1]]
            return max(*eves, index.opening_date) if eves else None
        shares = [rules.shares for rules in self.definitions[code].versions.values] if code in self.definitions else []
        parts = [self.earliest_opening(part) for own in shares[:1] for part, share in own.items() if share]
        return max(*filter(None, parts), index.opening_date) if parts and all(parts) else None

    def due_at(self, code: str, day: date) -> datetime | None:
        """Return the moment by which a day's value must be disclosed, if it is owed."""
        if day == self.owed_through(code, day) and (version := self.versions[code].latest(day)):
            next_day = self.calendar.add_trading_days(day, 1)
            return datetime.combine(next_day, version.value.disclose_at, ZoneInfo(version.value.time_zone))
        return None
