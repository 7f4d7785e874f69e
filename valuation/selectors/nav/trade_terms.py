"""Works a trade's sum out from its price, accrued interest and commission, and checks a sum that is given."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.notes import CannotCalculate
from core.presentation.formatting import at_least, day
from market.engine.bonds import KOPECKS, Bond
from market.models import Security
from market.selectors.inputs import bonds_of
from valuation.engine.nav.trade_sums import adds_up, cost_of_units, whole_sum
from valuation.models import Operation
from valuation.selectors.nav.operation_checks import OperationProblem

# A change to any of these calls for the sum to be checked again.
TERMS = frozenset({"type", "date", "amount", "currency", "security", "quantity", "price", "accrued", "commission"})


def is_trade(operation: Operation) -> bool:
    return bool(operation.type) and "price" in operation.spec.fields


class TradeTerms:
    """The arithmetic of some trades. Each bond's schedule is read once."""

    def __init__(self, securities: Iterable[Security | None] = ()) -> None:
        self._bonds: dict[int, Bond | None] = {}
        self._read([each for each in securities if each])

    def bond(self, security: Security) -> Bond | None:
        self._read([security])
        return self._bonds[security.pk]

    def cost(self, security: Security, on: date, currency: str, quantity: Decimal, price: Decimal) -> Decimal | None:
        """Return what the units cost without interest, or None if a bond's face in this currency is not known."""
        if not security.is_bond:
            return cost_of_units(quantity, price)
        face = self.face(security, on, currency)
        return None if face is None else cost_of_units(quantity, price, face)

    def face(self, security: Security, on: date, currency: str) -> Decimal | None:
        """Return a bond's outstanding face, or None if it is not known in this currency."""
        with suppress(CannotCalculate):
            if (bond := self.bond(security)) and currency == security.currency:
                return bond.face(on) or None
        return None

    def cost_of(self, trade: Operation) -> Decimal | None:
        if not (is_trade(trade) and trade.security and trade.date and trade.quantity and trade.price):
            return None
        return self.cost(trade.security, trade.date, trade.currency, trade.quantity, trade.price)

    def sum_of(self, trade: Operation) -> Decimal | None:
        """Return the sum that a trade's terms give, if they give one."""
        cost = self.cost_of(trade)
        return None if cost is None else whole_sum(cost, trade.accrued, trade.commission, trade.spec.money)

    def errors(self, trade: Operation) -> Iterator[OperationProblem]:
        """Yield what is wrong with a trade's terms."""
        if not (is_trade(trade) and trade.security and trade.quantity):
            return
        if trade.accrued and not trade.security.is_bond:
            message = _("%(security)s is not a bond, so it has no accrued interest.")
            yield OperationProblem(trade, "accrued", message % {"security": trade.security.code})
        elif trade.price is None:
            for name in ("accrued", "commission"):
                if getattr(trade, name):
                    yield OperationProblem(trade, name, _("Give the price too, to show whether the sum includes this."))
        elif (expected := self.sum_of(trade)) is None:
            if trade.amount is None:
                yield OperationProblem(trade, "amount", no_face_message(trade.security, trade.date, trade.currency))
        elif not adds_up(expected, trade.amount):
            yield OperationProblem(trade, "amount", self._mismatch(trade, expected))

    def _mismatch(self, trade: Operation, expected: Decimal) -> str:
        message = _(
            "The terms add up to %(sum)s, not to this: %(cost)s for the units, "
            "%(accrued)s of accrued interest and %(commission)s of commission."
        )
        parts = {"sum": expected, "cost": self.cost_of(trade), "accrued": trade.accrued, "commission": trade.commission}
        message %= {name: at_least(value or Decimal(0), KOPECKS) for name, value in parts.items()}
        is_bond = trade.security and trade.security.is_bond
        return message + " " + _("A bond's price is in percent of its face.") if is_bond else message

    def _read(self, securities: Iterable[Security]) -> None:
        if new := {each for each in securities if each.pk not in self._bonds}:
            self._bonds |= dict.fromkeys(each.pk for each in new) | bonds_of(new)


def no_face_message(security: Security, on: date, currency: str) -> str:
    message = _("The face of %(security)s in %(currency)s on %(date)s is not known, so its price gives no sum.")
    return message % {"security": security.code, "currency": currency, "date": day(on)}
