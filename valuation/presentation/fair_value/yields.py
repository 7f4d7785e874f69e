"""The working of a bond's yield and duration, arranged for reading."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from core.engine.decimals import exact, total
from core.engine.notes import Note
from valuation.engine.fair_value.bond_yield import BondYield, bond_yield
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Flow
from valuation.models.labels import BASES
from valuation.presentation.messages import note_text


@dataclass(frozen=True)
class YieldRow:
    """One flow, discounted at the unrounded yield. `weighted_days` is its part of the duration."""

    flow: Flow
    basis: Any
    days: int
    amount: Decimal
    factor: Decimal
    present_value: Decimal
    weighted_days: Decimal


@dataclass(frozen=True)
class YieldWorking:
    found: BondYield
    rows: tuple[YieldRow, ...] = ()
    outdated: tuple[Note, ...] = ()

    @property
    def why_none(self) -> str:
        return note_text(self.found.stop) if self.found.stop else ""

    @property
    def assumptions(self) -> list[str]:
        """Return what was forecast, with a warning of any old series that a forecast may have read."""
        forecasts = self.found.projection.forecasts if self.found.projection else ()
        return [note_text(note) for note in (*forecasts, *self.outdated)] if forecasts else []

    @property
    def present_value(self) -> Decimal:
        return total(row.present_value for row in self.rows)


@exact
def yield_working(evidence: Evidence) -> YieldWorking | None:
    """Return the working for a bond that has a value, and None for anything else."""
    value = evidence.result.value
    if value is None or not evidence.facts.is_bond:
        return None
    found, rows = bond_yield(evidence.facts, evidence.result, Day(evidence.market, evidence.rules)), []
    if found.solution and found.projection:
        for flow in found.projection.flows:
            days, amount = (flow.date - evidence.market.date).days, flow.coupon + flow.principal
            factor = found.solution.daily_factor**days
            worth = amount * factor
            rows.append(YieldRow(flow, BASES[flow.basis], days, amount, factor, worth, days * worth / value))
    return YieldWorking(found, tuple(rows), evidence.facts.outdated)
