"""The latest NAV's statements: the depository agrees, and one manager has counted a day's interest too many."""

from dataclasses import replace
from decimal import Decimal

from core.importers import Source
from core.presentation.spreadsheets import to_xlsx
from demo.fund_books import FIRST_MANAGED
from demo.staff import Staff
from valuation.engine.reconciliation import ComparedLine, compared_lines
from valuation.importers.reconciliation.statement import sheet_of
from valuation.importers.reconciliation.uploads import receive
from valuation.models import Nav, Sender

BOND, DAILY_INTEREST = "BUYN-01", Decimal("0.30")


def send_statements(people: Staff) -> None:
    nav = Nav.objects.filter(portfolio__code=FIRST_MANAGED).latest("date")
    ours = compared_lines(nav.evidence.result.lines)
    for sender, username, entries in (
        (Sender.DEPOSITORY, "depository", ours),
        (Sender.MANAGER, "manager1", tuple(map(_miscounted, ours))),
    ):
        content = to_xlsx(sheet_of(entries, FIRST_MANAGED, nav.date))
        source = Source.of_bytes(f"Справка о СЧА {nav.date:%d.%m.%Y}.xlsx", content)
        receive(nav.portfolio, nav.date, sender, source, people[username])


def _miscounted(entry: ComparedLine) -> ComparedLine:
    if entry.security != BOND or entry.accrued is None or entry.quantity is None:
        return entry
    value = entry.value + entry.quantity * DAILY_INTEREST
    return replace(entry, accrued=entry.accrued + DAILY_INTEREST, amount=value, value=value)
