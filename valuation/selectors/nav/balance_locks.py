"""Which changes an opening balance still admits. The trigger in valuation.models.nav.locks holds the same rule."""

from datetime import date
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from core.presentation.formatting import day
from valuation.engine.nav.balances import ITEM_SPECS
from valuation.models import BalanceSeal, OpeningBalance
from valuation.selectors.nav.operation_locks import approved_navs

COMMON = ("portfolio", "reference", "date", "amount", "currency")
OPTIONAL = tuple(dict.fromkeys(name for spec in ITEM_SPECS.values() for name in spec.fields))
# All that a person or a file says about a balance.
INPUT_FIELDS = ("item", *COMMON, *OPTIONAL, "note")


def changed_fields(old: OpeningBalance, new: OpeningBalance) -> list[str]:
    return [name for name in INPUT_FIELDS if old.serializable_value(name) != new.serializable_value(name)]


class BalanceLocks:
    """The limits that approved NAVs put on changing opening balances, read in two queries."""

    def __init__(self) -> None:
        seals = list(BalanceSeal.objects.values_list("balance", "balance__portfolio", "nav__date"))
        self._used_on: dict[int, date] = {pk: dated for pk, _portfolio, dated in seals}
        sealed = approved_navs().filter(portfolio__in={portfolio for _pk, portfolio, _date in seals})
        latest: Any = sealed.order_by().values_list("portfolio").annotate(Max("date"))
        self._closed: dict[int, date] = dict(latest)

    def is_sealed(self, portfolio_id: int) -> bool:
        """Say whether an approved NAV rests on a portfolio's balances."""
        return portfolio_id in self._closed

    def against_removing(self, old: OpeningBalance) -> str:
        """Return why a balance cannot be deleted or freely edited, or an empty string."""
        if old.reversed_at:
            return _("Balance %(id)s is reversed, and cannot be changed.") % {"id": old.reference}
        if old.pk not in self._used_on:
            return ""
        message = _("Balance %(id)s is in the approved NAV of %(date)s. To correct it, reverse and replace it.")
        return message % {"id": old.reference, "date": day(self._used_on[old.pk])}

    def against_changing(self, old: OpeningBalance, new: OpeningBalance) -> tuple[str, str] | None:
        """Return the field that forbids a change and why, or None if it is allowed."""
        if not (why := self.against_removing(old)):
            return None
        if old.reversed_at:
            return "reference", why
        closed = self._closed[old.portfolio_id]
        for name in changed_fields(old, new):
            if name not in ("paid", "returned", "note"):
                return name, why
            if name != "note" and any(paid and paid <= closed for paid in (old.paid, new.paid)):
                message = _(
                    "NAV is approved through %(date)s. To change a payment under balance %(id)s "
                    "on or before that day, reverse and replace the balance."
                )
                return name, message % {"id": old.reference, "date": day(closed)}
        return None
