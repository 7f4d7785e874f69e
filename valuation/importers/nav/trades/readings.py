"""How a file means a trade's terms: a bond's price in percent or in money, and interest of one bond or of all."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from core.engine.decimals import ZERO, exact, plain, ratio
from core.importers import Row
from core.importers.reading.units.cells import units_stated
from core.importers.schema.columns import row_currency
from core.importers.values.unit_words import PERCENT, PERCENT_OF_FACE, is_currency
from market.importers.columns import price_unit
from valuation.engine.nav.operation_types import spec_of
from valuation.engine.nav.trade_sums import adds_up, cost_of_units, whole_sum
from valuation.selectors.nav.trade_terms import TradeTerms

TERMS = ("price", "accrued", "commission")
_IN_MONEY = "price_in_money"
_PAR = Decimal(100)
_PRICE_PLACES = 10
# The most that a part with no column of its own may be, as a share of what the units cost.
_MOST_COMMISSION, _MOST_ACCRUED = Decimal("0.02"), Decimal("0.25")


def trade_price_unit(values: Mapping[str, Any]) -> str:
    return row_currency(values) if values.get(_IN_MONEY) else price_unit(values)


def note_price_unit(row: Row) -> None:
    """Note that a row's price is in money, if its heading or its cell says so and no percent is named."""
    units = units_stated(row, "price")
    if any(map(is_currency, units)) and not _names_percent(row):
        row.values[_IN_MONEY] = True


@exact
def read_terms(row: Row, terms: TradeTerms) -> None:
    """Put a row's terms as the books keep them. Where the row gives a sum, the reading that adds up to it wins."""
    spec, values = spec_of(row["type"]), row.values
    if "price" not in spec.fields:
        # A table of all operations fills these with zeros, or gives a dividend's rate as its price.
        values |= {name: None for name in TERMS if row[name] == 0 or (name == "price" and name in values)}
        return
    if row["price"] == 0 and row["amount"]:
        values["price"] = None
    if not (row["price"] and row["security"] and row["quantity"]):
        return
    is_bond, quantity = row["security"].is_bond, row["quantity"]
    face = terms.face(row["security"], row["date"], row_currency(values)) if is_bond else None
    if is_bond and face is None:
        if row[_IN_MONEY]:
            _keep_only_the_sum(row, _("The bond's face is not known, so only the sum is kept."))
        return
    prices = _prices(row, face)
    interests = [row["accrued"], row["accrued"] * quantity] if is_bond and row["accrued"] else [row["accrued"]]
    values["price"] = prices[0]
    for price, accrued in product(prices, interests):
        if (gap := _gap(row, cost_of_units(quantity, price, face), accrued)) is None or adds_up(gap, ZERO):
            values |= {"price": price} | ({"accrued": accrued} if accrued else {})
            return
    if any(_lacks_a_part(row, cost_of_units(quantity, price, face)) for price in prices):
        message = _(
            "The sum differs from the terms by what may be accrued interest or commission, "
            "for which the file has no column. Only the sum is kept."
        )
        _keep_only_the_sum(row, message)


def _names_percent(row: Row) -> bool:
    return not units_stated(row, "price").isdisjoint({PERCENT, PERCENT_OF_FACE})


def _prices(row: Row, face: Decimal | None) -> list[Decimal]:
    """Return what the price may be as the books keep it, the likeliest first."""
    if face is None or _names_percent(row):
        return [row["price"]]
    from_money = Decimal(plain(ratio(row["price"] * _PAR, face, _PRICE_PLACES)))
    return [from_money, row["price"]] if row[_IN_MONEY] else [row["price"], from_money]


def _gap(row: Row, cost: Decimal, accrued: Decimal | None) -> Decimal | None:
    """Return by how much the row's barest sum exceeds what its terms give, or None if it has no sum."""
    steps = {"clean_amount": (None, None), "before_commission": (accrued, None), "amount": (accrued, row["commission"])}
    for name, parts in steps.items():
        if (stated := row[name]) is not None:
            gap: Decimal = stated - whole_sum(cost, *parts, spec_of(row["type"]).money)
            return gap
    return None


def _lacks_a_part(row: Row, cost: Decimal) -> bool:
    """Say whether a whole sum is out by no more than the parts for which the file has no column."""
    if row["clean_amount"] is not None or row["before_commission"] is not None:
        return False
    fee = ZERO if "commission" in row.values else -spec_of(row["type"]).money * cost * _MOST_COMMISSION
    interest = cost * _MOST_ACCRUED if row["security"].is_bond and "accrued" not in row.values else ZERO
    return min(fee, ZERO) <= (_gap(row, cost, row["accrued"]) or ZERO) <= max(fee, ZERO) + interest


def _keep_only_the_sum(row: Row, why: str) -> None:
    if row["amount"] is None:
        return  # with no face, the price gives no sum, and the row is refused
    row.warn(why, "price")
    row.values |= dict.fromkeys(TERMS)  # a stored trade's too, since they made up its former sum
