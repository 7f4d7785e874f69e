"""What the banks' statements say against a NAV or an operation."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.presentation.formatting import at_least
from core.validation.warnings import RecordWarning
from market.engine.bonds import KOPECKS
from valuation.models import Nav, Operation
from valuation.selectors.bank.balances import cash_gaps
from valuation.selectors.bank.repeats import repeats_of_postings


def cash_warnings(navs: QuerySet[Nav]) -> Iterator[tuple[Nav, str]]:
    """Yield a warning for each account on which a NAV counts other cash than the bank has."""
    message = _(
        "This NAV counts %(counted)s %(currency)s on the account %(account)s, and the bank's statement gives %(bank)s. "
        "Post its payments or correct the books, then strike again."
    )
    for gap in cash_gaps(navs):
        sums = {"counted": at_least(gap.counted, KOPECKS), "bank": at_least(gap.at_bank, KOPECKS)}
        yield gap.nav, message % {"account": gap.account, "currency": gap.account.currency, **sums}


def repeat_warnings(operations: Sequence[Operation]) -> Iterator[RecordWarning]:
    """Yield a warning for each operation that may repeat one that a statement brought."""
    message = _("This may repeat %(id)s, which was posted from a bank statement. If it does, keep that one.")
    for operation, posted in repeats_of_postings([each for each in operations if each.is_effective]):
        yield RecordWarning(operation, "amount", message % {"id": posted.reference})
