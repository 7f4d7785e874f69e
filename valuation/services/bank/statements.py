"""Receives bank statements. A payment is kept once, however many statements have it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.db.locks import advisory_lock
from core.importers.files.sources import Source
from core.models import User
from core.presentation.formatting import day
from core.security.permissions import permission_to, require
from core.validation.errors import Refused
from valuation.engine.bank.statements import AccountStatement, Payment
from valuation.models import BankAccount, BankPayment, BankStatement
from valuation.selectors.bank.postings import payment_of
from valuation.services.source_documents import keep_file, require_portfolio

UPLOAD, POST, DELETE = (f"valuation.{verb}_bankstatement" for verb in ("add", "change", "delete"))


class Received(NamedTuple):
    statement: BankStatement
    is_new: bool


def lock_statements() -> None:
    """Let one person at a time receive, post or delete, since a transfer is in two accounts' statements."""
    advisory_lock("bank statements")


def unknown_numbers(statements: Sequence[AccountStatement]) -> list[str]:
    numbers = [each.number for each in statements]
    known = set(BankAccount.objects.filter(number__in=numbers).values_list("number", flat=True))
    return [number for number in numbers if number not in known]


def add_account(account: BankAccount, actor: User) -> None:
    """Tie an account number to a portfolio's account."""
    require(actor, permission_to("add", BankAccount))
    require_portfolio(account.portfolio_id, actor)
    try:
        account.full_clean()
    except ValidationError as error:
        raise Refused(f"{account}: {' '.join(error.messages)}") from error
    account.save_by(actor, "")


@transaction.atomic
def receive(statements: Sequence[AccountStatement], source: Source, actor: User) -> list[Received]:
    """Store the statements that were read from a file, all or none. Nothing is posted."""
    require(actor, UPLOAD)
    lock_statements()
    if unknown := unknown_numbers(statements):
        message = _("Add these numbers to the bank accounts first, each with its portfolio: %(numbers)s.")
        raise Refused(message % {"numbers": ", ".join(unknown)})
    accounts = BankAccount.objects.in_bulk([each.number for each in statements], field_name="number")
    load, received = None, []
    for each in statements:
        account = accounts[each.number]
        require_portfolio(account.portfolio_id, actor)
        if each.last_day > timezone.localdate():
            message = _("The statement runs to %(date)s, which is still to come. Export it through today at most.")
            raise Refused(message % {"date": day(each.last_day)})
        figures = {name: getattr(each, name) for name in ("first_day", "last_day", "opening", "closing")}
        fresh = _new_payments(account, each)
        if not fresh and (same := account.statements.filter(**figures, received=each.received).first()):
            received.append(Received(same, False))
            continue
        load = load or keep_file(source, actor)
        stored = BankStatement(account=account, load=load, received=each.received, spent=each.spent, **figures)
        stored.save_by(actor, "")
        BankPayment.objects.bulk_create(BankPayment(account=account, statement=stored, **asdict(new)) for new in fresh)
        received.append(Received(stored, True))
    if load:
        load.added = sum(each.is_new for each in received)
        load.unchanged = len(received) - load.added
        load.save(update_fields=["added", "unchanged"])
    return received


@transaction.atomic
def delete(statement: BankStatement, actor: User, reason: str) -> None:
    """Delete a statement with the payments that it brought, unless anything rests on them."""
    require(actor, DELETE)
    require_portfolio(statement.account.portfolio_id, actor)
    lock_statements()
    brought = BankPayment.objects.filter(statement=statement)
    if brought.exclude(posting=None).exists():
        raise Refused(_("Payments of this statement have been posted. Undo those postings first."))
    days = set(brought.values_list("date", flat=True))
    for later in statement.account.statements.filter(pk__gt=statement.pk):
        if any(later.first_day <= each <= later.last_day for each in days):
            raise Refused(_("The statement %(other)s has the same payments. Delete it first.") % {"other": later})
    statement.delete_by(actor, reason)


def _new_payments(account: BankAccount, statement: AccountStatement) -> list[Payment]:
    """Return the payments that are not stored yet. Refuse a statement that lacks one stored for its days.

    Otherwise a payment that the bank has since worded differently would count twice.
    """
    stored = list(account.payments.filter(date__range=(statement.first_day, statement.last_day)))
    unseen, fresh = Counter(payment_of(each).identity for each in stored), []
    for payment in statement.payments:
        if unseen[payment.identity]:
            unseen[payment.identity] -= 1
        else:
            fresh.append(payment)
    if lost := next((each for each in stored if unseen[payment_of(each).identity]), None):
        message = _(
            "This statement lacks the payment %(payment)s, which the statement %(other)s has for the same day. "
            "If the bank has corrected that one, delete it first."
        )
        raise Refused(message % {"payment": lost, "other": lost.statement})
    return fresh
