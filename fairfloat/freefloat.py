"""Calculates a free-float coefficient."""

from fairfloat import _rules
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.engine.facts import (
    Decision,
    Facts,
    IssuedCount,
    Party,
    PreviousValue,
    RegisterData,
    RegisterRow,
    RelationLink,
)
from freefloat.engine.result import Result
from freefloat.engine.rules import Rules, Segment

__all__ = [
    "Decision",
    "Facts",
    "IssuedCount",
    "Party",
    "PreviousValue",
    "RegisterData",
    "RegisterRow",
    "RelationLink",
    "Result",
    "Rules",
    "Segment",
    "coefficient",
    "default_rules",
    "rules_from_evidence",
]


def coefficient(facts: Facts, rules: Rules) -> Result:
    """Return the coefficient, with the reason for each holder that it leaves out."""
    result = coefficient_from_facts(facts, rules)
    shared = (holder for holder in result.holders if not isinstance(holder.chain, tuple))
    return result.with_chains({holder.code: tuple(holder.chain) for holder in shared})


def default_rules(methodology: str) -> Rules:
    """Return the rules of a default methodology, such as `petersburg`."""
    return _rules.default("freefloat", methodology, Rules)


def rules_from_evidence(text: str) -> Rules:
    """Return the rules in a coefficient's evidence."""
    return _rules.in_evidence(text, Rules)
