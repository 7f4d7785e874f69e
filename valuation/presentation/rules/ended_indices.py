"""The indices of the 2019 rules that the exchange has ended, and what to tell whoever needs one."""

from datetime import date

from django.utils.translation import gettext as _

from core.engine.notes import Note
from valuation.engine.fair_value.spreads import indicator_codes
from valuation.engine.rules import SpreadRules

ENDED = ("RUCBITRBBB3Y", "RUCBITRBB3Y", "RUCBITRB3Y")
LAST_MONTH = date(2023, 6, 1)
# Its yield is read before theirs, so it is the one that a value names where none is loaded.
GOVERNMENT = "RUGBITR3Y"


def ended_indices(rules: SpreadRules, day: date) -> list[str]:
    """Return the indices that these rules read, though the exchange had ended them by that day."""
    codes = indicator_codes(rules.groups, rules)
    return [code for code in ENDED if code in codes and day >= LAST_MONTH]


def advice_on(stop: Note | None) -> str:
    """Return the advice to adopt other rules, if a figure stopped at such an index. Otherwise return nothing."""
    if stop is None or stop.code != "no_indicator" or stop.dates["date"] < LAST_MONTH:
        return ""
    if stop.names["code"] in ENDED:
        return _(
            "The exchange ended this index in June 2023, so nothing can be loaded for it. "
            "Adopt rules that read current indices, such as the national-scale set."
        )
    if stop.names["code"] == GOVERNMENT:
        return _(
            "If the rules still read the corporate indices that the exchange ended in June 2023, loading this one "
            "will not be enough. Adopt rules that read current indices, such as the national-scale set."
        )
    return ""
