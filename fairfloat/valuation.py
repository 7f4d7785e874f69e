"""Calculates a security's fair value."""

from dataclasses import replace
from operator import attrgetter

from fairfloat import _bonds, _rules
from valuation.engine.fair_value import ladder
from valuation.engine.fair_value.facts import Facts, Market, Quote
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue
from valuation.engine.fair_value.spreads import ratings_under
from valuation.engine.rules import Rules

__all__ = ["Facts", "FairValue", "Market", "Quote", "Rules", "default_rules", "fair_value", "rules_from_evidence"]


def fair_value(facts: Facts, market: Market, rules: Rules) -> FairValue:
    """Return one unit's fair value, with each step that was tried. With no value, `stop` says what is missing."""
    prepared = replace(
        facts,
        bond=_bonds.checked(facts.bond),
        quotes={venue: tuple(sorted(quotes, key=attrgetter("date"))) for venue, quotes in facts.quotes.items()},
        ratings=ratings_under(rules.spreads, facts.ratings, market),
    )
    return ladder.fair_value(prepared, Day(market, rules))


def default_rules(name: str) -> Rules:
    """Return a default set of valuation rules: `national-scale` or `2019`."""
    return _rules.default("valuation", name, Rules)


def rules_from_evidence(text: str) -> Rules:
    """Return the rules in a fair value's evidence."""
    return _rules.in_evidence(text, Rules)
