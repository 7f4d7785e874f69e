"""The indices' published values, offered to other apps as benchmarks."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal

from core.models import Installation
from core.validation.errors import Refused
from indices.models import Index, Value
from indices.selectors.backtests import replay
from market.selectors.levels import LEVEL_SOURCES, LevelSource


def _codes() -> Iterable[str]:
    """Return the indices' codes. A fund calculates none, and measures itself against values that it loads."""
    installation = Installation.objects.current()
    indices = (
        Index.objects.all()
        if installation.offers(Index)
        else Index.objects.filter(pk__in=Value.objects.values("index"))
    )
    return indices.values_list("code", flat=True)


def _values(codes: Collection[str], last: date) -> Iterable[tuple[str, date, Decimal]]:
    """Return each day's latest published version, so that a restatement replaces what it restates."""
    published = Value.objects.published().filter(index__code__in=codes, date__lte=last)
    return published.current().values_list("index__code", "date", "value")


def _replayed(codes: Collection[str], last: date) -> Iterator[tuple[str, date, Decimal]]:
    for index in Index.objects.filter(code__in=codes):
        with suppress(Refused):  # it has no values then, and the reader is told so
            yield from ((index.code, day, close.value) for day, close in replay(index, last).run.closes.items())


def register() -> None:
    LEVEL_SOURCES.add("indices", LevelSource(_codes, _values, _replayed))
