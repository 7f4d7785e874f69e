"""The columns in which a report breaks a trade's sum up, and the sum that they give."""

import re
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import total
from core.importers import Measure, Number, Percent, Row, Text
from core.importers.values.cells import Cell
from core.presentation.formatting import at_least
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.enums import Item
from valuation.engine.nav.operation_spec import Direction
from valuation.engine.nav.operation_types import spec_of, types_where
from valuation.engine.nav.trade_sums import adds_up, whole_sum
from valuation.importers.nav.trades.readings import read_terms, trade_price_unit
from valuation.importers.nav.trades.statuses import Executed
from valuation.selectors.nav.trade_terms import TradeTerms, no_face_message


class TradeNumber(Text):
    """A trade's number. One that a spreadsheet wrote as a figure must not pass for another trade's."""

    def parse(self, cell: Cell) -> str:
        text = super().parse(cell)
        figure = re.fullmatch(r"([\d\s]+)(?:[.,]0+)?", text)
        return "".join(figure[1].split()) if figure else text


STORED = (
    Number("price", "Цена", "Цена сделки", percent=Percent.POINTS, measure=Measure.PRICE, unit=trade_price_unit),
    Number("accrued", "НКД", "accrued interest"),
    Number("commission", "Комиссия", "Комиссия брокера"),
    TradeNumber("trade_number", "Номер сделки"),
)
DERIVED = (
    Number("exchange_commission", "Комиссия биржи"),
    Number("clearing_commission", "Комиссия за клиринг"),
    Number("clean_amount", "Сумма без НКД"),
    Number("before_commission", "Сумма без комиссии"),
    Executed("executed", "Сделка исполнена"),
)
# By a required column, those that can stand in for it.
STAND_INS = {"id": ("trade_number",), "amount": ("price", "clean_amount", "before_commission")}

_COMMISSIONS = ("commission", "exchange_commission", "clearing_commission")
(_FEE,) = types_where(lambda spec: spec.opens == Item.FEE)


def with_sum(row: Row, terms: TradeTerms) -> list[Row]:
    """Return a row with its whole sum filled in, or nothing if it is refused.

    The commission on a repo is no part of the loan, so it follows as a fee.
    """
    values, spec = row.values, spec_of(row["type"])
    if any(row[name] is not None for name in _COMMISSIONS):
        values["commission"] = total(row[name] for name in _COMMISSIONS if row[name])
    read_terms(row, terms)
    if "price" in spec.fields:
        return [row] if _add_up(row, _cost(row, terms), row["commission"]) else []
    if not _add_up(row, None, None):
        return []
    if "trade_number" not in spec.fields:
        return [row]
    commission = row["commission"]
    values |= {name: None for name in ("price", "accrued", "commission") if name in values}
    return [row, _fee(row, commission)] if commission else [row]


def _cost(row: Row, terms: TradeTerms) -> Decimal | None:
    if row["security"] and row["quantity"] and row["price"]:
        return terms.cost(row["security"], row["date"], row["currency"] or ROUBLE, row["quantity"], row["price"])
    return None


def _add_up(row: Row, cost: Decimal | None, commission: Decimal | None) -> bool:
    """Fill in the amount from the fullest sum that the row has, if each of its sums bears out the one before."""
    money = spec_of(row["type"]).money
    is_broken_up = any(row[name] is not None for name in ("clean_amount", "before_commission"))
    steps = (("clean_amount", None, None), ("before_commission", row["accrued"], None), ("amount", None, commission))
    running = cost
    for name, accrued, fee in steps if is_broken_up or row["amount"] is None else ():
        running = None if running is None else whole_sum(running, accrued, fee, money or Direction.OUT)
        if (stated := row[name]) is None:
            continue
        if running is not None and not adds_up(running, stated):
            message = _("The other figures of the row give %(sum)s, not this.")
            row.refuse(message % {"sum": at_least(running, KOPECKS)}, name)
            return False
        running = stated
    if row["amount"] is None:
        if running is None:
            _refuse_blank(row)
            return False
        row.values["amount"] = running
    if is_broken_up and row["price"] is None:
        # With no price to check them by, they are kept only within the sum.
        parts = ("accrued", "commission") if commission else ("accrued",)
        row.values |= {name: None for name in parts if name in row.values}
    return True


def _refuse_blank(row: Row) -> None:
    if row["security"] and row["quantity"] and row["price"] and "price" in spec_of(row["type"]).fields:
        row.refuse(no_face_message(row["security"], row["date"], row["currency"] or ROUBLE), "price")
    else:
        row.refuse(_("It cannot be blank."), "amount")


def _fee(repo: Row, commission: Decimal) -> Row:
    shared = {name: repo[name] for name in ("portfolio", "date", "currency", "account") if name in repo.values}
    return replace(
        repo, values=shared | {"id": f"{repo['id']}-FEE", "type": _FEE, "amount": commission, "paid": repo["date"]}
    )
