"""What a claim is worth once its debtor has lost its licence, is bankrupt or is liquidated [3]."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, rounded
from core.engine.notes import CannotCalculate, Note
from market.engine.splits import restated_count
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books, HoldingPrice
from valuation.engine.nav.claims import days_left
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.statement import StatementLine


def fallen_due(
    line: StatementLine, failed: date, books: Books, day: Day, repo: Operation | None = None
) -> StatementLine:
    """Return a claim as due since its debtor failed: whole during its grace, and written down after it.

    What stays is the collateral of a `repo`, and the share of the rest that the fund expects to recover.
    """
    line, debtor = replace(line, due=failed, owed=line.amount), books.party(line.party)
    left = days_left(failed, day.rules.overdue_days, day.date, books.calendar)
    if line.amount is None or (left >= 0 and not (debtor.impaired or debtor.liquidated)):
        return replace(line, days_left=left if left >= 0 else None)
    kept, notes = ZERO, line.notes
    if repo:
        try:
            worth, note = _collateral(repo, books, day)
        except CannotCalculate as stop:
            return replace(line, amount=None, impaired=True, stop=stop.note)
        kept, notes = min(worth, line.amount), (*notes, note)
    if debtor.recovery is not None and not debtor.liquidated:
        kept += (line.amount - kept) * debtor.recovery / 100
        notes += (Note.of("expected_recovery", share=debtor.recovery),)
    return replace(line, amount=kept, impaired=True, notes=notes)


def why_due(party: str, failed: date) -> Note:
    return Note.of("debtor_failed", party=party, date=failed)


def _collateral(repo: Operation, books: Books, day: Day) -> tuple[Decimal, Note]:
    """Return the fair value of a repo's securities, in the currency of the money lent."""
    terms = next((each for each in books.collateral if each.code == repo.security), None)
    if terms is None or not repo.quantity:
        return ZERO, Note("no_collateral")
    price = books.prices.get(terms.code) or HoldingPrice()
    if price.value is None:
        raise CannotCalculate.noted(price.stop or Note.of("needs_appraisal", security=terms.code))
    quantity = restated_count(repo.quantity, terms.splits, repo.date, day.date)
    worth, rates, max_age = quantity * price.value, day.market.rates, day.rules.max_age
    if terms.currency != repo.currency:
        worth = rates.roubles(worth, terms.currency, max_age) / rates.roubles(Decimal(1), repo.currency, max_age)
    shown = rounded(worth, day.rules.line_places)
    return worth, Note.of("collateral_value", security=terms.code, price=price.value, amount=shown)
