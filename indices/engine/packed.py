"""Long series of figures as scaled integers, which are quick to store, to read and to add up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Self, cast, overload

from core.engine.dates import Series
from core.engine.decimals import CONTEXT, total
from core.engine.lazy import NDArray, np

# A 64-bit integer holds any number of so many digits.
MAX_DIGITS = 18
_UNITS = [Decimal(1).scaleb(-places) for places in range(MAX_DIGITS + 1)]


@dataclass(frozen=True, eq=False)
class Packed(Sequence[Decimal]):
    """A series' values in `units` of their last decimal place, with the `ordinals` of their days.

    A value comes back equal, but with trailing zeros of its own. So what is shown or kept must not be read from here.
    """

    ordinals: NDArray[np.int64]
    units: NDArray[np.int64]
    places: int

    @classmethod
    def of(cls, series: Series[Decimal]) -> Self | None:
        """Pack a series, or return None if a value has too many digits."""
        if not all(value.is_finite() for value in series.values):
            return None
        places = max([0, *(-int(value.as_tuple().exponent) for value in series.values)])
        if places > MAX_DIGITS or any(value.adjusted() + places >= MAX_DIGITS for value in series.values):
            return None
        units = [int(value.scaleb(places, CONTEXT)) for value in series.values]
        return cls(ordinals_of(series.days), np.array(units, np.int64), places)

    @classmethod
    def from_bytes(cls, first: date, days: bytes, units: bytes, places: int) -> Self:
        ordinals = np.flatnonzero(np.unpackbits(np.frombuffer(days, np.uint8)).view(bool)) + first.toordinal()
        width = len(units) // len(ordinals) if units else 8
        return cls(ordinals, np.frombuffer(units, f"<i{width}").astype(np.int64), places)

    def to_bytes(self, first: date) -> tuple[bytes, bytes]:
        """Return a bit for each day from `first` on, and the units in four bytes each, or in eight if need be."""
        days = np.packbits(np.bincount(self.ordinals - first.toordinal()))
        narrow = self.units.astype("<i4")
        return days.tobytes(), (narrow if np.array_equal(narrow, self.units) else self.units.astype("<i8")).tobytes()

    def __len__(self) -> int:
        return len(self.units)

    def __iter__(self) -> Iterator[Decimal]:
        return map(self._decimal, self.units.tolist())

    @overload
    def __getitem__(self, at: int) -> Decimal: ...
    @overload
    def __getitem__(self, at: slice | NDArray[Any]) -> Packed: ...
    def __getitem__(self, at: int | slice | NDArray[Any]) -> Decimal | Packed:
        if isinstance(at, int):
            return self._decimal(self.units.item(at))
        return Packed(self.ordinals[at], self.units[at], self.places)

    def total(self, part: slice) -> Decimal:
        """Return the sum of the values between two positions."""
        return self._decimal(self._sums.item(max(part.start, part.stop)) - self._sums.item(part.start))

    @cached_property
    def _sums(self) -> NDArray[Any]:
        """Return the sum before each position and of all, in Python's own integers if 64 bits might overflow."""
        fits = int(np.abs(self.units).max(initial=0)) * len(self) < 2**63
        return np.cumsum(np.append(0, self.units).astype(np.int64 if fits else object))

    def _decimal(self, units: int) -> Decimal:
        return CONTEXT.multiply(units, _UNITS[self.places])


class Unpacker:
    """Makes series of packed values within a span of days. They share their dates, which are most of the cost."""

    def __init__(self, first: date, last: date) -> None:
        self.start = first.toordinal()
        self.days = np.array([*map(date.fromordinal, range(self.start, last.toordinal() + 1))], object)
        self._runs_of_days: dict[tuple[object, ...], tuple[date, ...]] = {}

    def series(self, before: Series[Decimal], packed: Packed, after: Series[Decimal]) -> Series[Decimal]:
        """Join packed values to those before and after them. The whole stays packed, unless it has too many digits."""
        key = before.days, packed.ordinals.tobytes(), after.days
        if (days := self._runs_of_days.get(key)) is None:
            own = self.days[packed.ordinals - self.start].tolist()
            days = self._runs_of_days[key] = (*before.days, *own, *after.days)
        head, tail = Packed.of(before), Packed.of(after)
        if head is None or tail is None or (whole := _joined([head, packed, tail])) is None:
            return Series(days, (*before.values, *packed, *after.values))
        return Series(days, cast("tuple[Decimal, ...]", whole))


def _joined(parts: Sequence[Packed]) -> Packed | None:
    places = max(part.places for part in parts)
    scaled = [(part.units, 10 ** (places - part.places)) for part in parts if len(part)]
    if any(scale > 1 and int(np.abs(units).max()) * scale >= 10**MAX_DIGITS for units, scale in scaled):
        return None
    units = np.concatenate([units * scale for units, scale in scaled] or [parts[0].units])
    return Packed(np.concatenate([part.ordinals for part in parts]), units, places)


def ordinals_of(days: Sequence[date]) -> NDArray[np.int64]:
    return np.fromiter(map(date.toordinal, days), np.int64, len(days))


def as_floats(series: Series[Decimal]) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Return the ordinals of a series' days, and its values as floats, each rounded twice at most."""
    values: Sequence[Decimal] = series.values
    if isinstance(values, Packed):
        return values.ordinals, values.units / 10.0**values.places
    return ordinals_of(series.days), np.array(values, np.float64)


def total_between(series: Series[Decimal], first: date, last: date) -> Decimal:
    """Return the exact sum of a series' values from one day through another."""
    values: Sequence[Decimal] = series.values
    part = series.positions(first, last)
    return values.total(part) if isinstance(values, Packed) else total(values[part])
