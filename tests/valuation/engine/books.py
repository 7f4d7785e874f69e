"""Books for the NAV engine, on the market of `facts`. SHARE is worth 200 and BOND 1000, and a dollar costs 80."""

from datetime import timedelta
from itertools import count

from core.engine.dates import Dated
from market.engine.bonds import Bond
from tests.valuation.engine.facts import DAY, RULES, D, market, rated, yearly
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import PriceType
from valuation.engine.nav.books import Books, HoldingPrice, Instrument, PartyStatus
from valuation.engine.nav.editions import CURRENT
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.operation_types import OperationType
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.strike import strike

SHARE = Instrument("SHARE", "YARD")
BOND = Instrument("BOND", "MILL", bond=Bond("BOND", D(1000), yearly(10, 10)))
BANK = PartyStatus(is_bank=True, ratings=(rated("A(RU)"),))

_FIGURES = ("quantity", "rate", "counter_amount", "principal", "returned")
_numbers = count(1)


def after(days):
    return DAY + timedelta(days)


def op(kind, amount, day=DAY, **details):
    details |= {name: D(details[name]) for name in _FIGURES if name in details}
    details |= {"measure": Measure(details["measure"])} if details.get("measure") else {}
    return Operation(details.pop("id", f"{next(_numbers):09}"), day, OperationType(kind), D(amount), **details)


def delivered(security, quantity, day=DAY, cost=0, **details):
    """A holding that moves no money."""
    return op("delivery_in", cost, day, security=security, quantity=quantity, **details)


def books(*operations, instruments=(), parties=None, prices=None, appraised=None):
    values = {"SHARE": 200, "BOND": 1000} | (prices or {})
    return Books(
        "OWN",
        tuple(sorted(operations, key=lambda each: (each.date, each.id))),
        {each.code: each for each in (SHARE, BOND, *instruments)},
        {"BANK": BANK} | (parties or {}),
        {code: HoldingPrice(PriceType("1.A"), D(value)) for code, value in values.items() if value is not None},
        {"OFFICE": Dated(appraised, D(7000))} if appraised else {},
        edition=CURRENT,
    )


def struck(of, day=DAY, **market_changes):
    return strike(of, Day(market(day, **market_changes), RULES))


def statement(*operations, day=DAY, **facts):
    return struck(books(*operations, **facts), day)


def lines(*operations, day=DAY, **facts):
    """Each line's item and value in roubles, or the code of what stopped it."""
    found = statement(*operations, day=day, **facts).lines
    return [(line.item, line.stop.code if line.stop else line.value) for line in found]


def problems(*operations, day=DAY, **facts):
    return [note.code for note in statement(*operations, day=day, **facts).problems]
