"""Writes bank statements in the 1CClientBankExchange format, and takes them through the services."""

from decimal import Decimal
from typing import NamedTuple

from core.importers import Source
from valuation.importers.bank.client_bank import read_statements
from valuation.selectors.bank.review import Review
from valuation.services.bank import posting, statements

MAIN, SECOND, THEIRS = "40701810000000000001", "40701810000000000002", "40702810900000000777"


class Paid(NamedTuple):
    """A payment as a test states it: money in or, below zero, out."""

    day: object
    amount: object
    purpose: str = "Оплата по договору"
    number: str = "1"
    account: str = THEIRS
    inn: str = "7801000017"
    name: str = "ООО «Ёлочка»"


def balances(number, first, last, opening, payments):
    amounts = [Decimal(each.amount) for each in payments]
    return f"""\
СекцияРасчСчет
ДатаНачала={first:%d.%m.%Y}
ДатаКонца={last:%d.%m.%Y}
РасчСчет={number}
НачальныйОстаток={Decimal(opening):.2f}
ВсегоПоступило={sum(each for each in amounts if each > 0):.2f}
ВсегоСписано={sum(-each for each in amounts if each < 0):.2f}
КонечныйОстаток={Decimal(opening) + sum(amounts):.2f}
КонецРасчСчет
"""


def document(number, paid):
    incoming = Decimal(paid.amount) > 0
    own, other = ("Получатель", "Плательщик") if incoming else ("Плательщик", "Получатель")
    return f"""\
СекцияДокумент=Платежное поручение
Номер={paid.number}
Дата={paid.day:%d.%m.%Y}
Сумма={abs(Decimal(paid.amount)):.2f}
{own}Счет={number}
{other}Счет={paid.account}
{other}=ИНН {paid.inn} {paid.name}
{"ДатаПоступило" if incoming else "ДатаСписано"}={paid.day:%d.%m.%Y}
НазначениеПлатежа={paid.purpose}
КонецДокумента
"""


def exchange(*sections):
    return f"1CClientBankExchange\nВерсияФормата=1.03\nКодировка=Windows\n{''.join(sections)}КонецФайла\n"


def statement_text(first, last, opening, *payments, number=MAIN):
    return exchange(balances(number, first, last, opening, payments), *(document(number, each) for each in payments))


def source(text, encoding="cp1251"):
    return Source.of_bytes("kl_to_1c.txt", text.replace("\n", "\r\n").encode(encoding, "replace"))


def upload(actor, *stated, **options):
    file = source(statement_text(*stated, **options))
    (received,) = statements.receive(read_statements(file), file, actor)
    return received.statement


def proposals(statement):
    """The key of each open payment's proposed option, or else the ground for proposing none."""
    found = (row.suggestion for row in Review(statement).open_rows)
    return [each.proposed.key if each.proposed else each.ground for each in found]


def post(statement, actor, *keys, remember=False, **options):
    """Posts the open payments in order: as the keys say, or with none as is proposed."""
    ids = [row.payment.pk for row in Review(statement).open_rows]
    choices = dict(zip(ids, keys or proposals(statement), strict=True))
    return posting.post(statement, actor, choices, remember=ids if remember else (), **options)
