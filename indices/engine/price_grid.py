"""The prices of many shares on many days, as a matrix of floats."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal

from core.engine.dates import Series
from core.engine.lazy import NDArray, np
from indices.engine.packed import as_floats, ordinals_of


class PriceGrid:
    """Each security's last price on each day, and whether it is that day's own. No split or freeze is applied.

    A price is NaN before the first one, and for a day or a security that the grid does not have.
    """

    def __init__(self, prices: Mapping[str, Series[Decimal]], days: Collection[date]) -> None:
        ordered = sorted(days)
        self._rows = {code: row for row, code in enumerate(prices)}
        self._columns = {day: column for column, day in enumerate(ordered)}
        shape, wanted = (len(prices) + 1, len(ordered) + 1), ordinals_of(ordered)  # the last of each stays unknown
        self._prices, self._own = np.full(shape, np.nan), np.zeros(shape, bool)
        days_before: Sequence[date] = ()
        for row, series in enumerate(prices.values()):
            if not series.days:
                continue
            ordinals, values = as_floats(series)
            if series.days is not days_before:  # the shares that trade daily have the same days
                latest, days_before = ordinals.searchsorted(wanted, "right") - 1, series.days
                own = ordinals[latest] == wanted
            self._prices[row, :-1], self._own[row, :-1] = np.append(values, np.nan)[latest], own

    def cut(self, codes: Sequence[str], days: Sequence[date]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """Return copies of the prices and of whether each is the day's own, with a row for each code."""
        rows = np.array([self._rows.get(code, -1) for code in codes], np.intp)
        columns = np.array([self._columns.get(day, -1) for day in days], np.intp)
        cells = np.add.outer(rows % len(self._own) * self._own.shape[1], columns % self._own.shape[1])
        return self._prices.take(cells), self._own.take(cells)
