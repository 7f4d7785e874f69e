"""A back-test of indices and drafts side by side, with their return and risk. Nothing here writes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine import performance
from core.engine.dates import Series
from core.engine.notes import Note
from core.presentation import formatting
from core.validation.errors import Refused
from indices.engine import runs as engine
from indices.engine.closes import Close, Run
from indices.engine.market import Market
from indices.engine.run_turnover import turnover_of
from indices.engine.statistics import Statistics
from indices.models import Index, IndexVersion
from indices.selectors import backtests, inputs
from indices.selectors.backtest_entries import Entry, entries_for
from market.models import Indicator
from market.selectors.inputs import trading_calendar


@dataclass(frozen=True)
class Comparison:
    """A back-test's runs, each series of levels and its statistics, by name. `levels` also has the indicator."""

    runs: dict[str, Run]
    levels: dict[str, Series[Decimal]]
    statistics: dict[str, Statistics]
    remarks: dict[str, Note]

    @property
    def stops(self) -> list[tuple[str, Note]]:
        """Return why each run that fell short did so."""
        return [(name, run.stopped) for name, run in self.runs.items() if run.stopped]

    @property
    def days(self) -> list[date]:
        return sorted({day for levels in self.levels.values() for day in levels.days})

    def from_one_level(self) -> dict[str, Series[Decimal]]:
        """Return every series with the indicator scaled to start from 1000, as the runs do."""
        return {
            name: levels if name in self.runs else performance.rebased(levels, engine.OPENING_VALUE, 2)
            for name, levels in self.levels.items()
        }


def check_benchmark(first: date, last: date, benchmark: Index | None, against: str) -> None:
    """Refuse two benchmarks, or an indicator that has no returns in the period."""
    if benchmark and against:
        raise Refused(_("Compare with an index or with an indicator, not with both."))
    if against and not performance.is_measurable(_indicator(against, first, last)):
        details = {"code": against, "first": formatting.day(first), "last": formatting.day(last)}
        message = _(
            "The indicator “%(code)s” needs two values or more from %(first)s through %(last)s, all above zero."
        )
        raise Refused(message % details)


def compare(
    first: date,
    last: date,
    *,
    indices: Collection[Index] = (),
    drafts: Collection[IndexVersion] = (),
    benchmark: Index | None = None,
    against: str = "",
    progress: engine.Progress | None = None,
) -> Comparison:
    """Run indices and drafts from 1000, and measure each against the `benchmark` or the indicator `against`.

    With neither, a draft is measured against its own index.
    """
    backtests.check_period(first, last)
    check_benchmark(first, last, benchmark, against)
    entries = entries_for(first, [*indices, benchmark] if benchmark and (indices or drafts) else indices, drafts)
    runs, turnovers = _run(entries, first, last, progress)
    levels = {name: Series.of((day, each.value) for day, each in run.closes.items()) for name, run in runs.items()}
    common = benchmark.code if benchmark else ""
    if against:
        common = f"[{against}]"  # an indicator often has the code of the index that it mirrors
        levels[common] = _indicator(against, first, last)
    statistics = {}
    for name, own in levels.items():
        other = common or entries[name].index.code
        beside = other if other != name and other in levels else ""
        error = performance.tracking_error(own, levels[beside]) if beside else None
        statistics[name] = Statistics(performance.performance(own), turnovers.get(name), beside, error)
    return Comparison(runs, levels, statistics, {name: each.remark for name, each in entries.items() if each.remark})


def _run(
    entries: Mapping[str, Entry], first: date, last: date, progress: engine.Progress | None
) -> tuple[dict[str, Run], dict[str, Decimal | None]]:
    definitions = [each.definition for each in entries.values()]
    cutoff = backtests.earliest_cutoff(definitions, first)
    candidates = inputs.market_of_candidates(definitions, cutoff, last, packed=True)
    opening, runs, turnovers = Close(first, engine.OPENING_VALUE), dict[str, Run](), {}
    for name, entry in sorted(entries.items(), key=lambda pair: pair[1].index.is_composite):
        definition, market = entry.definition, candidates
        if entry.index.is_composite:
            run = engine.compose(market, definition, opening, runs, last)
        elif definition.on(first).selection:
            run = engine.backtest(market, [definition], first, last)[definition.code]
        else:
            run, market = _over_recorded_bases(entry, opening, last)
        backtests.note_doubts({definition.code: run}, market, [definition])
        runs[name] = run
        turnovers[name] = turnover_of(run, definition, market, runs) if len(run.closes) > 1 else None
        if progress:
            progress(len(runs), len(entries))
    return runs, turnovers


def _over_recorded_bases(entry: Entry, opening: Close, last: date) -> tuple[Run, Market]:
    """Run an index that has no rules for choosing a base over the bases that are on record."""
    stored = inputs.bases_of([entry.index])[entry.index.code]
    begun = stored.latest(opening.date)
    bases = stored.between(begun.date if begun else opening.date, last)
    market = inputs.market_of_bases(bases.values, [entry.definition], opening.date, last, packed=True)
    return engine.replay_with_exclusions(market, entry.definition, opening, bases.values, last), market


def _indicator(code: str, first: date, last: date) -> Series[Decimal]:
    rows = Indicator.objects.filter(code=code, date__range=(first, last)).values_list("date", "value")
    calendar = trading_calendar()
    return Series.of((day, value) for day, value in rows if calendar.is_trading(day))
