"""A bond's flows through its horizon, and its term [2.1, 4.2]."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine import decimals
from market.engine.bonds import Bond, Payment, days_30_360
from market.engine.enums import DayCount
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.forecasts import Forecaster
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Basis, Flow, Projection
from valuation.models.labels import BASES
from valuation.presentation.fair_value.workbook.accrual import Accrual, accrual
from valuation.presentation.formulas import Formula, rounded, total
from valuation.presentation.sheets import Sheet


@dataclass(frozen=True)
class FlowCells:
    date: date
    days: Formula
    amount: Formula


class FlowTable:
    """The table of a bond's flows. An announced coupon is an input, and one that the model estimates is a formula."""

    def __init__(self, sheet: Sheet, evidence: Evidence, bond: Bond, projection: Projection) -> None:
        self._sheet, self._bond, self._today = sheet, bond, evidence.market.date
        self._forecaster = Forecaster(bond, evidence.facts, Day(evidence.market, evidence.rules))
        self._places = evidence.rules.flow_places
        self._on_opening_face = bond.index_linked and evidence.rules.coupon_on_opening_face
        self._payments = {payment.date: payment for payment in bond.payments}
        self._repaid: list[Formula] = []
        self._weighted: list[Formula] = []
        self.flows: list[FlowCells] = []

        sheet.heading(_("Flows"))
        self._start = sheet.line(_("Valuation date"), self._today)
        paid = decimals.total(each.principal for each in bond.payments if each.date <= self._today)
        self._whole = sheet.line(_("Face outstanding, before any indexation"), bond.initial_face - paid, self._places)
        self._indexed = sheet.line(_("Indexed face"), bond.face(self._today)) if bond.index_linked else None
        self._projected = {self._today: self._indexed} if self._indexed else {}
        self._at_horizon = self._accrual(projection.horizon)
        sheet.header(
            *(_("Date"), _("Days from the valuation date"), _("Face repaid"), _("Share of face × years")),
            *([_("Inflation, %")] if bond.index_linked else []),
            _("Face value"),
            *([_("Face at the period's start")] if self._on_opening_face else []),
            *(_("Coupon rate, %"), _("Days in the period"), _("Coupon"), _("Principal"), _("Flow")),
        )
        for flow in projection.flows:
            self._write(flow, is_last=flow.date == projection.horizon)
        self.term = sheet.line(_("Term, years"), rounded(total(self._weighted), evidence.rules.term_places))

    def _accrual(self, horizon: date) -> Accrual | None:
        """Write the accrued interest at the horizon, if that falls inside a coupon period."""
        payment = self._payments.get(horizon, Payment(horizon))
        if payment.start or payment.coupon:
            return None
        return accrual(self._sheet, self._forecaster, horizon, self._sheet.line(_("Horizon"), horizon))

    def _write(self, flow: Flow, *, is_last: bool) -> None:
        sheet, payment = self._sheet, self._payments.get(flow.date, Payment(flow.date))
        left = self._whole - total(self._repaid) if self._repaid else self._whole
        sheet.row()
        days = sheet.put(sheet.put(flow.date) - self._start)
        repaid = sheet.put(left if is_last else payment.principal, self._places)
        self._repaid.append(repaid)
        self._weighted.append(sheet.put(repaid / self._whole * days / YEAR, 8))
        face = sheet.put(self._face(payment, days), self._places)
        earned = self._coupon(flow, payment, self._earning(payment) if self._on_opening_face else face)
        coupon = sheet.put(self._at_horizon(face) if is_last and self._at_horizon else earned, self._places)
        share = face * repaid / left if self._indexed and repaid.value else repaid
        principal = sheet.put(rounded(share, self._places), self._places)
        if self._indexed:
            self._indexed = self._projected[flow.date] = face - principal
        self.flows.append(FlowCells(flow.date, days, sheet.put(coupon + principal, self._places)))
        if flow.basis != Basis.ANNOUNCED:
            sheet.remark(BASES[flow.basis])

    def _face(self, payment: Payment, days: Formula) -> Formula | Decimal:
        """Return an indexed face as at the payment, or else the face that earns the coupon."""
        if self._indexed is None:
            return self._bond.face(payment.start or payment.date - date.resolution)
        since, elapsed = (self.flows[-1].date, days - self.flows[-1].days) if self.flows else (self._today, days)
        inflation = self._sheet.put(self._forecaster.inflation(payment.start or since))
        return rounded(self._indexed * (1 + inflation / 100) ** (elapsed / YEAR), self._places)

    def _earning(self, payment: Payment) -> Formula:
        """Write the indexed face that earns the coupon."""
        if payment.start and payment.start <= self._today:
            return self._sheet.put(self._forecaster.past_face(payment.start), self._places)
        since = max(dated for dated in self._projected if dated <= (payment.start or payment.date))
        return self._sheet.put(self._projected[since], self._places)

    def _coupon(self, flow: Flow, payment: Payment, face: Formula) -> Formula | Decimal:
        is_stated = flow.basis == Basis.ANNOUNCED and payment.coupon is not None and not self._bond.index_linked
        if is_stated or flow.rate is None or payment.start is None:
            self._sheet.text(None)
            self._sheet.text(None)
            return flow.coupon
        if self._bond.day_count == DayCount.THIRTY_360:
            length, year = days_30_360(payment.start, payment.date), 360
        else:
            length, year = (payment.date - payment.start).days, YEAR
        rate, days = self._sheet.put(max(flow.rate, decimals.ZERO)), self._sheet.put(length)
        return rounded(face * rate * days / (100 * year), self._places)
