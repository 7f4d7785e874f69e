"""The layout of a statement of net assets. It is not registered: only a reconciliation reads it."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.engine.decimals import ZERO, exact, rounded
from core.importers import (
    BadCell,
    Choice,
    Column,
    Date,
    Measure,
    Number,
    Part,
    Percent,
    Reference,
    Row,
    Run,
    Table,
    Text,
)
from core.importers.reading import titles
from core.importers.reading.units.cells import units_stated
from core.importers.schema.columns import Parser, in_roubles, word_key
from core.importers.values.unit_words import PERCENT, PERCENT_OF_FACE
from core.models import User
from core.presentation import formatting
from core.presentation.spreadsheets import Sheet
from core.validation.errors import Refused
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE, SecurityType
from market.importers.columns import Currency, entity_column, security_column
from market.models import Security
from market.models.validators import validate_currency
from valuation.engine.nav.enums import HOLDINGS, Item
from valuation.engine.reconciliation import ComparedLine, net
from valuation.importers.references import check_portfolio_titles, find_estate
from valuation.models import Portfolio, labels
from valuation.selectors.nav.trade_terms import TradeTerms

MAX_LINES = 10_000

_NET_ASSETS = re.compile(r"(итого |total )?(сча|стоимость чистых активов|nav|net asset value|net assets)")
_SYNONYMS = {
    Item.BANK_CASH: ("денежные средства", "расчётный счёт", "cash"),
    Item.SECURITY: ("ценная бумага", "акция", "акции", "облигация", "облигации", "share", "bond"),
    Item.DEPOSIT: ("депозит", "вклад"),
    Item.CERTIFICATE: ("депозитный сертификат", "deposit certificate"),
    Item.COUPON: ("купон",),
    Item.DIVIDEND: ("дивиденд", "дивиденды"),
}
# They are read as text, since the other party may name what the fund does not know.
_SECURITY = security_column(required=False)
_PARTY = entity_column("counterparty", "Контрагент", "Банк или брокер", "Эмитент")
_ESTATE = Reference("property", "Объект недвижимости", "Объект", finder=find_estate)
_FIGURES = ("due", "measure", "quantity", "accrued", "amount", "rate")


class StatementFile(Table):
    """The reader of one statement's file, which gathers its `entries`."""

    name = "statement"
    title = _("Statement of net assets")
    aliases = ("Справка о СЧА",)
    suppliable = ("portfolio", "date")
    reads_totals = True
    columns = (
        Text("portfolio", "Портфель"),
        Date("date", "Дата"),
        Choice("item", "Статья", "Вид актива", "line", labels=labels.ITEMS, synonyms=_SYNONYMS, required=True),
        Text(*_SECURITY.headings, "ISIN"),
        Text(*_ESTATE.headings),
        Text(*_PARTY.headings),
        Text("reference", "Номер операции", "Номер договора"),
        Date("due", "Срок"),
        Choice("measure", "Способ оценки", labels=labels.MEASURES),
        Currency("currency", "Валюта"),
        Number("quantity", "Количество", "Остаток", "Количество ценных бумаг", count=True),
        Number("price", "Цена", "Цена без НКД", percent=Percent.POINTS, measure=Measure.PRICE),
        Number("accrued", "НКД", "accrued interest", measure=Measure.PRICE),
        Number("amount", "Сумма в валюте", signed=True),
        Number("rate", "Курс", "Курс валюты", "exchange rate", measure=Measure.PRICE, unit=in_roubles),
        Number("value", "Стоимость, руб.", "Стоимость в рублях", unit=in_roubles, signed=True, required=True),
    )

    def __init__(self, day: date) -> None:
        self.day = day
        self.entries: list[ComparedLine] = []
        self.finders: dict[Part, dict[str, Parser]] = {}
        self.terms = TradeTerms()

    def allows(self, actor: User) -> bool:
        """Allow anyone, since `check_upload` has checked the portfolio and the sender."""
        return True

    def missing(self, present: Collection[str]) -> list[Sequence[Column]]:
        return [] if _counts_only(present) else super().missing(present)

    def is_total(self, label: str) -> bool:
        return super().is_total(label) or bool(_NET_ASSETS.fullmatch(word_key(label)))

    def save(self, rows: Iterator[Row], run: Run) -> None:
        totals, parts = [], dict[Part, None]()
        for row in rows:
            parts[row.part] = None
            if not row.is_total:
                self._add(row)
            elif _NET_ASSETS.fullmatch(word_key(row.label)) and row["value"] is not None:
                totals.append(row)
        if len({each.unvalued for each in self.entries}) > 1:
            raise Refused(
                _("One sheet gives values, and another only quantities. Send each as a statement of its own.")
            )
        for part in parts:
            titles.check_date(part, self.day)
            check_portfolio_titles(part, Portfolio.objects.filter(code=run.given.get("portfolio")))
        for row in () if run.report.faults else totals:
            if rounded(row["value"], KOPECKS) != net(self.entries):
                message = gettext("The lines add up to %(sum)s, not to this.")
                row.refuse(message % {"sum": formatting.number(net(self.entries), KOPECKS)}, "value")

    def _add(self, row: Row) -> None:
        entry = self._entry(row)
        try:
            validate_currency(entry.currency)
        except ValidationError as error:
            row.refuse(error.messages[0], "currency")
        if entry.sign < 0 and entry.value < 0:
            row.refuse(_("Give a liability without a minus sign."), "value")
        elif entry.item in HOLDINGS and not entry.security:
            row.refuse(_("It cannot be blank."), "security")
        elif entry.unvalued and entry.item not in HOLDINGS:
            row.refuse(_("A statement with no values lists only securities."), "item")
        elif entry.unvalued and entry.quantity is None:
            row.refuse(_("It cannot be blank."), "quantity")
        elif len(self.entries) >= MAX_LINES:
            row.refuse(_("A statement may have at most %(limit)s lines.") % {"limit": formatting.number(MAX_LINES)})
        else:
            self.entries.append(entry)

    def _find(self, row: Row, name: str) -> Any:
        """Return the record that a cell names, or None for a blank and for what the fund does not know."""
        if not row[name]:
            return None
        if row.part not in self.finders:
            self.finders[row.part] = {
                "security": partial(_SECURITY.parser(row.part.sheet), day=self.day),
                "property": _ESTATE.parser(row.part.sheet),
                "counterparty": _PARTY.parser(row.part.sheet),
            }
        with suppress(BadCell):
            return self.finders[row.part][name](row[name])
        row.warn(_("The fund has no such record, so the line can match none of its own."), name)
        return None

    def _entry(self, row: Row) -> ComparedLine:
        found = {name: self._find(row, name) for name in ("security", "property", "counterparty")}
        codes = {name: record.code if record else row[name] or "" for name, record in found.items()}
        # Others may list a certificate among their securities.
        is_certificate = getattr(found["security"], "type", None) == SecurityType.DEPOSIT_CERTIFICATE
        item = row["item"] or Item.SECURITY
        item = Item.CERTIFICATE if is_certificate and item == Item.SECURITY else item
        if row["value"] is None:
            return ComparedLine(item, ZERO, security=codes["security"], quantity=row["quantity"], unvalued=True)
        currency = row["currency"] or getattr(found["security"], "currency", ROUBLE)
        return ComparedLine(
            item=item,
            value=rounded(row["value"], KOPECKS),
            currency=currency,
            security=codes["security"],
            estate=codes["property"],
            party=codes["counterparty"],
            reference=row["reference"] or "",
            price=self._price(row, found["security"], currency),
            **{name: row[name] for name in _FIGURES},
        )

    @exact
    def _price(self, row: Row, security: Security | None, currency: str) -> Decimal | None:
        """Return a line's price in money. One in percent of a face that is not known is left out."""
        price: Decimal | None = row["price"]
        in_percent = not units_stated(row, "price").isdisjoint({PERCENT, PERCENT_OF_FACE})
        if price is None or not in_percent or (security and not security.is_bond):
            return price
        face = self.terms.face(security, self.day, currency) if security else None
        return None if face is None else (price * face).scaleb(-2)


def _counts_only(columns: Collection[str]) -> bool:
    """Say whether a header is that of a depository's statement of quantities, with no money in it."""
    return {"security", "quantity"} <= {*columns} and {"value", "amount", "price", "accrued"}.isdisjoint(columns)


def sheet_of(entries: Iterable[ComparedLine] = (), portfolio: str = "", day: date | None = None) -> Sheet:
    """Return a statement's lines as a sheet, or with no lines the template."""
    spell, rows = _SECURITY.speller(), []
    for entry in entries:
        cells = asdict(entry) | {
            "portfolio": portfolio,
            "date": day,
            "item": labels.ITEMS[entry.item],
            "security": entry.security and spell(entry.security, day),
            "property": entry.estate,
            "counterparty": entry.party,
            "measure": entry.measure and labels.MEASURES[entry.measure],
        }
        rows.append([cells[column.name] for column in StatementFile.columns])
    return Sheet(StatementFile.title, [column.heading for column in StatementFile.columns], rows)
