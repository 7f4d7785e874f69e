"""The whole day, as the scheduled tasks do it in one process: fair values, indices, NAV and limits."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from statistics import median

from benchmarks import back_office, release
from benchmarks.back_office import WORKING, copy
from benchmarks.measuring import Day, Measurement, agree, seconds
from indices.models import Value
from indices.services.values import run_daily
from market.models import Security
from tests.servers.installation import Installation
from valuation.models import Nav, Operation, Portfolio, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.nav.calculation import strike_all
from valuation.services.fair_value.daily_run import value_when_due
from valuation.services.nav.schedule import strike_when_due

DAY = date(2025, 7, 15)
YEARS = 5


@dataclass(frozen=True)
class Size:
    """The scales of the usual day and the large one, and how often the usual one is run."""

    usual: float
    large: float
    runs: int


FULL, TINY = Size(usual=1, large=10, runs=5), Size(usual=0.02, large=0.05, runs=2)


def whole_day() -> None:
    """Run the day's tasks. With no broker, a job runs where it is started."""
    today = DAY + date.resolution
    value_when_due(today)
    run_daily(DAY)
    strike_when_due(today)


def run(size: Size) -> Iterator[Measurement]:
    with back_office.server() as site:
        with release.released_day(size.usual, YEARS) as released_day:
            own = partial(_prepared, site, size.usual)
            days = (released_day, own(YEARS, after_eve=True), own(years=1), own(YEARS))
            # They take turns, so that a busy moment falls on all alike.
            rounds = [[day() for day in days] for _run in range(size.runs)]
        then, following, young, usual = (median(day.seconds for day in runs) for runs in zip(*rounds, strict=True))
        released, _following, _young, today = rounds[-1]
        agree(f"Figures unlike those of {release.COMMIT}", today.figures.items() ^ released.figures.items(), set())
        _check_against_plain_calculation()
        ours, before = f"{usual:.1f} s", f"{release.COMMIT}, {then:.1f} s"
        yield Measurement(f"The whole day: {_size_in_words()}", ours, before, usual / then, at_most=0.33)
        yield Measurement(f"That day, of {YEARS} years", ours, f"1 year, {young:.1f} s", usual / young, at_most=1.1)
        work = "That day, after an approved one"
        yield Measurement(work, f"{following:.1f} s", f"the first day, {ours}", following / usual)
        large = _prepared(site, size.large, YEARS)().seconds
        yield Measurement("Ten times that day, one run", f"{large:.1f} s", f"itself, {ours}", large / usual, at_most=11)


def _prepared(site: Installation, scale: float, years: int, *, after_eve: bool = False) -> Callable[[], Day]:
    """Return a function that runs the day. Each run starts from the same database, and must store the same.

    After an eve, its documents are stored as differences from those of the day before.
    """
    first = DAY - date.resolution if after_eve else DAY
    morning, stored = f"morning_{round(scale * 100)}_{years}_{first.day}", []
    copy(site, "empty", WORKING)
    back_office.prepare(scale, years, first, DAY)
    if after_eve:
        value_when_due(DAY)
        run_daily(first)
        back_office.Staff().approve_navs(first)
    copy(site, WORKING, morning)

    def run_day() -> Day:
        copy(site, morning, WORKING)
        took = seconds(whole_day)
        stored.append(back_office.results([DAY]))
        agree("Two runs of the day", stored[-1], stored[0])
        return Day(took, _figures())

    return run_day


def _figures() -> dict[str, str]:
    return {
        f"{owner} {code}": str(value)
        for model, owner in ((Valuation, "security"), (Value, "index"), (Nav, "portfolio"))
        for code, value in model._default_manager.filter(date=DAY).values_list(f"{owner}__code", "value")
    }


def _size_in_words() -> str:
    values, portfolios, operations = (model.objects.count() for model in (Security, Portfolio, Operation))
    return f"{values:,} fair values, six indices, {portfolios} portfolios with {operations:,} operations"


def _check_against_plain_calculation() -> None:
    """Check the NAV against one calculated as the `nav` command does it, with no stored value."""
    plain = strike_all(Portfolio.objects.all(), Pricing(DAY))
    agree("NAV", dict(Nav.objects.values_list("portfolio", "value")), {pk: e.result.nav for pk, e in plain.items()})
