"""Reads the statements in a 1CClientBankExchange file, and checks each against its own totals."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.engine.decimals import exact
from core.importers.files.sources import BadFile, Source
from core.importers.reading.report import Remark
from core.importers.reading.rows import Run
from core.presentation.formatting import at_least, day
from core.validation.errors import Refused
from valuation.engine.bank.statements import AccountStatement, Payment
from valuation.importers.bank.sections import BALANCES, DOCUMENT, PURPOSE, Section, has_signature, sections_of

_INN_FIRST = re.compile(r"(?:ИНН\s*)?([0-9]{12}|[0-9]{10})\s+")


class _Side(NamedTuple):
    """The keys of a document as its payer or its payee sees it."""

    own: str
    other: str
    dated: str
    sign: int


_SIDES = (_Side("Плательщик", "Получатель", "ДатаСписано", -1), _Side("Получатель", "Плательщик", "ДатаПоступило", 1))


class _Entry(NamedTuple):
    """A payment on one account. One that `is_mirrored` is also read for another account of the file."""

    payment: Payment
    row: int
    is_mirrored: bool


def redirect_statement(source: Source, run: Run) -> None:
    """Refuse a bank statement among the files of a load, and say where to take it."""
    if has_signature(source):
        raise BadFile(
            _(
                "This is a bank statement, whose payments a person confirms. Upload it under “Net asset value” → "
                "“Bank statements”, or through the API's bank-statements/upload."
            )
        )


@exact
def read_statements(source: Source) -> list[AccountStatement]:
    """Return one statement for each account in a file, or refuse with the file's name, the line and the cause."""
    try:
        sections = sections_of(source)
        balances, entries = defaultdict(list), defaultdict(list)
        for section in (each for each in sections if each.name == BALANCES):
            balances[section.required("РасчСчет")].append(section)
        if not balances:
            raise BadFile(_("The file has no balances (“%(key)s”), so it is no statement.") % {"key": BALANCES})
        for section in (each for each in sections if each.name == DOCUMENT):
            for number, entry in _entries(section, balances):
                entries[number].append(entry)
        return [_statement(number, own, entries[number]) for number, own in balances.items()]
    except BadFile as fault:
        raise Refused(str(Remark(source.name, str(fault), fault.row))) from fault


def _entries(document: Section, numbers: Collection[str]) -> Iterator[tuple[str, _Entry]]:
    dated = [side for side in _SIDES if document.text(side.dated)]
    sides = [(number, side) for side in dated if (number := _account(document, side.own)) in numbers]
    if not sides and len(numbers) == len(dated) == 1:
        sides = [(*numbers, *dated)]  # type: ignore[list-item]  # there is one of each
    if not sides:
        raise BadFile(_("The document does not say on which of the file's accounts it moved, or when."), document.row)
    if (amount := document.money("Сумма")) <= 0:
        raise document.fault("Сумма", _("The value must be above zero."))
    for number, side in sides:
        named = document.text(side.other)
        inn_first = _INN_FIRST.match(named)
        payment = Payment(
            document.day(side.dated),
            side.sign * amount,
            kind=document.text(DOCUMENT),
            number=document.text("Номер"),
            party_name=document.text(f"{side.other}1") or named[inn_first.end() if inn_first else 0 :],
            party_inn=_inn(document.text(f"{side.other}ИНН") or (inn_first[1] if inn_first else "")),
            party_account=_account(document, side.other),
            purpose=document.text(PURPOSE) or " ".join(document.text(f"{PURPOSE}{n}") for n in range(1, 7)).strip(),
        )
        yield number, _Entry(payment, document.row, len(sides) > 1)


def _account(document: Section, party: str) -> str:
    return document.text(f"{party}Счет", f"{party}РасчСчет")


def _inn(text: str) -> str:
    """Return an INN, or nothing for the zeros that stand in for one."""
    return text if text.strip("0") else ""


def _statement(number: str, sections: Sequence[Section], entries: Sequence[_Entry]) -> AccountStatement:
    """Join an account's sections, which may be one for each day."""
    checked = {_checked(number, section, entries): section for section in sections}
    parts = sorted(checked, key=lambda part: part.first_day)
    for before, after in pairwise(parts):
        if before.last_day >= after.first_day or before.closing != after.opening:
            message = _("The balances of account %(number)s from %(date)s do not follow on from those before them.")
            raise BadFile(message % {"number": number, "date": day(after.first_day)}, checked[after].row)
    for payment, row, _mirrored in entries:
        if not any(part.first_day <= payment.date <= part.last_day for part in parts):
            raise BadFile(_("The payment of %(date)s is outside the statement.") % {"date": day(payment.date)}, row)
    payments = tuple(each for part in parts for each in part.payments)
    return replace(parts[0], last_day=parts[-1].last_day, closing=parts[-1].closing, payments=payments)


def _checked(number: str, section: Section, entries: Sequence[_Entry]) -> AccountStatement:
    first = section.day("ДатаНачала")
    last = section.day("ДатаКонца") if section.text("ДатаКонца") else first
    if last < first:
        raise section.fault("ДатаКонца", _("The statement ends before it begins."))
    within = [entry for entry in entries if first <= entry.payment.date <= last]
    opening, closing = section.money("НачальныйОстаток"), section.money("КонечныйОстаток")
    statement = AccountStatement(number, first, last, opening, closing, tuple(each.payment for each in within))
    if not (fault := _mismatch(statement, section)):
        return statement
    # Some banks write a transfer between two of the file's accounts once for each of them.
    copies = Counter(each.payment for each in within if each.is_mirrored)
    halved = Counter(statement.payments) - Counter({payment: count // 2 for payment, count in copies.items()})
    if _mismatch(statement := replace(statement, payments=tuple(halved.elements())), section):
        raise fault
    return statement


def _mismatch(statement: AccountStatement, section: Section) -> BadFile | None:
    sums = {
        "ВсегоПоступило": statement.received,
        "ВсегоСписано": statement.spent,
        "КонечныйОстаток": statement.opening + statement.received - statement.spent,
    }
    for key, counted in sums.items():
        if section.text(key) and section.money(key) != counted:
            message = _("The documents of account %(number)s give %(sum)s. Export the statement again, whole.")
            return section.fault(key, message % {"number": statement.number, "sum": at_least(counted, 2)})
    return None
