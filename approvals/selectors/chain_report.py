"""The report of a verification of the database, for the command and the auditor's page alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from approvals.models import Link
from approvals.selectors import chain_checks
from approvals.selectors.chain import chain_head
from core.management.base import printable


class ReportLine(NamedTuple):
    text: str
    is_problem: bool = False


def verify_database(heads: Sequence[str], *, whole: bool) -> Iterator[ReportLine]:
    """Verify the chain, and that each of `heads` is in it, and yield the report.

    If `whole`, every row and figure too.
    """
    is_sound = True
    with chain_checks.snapshot():
        for finding in chain_checks.all_faults() if whole else chain_checks.broken_links():
            is_sound = False
            yield ReportLine(str(finding), is_problem=True)
        for line in map(_place_of, heads):
            is_sound &= not line.is_problem
            yield line
        yield ReportLine(_("Links: %(count)s. Head: %(head)s") % {"count": Link.objects.count(), "head": chain_head()})
    if is_sound:
        yield ReportLine(_("Every row and figure agrees with the chain.") if whole else _("The chain is unbroken."))


def _place_of(head: str) -> ReportLine:
    if link := Link.objects.filter(hash=printable(head).strip().lower()).first():
        return ReportLine(_("%(head)s is link %(number)s of the chain.") % {"head": head, "number": link.number})
    return ReportLine(_("%(head)s is not in the chain.") % {"head": head}, is_problem=True)
