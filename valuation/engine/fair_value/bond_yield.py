"""A bond's yield and duration at its fair value. They follow from the evidence, and are no part of it."""

from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import guard_arithmetic
from market.engine.schedule_checks import with_flaws, with_flaws_from
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.flows import project
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue, Projection
from valuation.engine.fair_value.yields import YieldSolution, solve


@dataclass(frozen=True, slots=True)
class BondYield:
    """A bond's yield and duration with the flows that they rest on, or else in `stop` why there are none."""

    solution: YieldSolution | None = None
    projection: Projection | None = None
    stop: Note | None = None

    @property
    def percent(self) -> Decimal | None:
        return self.solution.rounded_percent if self.solution else None

    @property
    def duration(self) -> int | None:
        """Return the duration in whole days."""
        return self.solution.whole_days if self.solution else None


@exact
def bond_yield(facts: Facts | None, result: FairValue, day: Day) -> BondYield:
    """Return the yield and duration at a fair value. Anything but a bond has neither, and needs no reason."""
    if facts is None or not facts.is_bond:
        return BondYield()
    try:
        if not result.value or result.value < 0:
            raise CannotCalculate("yield_needs_value")
        with guard_arithmetic(facts.code):
            projection = _projection(facts, result, day)
            flows = [((flow.date - day.date).days, flow.coupon + flow.principal) for flow in projection.flows]
            if not (paid := [(days, amount) for days, amount in flows if amount > 0]):
                raise CannotCalculate("yield_needs_flows")
            return BondYield(solve(paid, result.value), projection)
    except CannotCalculate as stop:
        return BondYield(stop=stop.note)


def _projection(facts: Facts, result: FairValue, day: Day) -> Projection:
    if facts.bond is None:
        raise CannotCalculate("incomplete_security", security=facts.code)
    # Evidence from before schedules were checked names no flaws, so they are sought again.
    bond = with_flaws_from(with_flaws(facts.bond), day.date)
    bond.require_principal()
    if bond.maturity and bond.maturity <= day.date:
        raise CannotCalculate("yield_needs_flows")
    bond.require_whole()
    return result.workings.projection if result.workings else project(bond, facts, day)
