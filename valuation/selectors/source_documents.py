"""The documents that an operation rests on, and who may download them."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from django.db.models import Q, QuerySet

from core.importers.files.file_store import LOADED
from core.importers.loading.uploads import may_read
from core.models import Load, User
from valuation.models import BankPayment, BankPosting, BankStatement, OpeningBalance, Operation, SourceDocument
from valuation.selectors.access import only_seen, sees_every_portfolio

OPERATIONS_TABLE = "operations"


class Origin(StrEnum):
    """How a document came to be an operation's."""

    LOADED = "loaded"
    BANK = "bank"
    ATTACHED = "attached"


class Document(NamedTuple):
    """One document behind an operation. `record` is the posting or the attachment that names it."""

    origin: Origin
    title: str
    load: Load | None
    record: BankPosting | SourceDocument | None = None


def documents_of(operation: Operation) -> list[Document]:
    """Return the files that brought or changed an operation, its bank payments, and what people attached.

    A replacement inherits the documents of what it replaces.
    """
    line = [operation]
    while (replaced := line[-1].replaces) and replaced.portfolio_id == operation.portfolio_id:
        line.append(replaced)
    versions = Operation.history.filter(id__in=[each.pk for each in line], portfolio=operation.portfolio_id)
    loads = Load.objects.filter(Q(pk__in=versions.values("load")) | Q(pk=operation.load_id)).order_by("pk")
    postings = BankPosting.objects.filter(operation__in=line, payment__account__portfolio=operation.portfolio_id)
    attached = SourceDocument.objects.filter(operation__in=line).select_related("load", "operation")
    return [
        *(Document(Origin.LOADED, each.name, each) for each in loads),
        *(
            Document(Origin.BANK, str(each.payment), each.payment.statement.load, each)
            for each in postings.select_related("payment__statement__load").order_by("payment_id")
        ),
        *(Document(Origin.ATTACHED, each.title, each.load, each) for each in attached),
    ]


def payments_settling(balance: OpeningBalance) -> QuerySet[BankPayment]:
    """Return the bank payments that were posted to an opening balance."""
    own = BankPayment.objects.filter(account__portfolio=balance.portfolio_id, date=balance.paid or date.min)
    return own.filter(posting__reference=balance.reference, posting__operation=None).select_related("statement")


def may_download(document: Document, actor: User) -> bool:
    """Say whether one who sees an operation may have its document's file: only if they may see all else in it."""
    load = document.load
    if load is None or not LOADED.has(load.sha256):
        return False
    if document.origin == Origin.ATTACHED or may_read(actor, load):
        return True
    copies = Load.objects.filter(sha256=load.sha256)
    if load.sheet or copies.exclude(table=OPERATIONS_TABLE).exists():
        return False  # it may hold other tables
    if sees_every_portfolio(actor):
        return True
    path = "account__portfolio"
    own_days = only_seen(actor, path, "first_day") & only_seen(actor, path, "last_day")
    return not (
        load.unchanged  # such rows leave no trace of whose they were
        or Operation.history.filter(load__in=copies).exclude(only_seen(actor)).exists()
        or BankStatement.history.filter(load__in=copies).exclude(own_days).exists()
    )
