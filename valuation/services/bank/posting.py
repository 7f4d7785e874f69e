"""Posts a statement's payments, all or none, as a person has confirmed them."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.engine.decimals import exact, total
from core.models import User
from core.presentation import change_reasons
from core.presentation.formatting import at_least, day
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused
from valuation.engine.bank.enums import Action, Leg
from valuation.engine.bank.movements import TRANSFER
from valuation.engine.bank.options import Option
from valuation.models import BankPayment, BankPosting, BankStatement, Operation
from valuation.models.nav.locks import hold_books
from valuation.selectors.bank.review import Review
from valuation.services.bank.entries import write_books
from valuation.services.bank.rules import remember_choices
from valuation.services.bank.statements import POST, lock_statements
from valuation.services.source_documents import require_portfolio

FROM_STATEMENT = change_reasons.standard(gettext_lazy("Posted from the bank statement %(statement)s."))

Chosen = Sequence[tuple[BankPayment, Option]]


@transaction.atomic
@exact
def post(
    statement: BankStatement,
    actor: User,
    choices: Mapping[int, str],
    *,
    remember: Collection[int] = (),
    late: bool = False,
) -> list[Operation]:
    """Post payments as the options chosen, given by their keys and the payments' ids. Return the operations written.

    The options are worked out again while the books are held. `remember` has the payments whose choice becomes a rule.
    `late` confirms a change to days whose NAV is approved.
    """
    require(actor, POST)
    require_portfolio(statement.account.portfolio_id, actor)
    lock_statements()
    hold_books()
    if (current := BankStatement.objects.filter(pk=statement.pk).first()) is None:
        raise Refused(_("This statement has been deleted."))
    review = Review(current)
    chosen = _still_offered(review, choices)
    if not late and any(review.changes_approved_days(*each) for each in chosen):
        message = _("NAV is approved through %(date)s, and this changes the books of those days. Confirm that too.")
        raise Refused(message % {"date": day(review.approved_through)})
    reason, written = FROM_STATEMENT % {"statement": current}, {}
    for option, payments in _grouped(chosen):
        try:
            operation = write_books(option, payments, actor, reason)
        except NotAllowed:
            raise
        except Refused as refusal:
            raise Refused(f"{payments[0]}: {refusal}") from refusal
        for payment in payments:
            _record(payment, option, operation, actor, reason)
        if operation and option.action != Action.LINK:
            written[operation.reference] = operation
    remember_choices([each for each in chosen if each[0].pk in remember], actor, reason)
    return list(written.values())


@transaction.atomic
def undo(payment: BankPayment, actor: User, reason: str) -> None:
    """Open a posted payment again. Its operation stays as it is."""
    require(actor, POST)
    require_portfolio(payment.account.portfolio_id, actor)
    lock_statements()
    if (posting := BankPosting.objects.filter(payment=payment).first()) is None:
        raise Refused(_("This payment is not posted."))
    posting.delete_by(actor, reason)


def _still_offered(review: Review, choices: Mapping[int, str]) -> Chosen:
    rows = {row.payment.pk: row for row in review.rows}
    if not choices or choices.keys() - rows.keys():
        raise Refused(_("Choose what to do with at least one of this statement's payments."))
    chosen, faults = [], []
    for payment, suggestion, _movement in (row for pk, row in rows.items() if pk in choices):
        if suggestion is None:
            faults.append(_("%(payment)s: it has been posted already.") % {"payment": payment})
        elif option := suggestion.option(choices[payment.pk]):
            chosen.append((payment, option))
        else:
            faults.append(_("%(payment)s: the books have changed. Choose again.") % {"payment": payment})
    if faults:
        raise Refused("\n".join(faults))
    return chosen


def _grouped(chosen: Chosen) -> list[tuple[Option, list[BankPayment]]]:
    """Gather the payments that share a movement, and refuse them unless they make it up on one day."""
    groups = defaultdict(list)
    for payment, option in chosen:
        groups[option.movement.key if option.movement else payment.pk].append((payment, option))
    for same in groups.values():
        (first, option), paid = same[0], total(payment.amount for payment, _option in same)
        is_one = all((payment.date, each.action) == (first.date, option.action) for payment, each in same)
        if option.movement and not (is_one and (option.action == Action.REPAY or paid == option.movement.amount)):
            message = _("Operation %(id)s is for %(sum)s on one day, and the payments chosen for it come to %(paid)s.")
            sums = {"sum": at_least(abs(option.movement.amount), 2), "paid": at_least(abs(paid), 2)}
            raise Refused(message % {"id": option.movement.operation.id, **sums})
    return [(same[0][1], [payment for payment, _option in same]) for same in groups.values()]


def _record(payment: BankPayment, option: Option, operation: Operation | None, actor: User, reason: str) -> None:
    posting = getattr(payment, "posting", None) or BankPosting(payment=payment)
    posting.action, posting.operation, posting.reference, posting.leg = option.action, operation, "", ""
    if option.movement:
        posting.reference, posting.leg = option.movement.key
    elif operation:
        on_date = Leg.COUNTER if option.type == TRANSFER and payment.amount > 0 else Leg.ON_DATE
        posting.reference, posting.leg = operation.reference, Leg.PAID if operation.spec.is_on_credit else on_date
    posting.save_by(actor, reason)
