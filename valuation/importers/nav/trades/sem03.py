"""Reads SEM03, the exchange's register of a firm's trades. It follows descriptions of the format, not a real file."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from core.importers import Choice, Column, Date, Extract, Number, Reference, Row, Run, Source, Text, Unknown
from core.importers.files.sources import BadFile
from core.importers.values.cells import tidy
from market.importers.columns import Currency, security_column
from market.importers.feeds import parsers
from market.importers.feeds.data_blocks import DataBlock
from valuation.engine.nav.enums import Item
from valuation.engine.nav.operation_types import types_where
from valuation.models import TradingAccount

_REPO_TERMS = ("rate", "repo_days")
# Whoever buys in a repo's first leg lends the money.
_OPENS = {
    ("B", False): Item.UNSETTLED_PURCHASE,
    ("S", False): Item.UNSETTLED_SALE,
    ("B", True): Item.REPO_LENT,
    ("S", True): Item.REPO_BORROWED,
}
_TYPES = {
    kind: types_where(lambda spec: spec.opens == item and "trade_number" in spec.fields)[0]  # noqa: B023 - called at once
    for kind, item in _OPENS.items()
}


def _find_account() -> Callable[[str], TradingAccount]:
    accounts = TradingAccount.objects.select_related("portfolio", "account").in_bulk(field_name="code")

    def find(code: str) -> TradingAccount:
        if code not in accounts:
            message = _("This trading account is tied to no portfolio. Add it under “Trading accounts”.")
            raise Unknown(message, TradingAccount, code)
        return accounts[code]

    return find


_COLUMNS: dict[str, Column] = {
    "TRADENO": Text("trade_number", required=True),
    "TRDACCID": Reference("trading_account", finder=_find_account, required=True),
    "TRADEDATE": Date("traded", required=True),
    "SETTLEDATE": Date("date", required=True),
    "CURRENCYID": Currency("currency", required=True),
    "BOARDID": Text("board"),
    "SECURITYID": security_column(),
    "BUYSELL": Choice("side", labels={"B": "B", "S": "S"}, required=True),
    "PRICE": Number("price"),
    "QUANTITY": Number("quantity", required=True),
    "ACCINT": Number("accrued"),
    "AMOUNT": Number("before_commission", required=True),
    "EXCHCOMM": Number("commission"),
    "REPORATE": Number("rate", signed=True),
    "REPOPERIOD": Number("repo_days"),
    "REPOVALUE": Number("repo_value"),
    "REPOPART": Number("repo_leg"),
}


def read_register(source: Source, run: Run) -> list[Extract] | None:
    """Return a register's trades as operations, or None if the file is not one of the exchange's reports."""
    if not parsers.is_firm_report(parsers.head_of(source)):
        return None
    registers = parsers.xml_root(source).findall("SEM03")
    if not registers:
        raise BadFile(_("Of the exchange's reports, only the register of trades SEM03 is read."))
    block = DataBlock.of_records(source, run, "", [record for each in registers for record in _records(each)])
    block.warn(_("The reader of SEM03 was built without a real sample. Compare the trades with the register."))
    if not block.lines:
        block.notice_empty()
    return block.extract("operations", _COLUMNS, _operations)


def _records(register: Element) -> Iterator[dict[str, str]]:
    """Yield each trade's attributes with those of its ancestors, in the file's order."""
    waiting = [(register, dict[str, str]())]
    while waiting:
        element, inherited = waiting.pop()
        own = inherited | {name: tidy(text) for name, text in element.items() if name.upper() in _COLUMNS}
        if element.tag == "RECORDS":
            yield own
        waiting += [(child, own) for child in reversed(element)]


def _operations(rows: Iterator[Row]) -> Iterator[Row]:
    for row in rows:
        is_repo = any(row[name] for name in (*_REPO_TERMS, "repo_value", "repo_leg"))
        if row["date"] < row["traded"]:
            row.refuse(_("A trade cannot settle before it is made."), "date")
        elif _as_repo(row) if is_repo else _as_trade(row):
            trading = row["trading_account"]
            # A note is stored, so it has no words of any one language.
            note = " · ".join(filter(None, ("SEM03", row["traded"].isoformat(), row["board"], trading.code)))
            row.values |= {"type": _TYPES[row["side"], is_repo], "note": note}
            row.values |= {"portfolio": trading.portfolio, "account": trading.account}
            yield row


def _as_trade(row: Row) -> bool:
    """Have title and money pass together, on the day of settlement."""
    row.values.pop("rate", None)
    row.values["paid"] = row["date"]
    if not row["price"]:
        row.refuse(_("It cannot be blank."), "price")
    return bool(row["price"])


def _as_repo(row: Row) -> bool:
    """Make a loan of a repo's first leg, and say whether the row is one."""
    if row["repo_leg"] == 2:
        row.warn(_("This is a repo's second leg, so the row is left out. Record the repayment on the repo's page."))
        return False
    if blank := [name for name in _REPO_TERMS if row[name] is None]:
        row.refuse(_("It cannot be blank."), blank[0])
        return False
    if (days := row["repo_days"]) != int(days) or days > (date.max - row["date"]).days:
        row.refuse(_("This is not a term in days."), "repo_days")
        return False
    if not days:
        row.warn(_("A repo within one day is left out. Enter its interest and commission by hand."), "repo_days")
        return False
    if row["repo_value"] not in (None, row["before_commission"]):
        row.warn(_("This differs from Amount, which is taken as the sum of the repo."), "repo_value")
    row.values["due"] = row["date"] + timedelta(days=int(days))
    return True
