"""Tunes the interpreter. Only entry points call this, so a program that imports Fairfloat keeps its own settings."""

import gc


def tune_garbage_collector(**signal: object) -> None:
    """Collect less often. By default, a fifth of a day's run goes on searching millions of small objects for cycles."""
    gc.set_threshold(100_000)
