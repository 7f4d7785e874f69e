"""The fund's limits, of the kinds that the law and an investment declaration set. Each binds every portfolio."""

from typing import Any

from benchmarks.exchange import OPENING
from valuation.models import Limit
from valuation.workflows.control.limits import limits

_SHARES, _BONDS = ["ordinary", "preferred"], ["corporate_bond"]

_TERMS: dict[str, dict[str, Any]] = {
    "GROUP": {"assets": _SHARES + _BONDS, "per": "group", "max": 10},
    "BANK": {"assets": [*_SHARES, *_BONDS, "deposit"], "issuer_kinds": ["bank"], "per": "issuer", "max": 25},
    "SHARE-ISSUE": {"assets": _SHARES, "per": "security", "of": "issue", "max": 10},
    "BOND-ISSUE": {"assets": _BONDS, "per": "security", "of": "issue", "max": 60},
    "SHARES": {"assets": _SHARES, "per": "all", "max": 40},
    "FEDERAL": {"assets": ["federal_bond"], "per": "all", "max": 80},
    "LOW-RATED": {"assets": _BONDS, "rating_groups": ["III"], "per": "all", "max": 10},
    "CURRENCY": {
        "assets": [*_SHARES, *_BONDS, "deposit", "cash"],
        "except_currencies": ["RUB"],
        "per": "all",
        "max": 30,
    },
}


def set_limits() -> None:
    """Record the limits as approved, so that each NAV is checked against them when it is struck."""
    for code, terms in _TERMS.items():
        limits.record_approved(Limit(code=code, name=code.title(), date=OPENING, **terms), "A benchmark")
