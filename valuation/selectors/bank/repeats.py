"""Operations that were typed or loaded after a bank statement had brought the same payment."""

from collections.abc import Iterator, Sequence

from valuation.engine.bank.enums import Action
from valuation.engine.bank.movements import NEAR_DAYS
from valuation.models import BankPosting, Operation


def repeats_of_postings(operations: Sequence[Operation]) -> Iterator[tuple[Operation, Operation]]:
    """Yield each of these that no payment stands for, with a like one that was made from a payment near its day."""
    postings = BankPosting.objects.filter(
        operation__portfolio__in={each.portfolio_id for each in operations},
        operation__amount__in={each.amount for each in operations},
        operation__reversed_at=None,
    )
    posted = [(each.action, each.operation) for each in postings.select_related("operation") if each.operation]
    taken = {operation.pk for _action, operation in posted}
    made = [operation for action, operation in posted if action == Action.ENTER]
    for each in operations:
        if each.pk not in taken and (twin := next((other for other in made if _is_like(each, other)), None)):
            yield each, twin


def _is_like(one: Operation, posted: Operation) -> bool:
    names = ("portfolio_id", "type", "amount", "currency", "security_id", "account_id")
    is_near = abs(((one.paid or one.date) - posted.date).days) <= NEAR_DAYS
    is_other = one.reference != posted.reference
    return is_near and is_other and all(getattr(one, name) == getattr(posted, name) for name in names)
