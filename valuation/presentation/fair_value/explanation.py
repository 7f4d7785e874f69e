"""A fair value's evidence, arranged for reading."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.engine.decimals import exact
from market.engine.ratings import RatingSubject
from market.models.labels import AGENCIES
from valuation.engine.fair_value.activity import main_market
from valuation.engine.fair_value.discounting import growth
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.result import (
    Band,
    FairValue,
    Flow,
    Grouping,
    LadderStep,
    MarketActivity,
    ModelWorkings,
    ObservedPrice,
)
from valuation.engine.fair_value.spreads import POINTS
from valuation.engine.rules import Rung, SpreadRules
from valuation.models.labels import BASES, RUNGS
from valuation.presentation.messages import note_text


class RungOutcome(NamedTuple):
    label: Any
    tone: str = "neutral"


TAKEN = RungOutcome(pgettext_lazy("rung", "Gives the price"), "success")
PASSED_OVER = RungOutcome(pgettext_lazy("rung", "Skipped"), "warning")
STOPPED = RungOutcome(pgettext_lazy("rung", "Missing data"), "danger")
INAPPLICABLE = RungOutcome(pgettext_lazy("rung", "Does not apply"))
NOT_REACHED = RungOutcome(pgettext_lazy("rung", "Not reached"))

_WHY_INAPPLICABLE = {
    Rung.BANKRUPT: _("The issuer is not declared bankrupt."),
    Rung.MATURED: _("It is not a bond that has matured."),
    Rung.RECENT_PRICE: _("Applies only to securities under algorithm 1."),
    Rung.MODEL: _("Applies only to rouble bonds."),
    Rung.ADJUSTED_PRICE: _("Applies only to shares under algorithm 1."),
    Rung.SUBSTITUTE: _("No substitute price is recorded for this security."),
}
_WHOSE_RATING = {
    RatingSubject.ISSUE: _("The issue is rated %(rating)s by %(agency)s."),
    RatingSubject.ISSUER: _("The issuer is rated %(rating)s by %(agency)s."),
    RatingSubject.GUARANTOR: _("The guarantor is rated %(rating)s by %(agency)s."),
}


@dataclass(frozen=True)
class RungRow:
    name: Any
    outcome: RungOutcome
    reasons: tuple[str, ...] = ()
    step: LadderStep | None = None


@dataclass(frozen=True)
class FlowRow:
    """One discounted flow.

    `factors` has one for each of the discount rates. `present_value` is at the model price's.
    """

    flow: Flow
    basis: Any
    days: int
    factors: tuple[Decimal, ...]
    present_value: Decimal | None


@dataclass(frozen=True)
class Discounting:
    name: Any
    spread: Decimal
    rate: Decimal
    price: Decimal


@dataclass(frozen=True)
class VenueRow:
    activity: MarketActivity
    spread: Decimal | None
    is_main: bool

    @property
    def prices(self) -> tuple[Decimal | None, ...]:
        return self.activity.price, self.activity.bid, self.activity.offer


@dataclass(frozen=True)
class AdequacyTest:
    observed: ObservedPrice
    band: Band

    @property
    def across(self) -> dict[str, int]:
        """Return where the figures lie in a picture, in percent of its width. The margins leave room for labels."""
        prices = (self.band.low, self.band.high, self.observed.value)
        least, span = min(prices), max(prices) - min(prices)
        low, high, value = (20 + round(60 * (price - least) / span) if span else 50 for price in prices)
        return {"low": low, "high": high, "width": max(high - low, 1), "value": value}


def ladder(evidence: Evidence) -> list[RungRow]:
    """Return a row for every rung of the rules, in their order."""
    result, rows, has_ended = evidence.result, [], False
    steps = {step.rung: step for step in result.steps}
    for rung in evidence.rules.ladder:
        if step := steps.get(rung):
            row = RungRow(RUNGS[rung], TAKEN if step.type else PASSED_OVER, tuple(map(note_text, step.notes)), step)
        elif has_ended:
            row = RungRow(RUNGS[rung], NOT_REACHED)
        elif result.stop and _lacks_data(evidence, rung):
            row = RungRow(RUNGS[rung], STOPPED, (note_text(result.stop),))
        else:
            row = RungRow(RUNGS[rung], INAPPLICABLE, (str(_WHY_INAPPLICABLE.get(rung, "")),))
        has_ended |= row.outcome is TAKEN or row.outcome is STOPPED
        rows.append(row)
    return rows


def _lacks_data(evidence: Evidence, rung: Rung) -> bool:
    """Say whether this rung stopped the ladder.

    A rung that stops the ladder leaves no step, like one that does not apply. Tried alone, it stops again.
    """
    alone = replace(evidence, rules=replace(evidence.rules, ladder=(rung,))).recalculated()
    return alone.stop is not None and alone.stop.code not in ("needs_appraisal", "no_history")


def grouping_reason(grouping: Grouping, rules: SpreadRules | None = None) -> str:
    """Return in words why a bond is in its rating group."""
    if grouping.by_expert:
        return str(_("The fund has set the group itself."))
    if not (grouping.rated and grouping.rating):
        return str(_("Neither the issue, its issuer nor its guarantor has a current rating."))
    details = {"rating": grouping.rating.rating, "agency": AGENCIES[grouping.rating.agency]}
    reason = str(_WHOSE_RATING[grouping.rated]) % details
    if rules and grouping.rating.agency not in rules.agencies:
        unused = _("These rules do not use the ratings of that agency.")
        return f"{reason} {unused}"
    return reason


@exact
def discountings(workings: ModelWorkings) -> list[Discounting]:
    """Return each discount rate with its price: the model price's first, if any, then the ends of the band."""
    found: list[tuple[Any, Decimal, Decimal]] = []
    if workings.spread is not None and workings.price is not None:
        found.append((_("Model price"), workings.spread, workings.price))
    if band := workings.band:
        found.append((_("Bottom of the band"), band.spread.maximum, band.low))
        found.append((_("Top of the band"), band.spread.minimum, band.high))
    return [Discounting(name, spread, workings.curve_rate + spread / POINTS, price) for name, spread, price in found]


@exact
def flow_rows(evidence: Evidence, workings: ModelWorkings) -> list[FlowRow]:
    rates, rows = [each.rate for each in discountings(workings)], []
    for flow in workings.projection.flows:
        days = (flow.date - evidence.market.date).days
        factors = tuple(growth(rate, -days) for rate in rates)
        value = None if workings.price is None else (flow.coupon + flow.principal) * factors[0]
        rows.append(FlowRow(flow, BASES[flow.basis], days, factors, value))
    return rows


@exact
def venue_rows(result: FairValue) -> list[VenueRow]:
    main = main_market(result.markets)
    return [
        VenueRow(each, (each.offer - each.bid) / each.offer if each.bid and each.offer else None, each is main)
        for each in result.markets
    ]


def adequacy_tests(result: FairValue) -> list[AdequacyTest]:
    band = result.workings and result.workings.band
    tested = (step.observed for step in result.steps if step.observed and step.observed.adequate is not None)
    return [AdequacyTest(observed, band) for observed in tested] if band else []
