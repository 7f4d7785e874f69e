"""Timing, and what a benchmark reports."""

import gc
import resource
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median
from time import perf_counter

SEED = 20_190_628


class Disagreement(Exception):
    """Two sides gave different results, so their times mean nothing."""


@dataclass(frozen=True)
class Measurement:
    """A result against one target. `ours` and `beside` are the medians as they are to be printed, with their units."""

    work: str
    ours: str
    beside: str
    figure: float
    unit: str = "×"
    at_most: float | None = None
    at_least: float | None = None
    peak_mb: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_most is None or self.figure <= self.at_most) and self.figure >= (self.at_least or 0)

    @property
    def target(self) -> str:
        if self.at_most is None and self.at_least is None:
            return "none"
        return f"≥ {self.at_least:g} {self.unit}" if self.at_most is None else f"≤ {self.at_most:g} {self.unit}"


@dataclass(frozen=True)
class Day:
    """How long a whole day took, and each fair value, index value and NAV that it gave."""

    seconds: float
    figures: dict[str, str]


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = perf_counter()
    work()
    return perf_counter() - start


def medians(*works: Callable[[], object], runs: int = 3) -> list[float]:
    """Return each work's median time in seconds. They take turns, so that a busy moment falls on all alike."""
    rounds = [[seconds(work) for work in works] for _run in range(runs)]
    return [median(times) for times in zip(*rounds, strict=True)]


def agree(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise Disagreement(f"{what}: {str(ours)[:300]} is not {str(theirs)[:300]}")


def peak_mb() -> float:
    """Return the most memory that this process has used so far, in megabytes."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
