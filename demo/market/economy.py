"""Rates, indices and the curve. Floats invent the figures, which are exact once written down."""

import math
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from random import Random

from core.engine.dates import add_months
from market.engine.calendar import Calendar
from market.engine.curve import Curve
from market.engine.indicators import duration_code, yield_code

MONTHS = 30
KEY_RATE = "KEY_RATE"
GOVERNMENT_INDEX = "RUGBITR3Y"
# Over the curve at each index's duration, in points of percent.
INDEX_SPREADS = {"RUCBTRAAANS": 0.7, "RUCBTRAANS": 1.4, "RUCBTRANS": 2.4, "RUCBTRBBBNS": 3.8}
INDEX_DURATIONS = {"RUCBTRAAANS": 760, "RUCBTRAANS": 590, "RUCBTRANS": 510, "RUCBTRBBBNS": 430}  # in days
PENSION_ASSETS = {"PENSION_ASSETS_MANAGERS": 38 * 10**9, "PENSION_ASSETS_ALL": 820 * 10**9}


def figure(value: float, places: int = 2) -> Decimal:
    return Decimal(f"{value:.{places}f}")


def dice(name: str) -> Random:
    return Random(name)  # noqa: S311 - not a secret


class Economy:
    def __init__(self, calendar: Calendar, today: date) -> None:
        self.today = today
        self.days = calendar.trading_days(add_months(today, -MONTHS), today - date.resolution)
        self.stocks = self.walk("IMOEX", 0.008, 0.0004)
        self.curves = {day: self._curve(day, noise) for day, noise in self.walk("curve", 0.002).items()}

    def walk(self, name: str, step: float, trend: float = 0) -> dict[date, float]:
        """Return a level for each day, which wanders round its trend and is 1 on the last."""
        chance, away, levels = dice(name), 0.0, {}
        for back, day in enumerate(reversed(self.days)):
            levels[day] = math.exp(away - trend * back)
            away = 0.99 * away + chance.gauss(0, step)
        return levels

    def key_rate(self, day: date) -> Decimal:
        """Return a day's key rate.

        It is set once a quarter, in quarters of a point, and the last stands for the future.
        """
        day = min(day, self.days[-1])
        return Decimal(round(4 * self._short_rate(date(day.year, day.month - (day.month - 1) % 3, 1)))) / 4

    def indicators(self) -> Iterator[tuple[date, str, Decimal]]:
        moods, lengths = self.walk("spreads", 0.01), self.walk("durations", 0.004)
        for day in self.days:
            yield day, "IMOEX", figure(3100 * self.stocks[day])
            yield day, KEY_RATE, self.key_rate(day)
            yield day, GOVERNMENT_INDEX, self.curves[day].rate(Decimal(2))
            for code, spread in INDEX_SPREADS.items():
                days = round(INDEX_DURATIONS[code] * lengths[day])
                base = self.curves[day].rate(figure(days / 365, 4))
                yield day, yield_code(code), base + figure(spread * moods[day])
                yield day, duration_code(code), Decimal(days)
        for months in range(1, MONTHS + 6, 3):
            for code, assets in PENSION_ASSETS.items():
                yield add_months(self.today, -months).replace(day=1), code, Decimal(assets * (200 - months) // 200)

    def exchange_rates(self) -> Iterator[tuple[date, str, Decimal]]:
        for currency, rate in (("USD", 88.4), ("CNY", 12.2)):
            for day, level in self.walk(currency, 0.005, 0.0001).items():
                yield day, currency, figure(rate * level, 4)

    def _short_rate(self, day: date) -> float:
        return 11 + 1.5 * math.sin((self.today - day).days / 200)

    def _curve(self, day: date, noise: float) -> Curve:
        long, short = 1120 * noise, 95 * self._short_rate(day) * noise
        return Curve(day, figure(long), figure(short - long), Decimal(-120), Decimal("1.8"), (Decimal(0),) * 9)
