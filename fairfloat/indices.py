"""Calculates an index's daily values."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from core.engine.dates import Series
from core.engine.notes import CannotCalculate
from fairfloat import _bonds, _rules
from indices.engine.bases import Base, Member
from indices.engine.closes import Close, Run
from indices.engine.market import Issuer, Market, SecurityData
from indices.engine.rules import Definition, PriceKind, Rules
from indices.engine.runs import compose, replay

__all__ = [
    "Base",
    "Close",
    "Issuer",
    "Market",
    "Member",
    "PriceKind",
    "Rules",
    "Run",
    "SecurityData",
    "composite",
    "default_rules",
    "index",
    "rules_from_evidence",
]


def index(market: Market, rules: Rules, opening: Close, bases: Iterable[Base], last: date) -> Run:
    """Return the closes of a share or bond index over its bases, from its opening through `last`."""
    securities = {code: replace(each, bond=_bonds.checked(each.bond)) for code, each in market.papers.items()}
    by_day = Series.of((base.first_day, base) for base in bases)
    return _whole(replay(replace(market, papers=securities), _always(rules), opening, by_day, last))


def composite(market: Market, rules: Rules, opening: Close, parts: Mapping[str, Run], last: date) -> Run:
    """Return the closes of a composite index, from those of its sub-indices by code."""
    return _whole(compose(market, _always(rules), opening, parts, last))


def default_rules(code: str) -> Rules:
    """Return the rules of a default index, such as `EPSI`."""
    return _rules.default("indices", code, Rules)


def rules_from_evidence(text: str) -> Rules:
    """Return the rules in the evidence of an index's value or base."""
    return _rules.in_evidence(text, Rules)


def _always(rules: Rules) -> Definition:
    return Definition("", Series.of([(date.min, rules)]))


def _whole(run: Run) -> Run:
    """Return the run, or raise what stopped it, lest its last close be taken for that of the day asked for."""
    if run.stopped:
        raise CannotCalculate.noted(run.stopped)
    return run
