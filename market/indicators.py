"""The codes under which an index's figures are kept as indicators. Free of Django, so that engines can use it."""

# Credit spreads are taken from these, so their own code stands for the yield, and not the level.
YIELD_INDICES = {"RUGBITR3Y", "RUCBITRBBB3Y", "RUCBITRBB3Y", "RUCBITRB3Y"}


def level_code(index: str) -> str:
    return f"{index}.LEVEL" if index in YIELD_INDICES else index


def yield_code(index: str) -> str:
    """Return the code of an index's yield, in percent a year."""
    return index if index in YIELD_INDICES else f"{index}.YIELD"


def duration_code(index: str) -> str:
    """Return the code of an index's duration, in days."""
    return f"{index}.DURATION"
