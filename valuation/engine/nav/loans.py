"""Deposits and repo: money lent or borrowed at simple interest."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count, pairwise, takewhile

from core.engine.dates import Dated, add_months
from core.engine.decimals import ZERO, ratio, rounded, total
from core.engine.notes import CannotCalculate, Note
from market.engine.ratings import RatingHistory
from valuation.engine.fair_value.bond_model import BondModel
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Flow, PriceType, Projection
from valuation.engine.fair_value.spreads import grouping_of
from valuation.engine.nav.amortised_cost import EffectiveRate, simple_interest
from valuation.engine.nav.books import Books, FrozenValue
from valuation.engine.nav.editions import CURRENT, Edition
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.failures import fallen_due, why_due
from valuation.engine.nav.opening import Claim
from valuation.engine.nav.operation_spec import (
    Settles,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.settlement import settle
from valuation.engine.nav.statement import StatementLine


def flows_of(loan: Operation) -> list[Flow]:
    """Return the payments agreed for after a loan's date. The last is the repayment."""
    due, start, principal = loan.due or loan.date, loan.opened or loan.date, loan.principal or loan.amount
    months = count(loan.interest_months, loan.interest_months) if loan.interest_months else ()
    between = takewhile(lambda day: day < due, (add_months(start, each) for each in months))
    return [
        Flow(end, interest_on(loan, first, end), principal if end == due else ZERO)
        for first, end in pairwise([start, *between, due])
        if end > loan.date or end == due
    ]


def interest_on(loan: Operation, start: date, end: date) -> Decimal:
    return simple_interest(loan.principal or loan.amount, loan.rate or ZERO, start, end, loan.interest_places)


def repayment_of(loan: Operation) -> Decimal:
    """Return the sum that ends a loan: what was returned, or else what was agreed."""
    if loan.returned is not None:
        return loan.returned
    last = flows_of(loan)[-1]
    return last.coupon + last.principal


def interest_by_deposit(operations: Iterable[Operation], day: date) -> dict[str, list[Operation]]:
    """Return the receipts of interest through a day, by the deposit's reference."""
    interest = defaultdict(list)
    for each in operations:
        if each.spec.settles == Settles.DEPOSIT_INTEREST and each.date <= day:
            interest[each.deposit].append(each)
    return interest


def is_over(loan: Operation, interest: Sequence[Operation], day: date, edition: Edition = CURRENT) -> bool:
    """Say whether a loan has been repaid with exactly its interest."""
    return loan.is_paid(day) and interest_due(loan, interest, day, edition) == ([], ZERO)


def loan_lines(books: Books, day: Day) -> Iterator[StatementLine | Note]:
    """Yield the lines and problems of deposits and repos, and of the interest due on them."""
    interest = interest_by_deposit(books.operations, day.date)
    for each in books.operations:
        if each.spec.is_loan and each.date <= day.date:
            yield from _lines(each, interest.pop(each.id, ()), books, day)
    for deposit, receipts in interest.items():
        if surplus := total(each.amount for each in receipts):
            yield Note.of("interest_exceeds_claims", operation=deposit, amount=surplus)


def fair_value_of(loan: Operation, books: Books, day: Day) -> FrozenValue:
    """Return the value on a day of a deposit that is carried at fair value."""
    line = _outstanding(StatementLine("", Item.DEPOSIT, loan.currency, None), loan, flows_of(loan), books, day)
    return FrozenValue(loan.id, line.amount, line.stop)


def _lines(loan: Operation, interest: Sequence[Operation], books: Books, day: Day) -> Iterator[StatementLine | Note]:
    party, key, item = books.party(loan.counterparty), f"operation:{loan.id}", loan.spec.open_item
    line = StatementLine(key, item, loan.currency, None, party=loan.counterparty, operation=loan.id, due=loan.due)
    failed = None if line.is_liability else books.failure(loan.counterparty)
    unpaid, surplus = interest_due(loan, interest, day.date, books.edition)
    if surplus:
        yield Note.of("interest_exceeds_claims", operation=loan.id, amount=surplus)
    if failed and party.liquidated and item != Item.REPO_LENT:
        return
    if not loan.is_paid(day.date):
        own = replace(line, security=loan.security)
        if failed:
            own = _frozen(own, loan, interest, failed, books, day)
            yield fallen_due(own, failed, books, day, loan if item == Item.REPO_LENT else None)
        else:
            yield _outstanding(own, loan, flows_of(loan), books, day)
        if not line.is_liability and (party.impaired or party.liquidated or party.licence_revoked):
            yield Note.of("doubtful_debtor", operation=loan.id, party=loan.counterparty)
        if loan.subordinated and loan.measure == Measure.FAIR_VALUE and party.premium is None and not failed:
            yield Note.of("no_deposit_premium", operation=loan.id, party=loan.counterparty)
    for claim in () if party.liquidated else unpaid:
        due = replace(line, key=f"{key}:{claim.due}", item=Item.INTEREST, due=claim.due, amount=claim.unpaid)
        if not failed:
            yield due
        elif claim.due <= failed:
            yield fallen_due(replace(due, notes=(why_due(line.party, failed),)), failed, books, day)


def _frozen(
    line: StatementLine, loan: Operation, interest: Sequence[Operation], failed: date, books: Books, day: Day
) -> StatementLine:
    """Return a loan at its value of the day that its debtor failed, less any interest received beyond that due."""
    flows, last = flows_of(loan), max(failed, loan.date)
    line = _outstanding(line, loan._replace(measure=None), flows, books, day, last)
    if fair := next((each for each in books.frozen_deposits if each.operation == loan.id), None):
        line = replace(line, amount=fair.amount, stop=fair.stop, measure=Measure.FAIR_VALUE, notes=line.notes[:2])
    line = replace(line, notes=(*line.notes, why_due(line.party, failed)))
    received = total(each.amount for each in interest) - total(each.coupon for each in flows[:-1] if each.date <= last)
    if line.amount is None or received <= 0:
        return line
    notes = (*line.notes, Note.of("partly_received", amount=received))
    return replace(line, amount=max(line.amount - received, ZERO), notes=notes)


def interest_due(
    loan: Operation, interest: Sequence[Operation], day: date, edition: Edition
) -> tuple[list[Claim], Decimal]:
    """Return the interest unpaid under a loan's schedule, and the sum received beyond that schedule."""
    last, flows = min(day, loan.paid or day), flows_of(loan)[:-1] if loan.interest_months else []
    owed = [Claim(Item.INTEREST, each.date, Decimal(1), each.coupon) for each in flows if each.date <= last]
    claims, surplus = settle(owed, [Dated(each.date, each.amount) for each in interest], edition=edition)
    return [claim for claim in claims if claim.unpaid and not claim.settled], total(each.value for each in surplus)


def _outstanding(
    line: StatementLine, loan: Operation, flows: Sequence[Flow], books: Books, day: Day, on: date | None = None
) -> StatementLine:
    """Return a loan's line by its measure. Amortised cost may be taken `on` an earlier day."""
    on = on or day.date
    line, last = replace(line, measure=loan.measure or Measure.AMORTISED_COST), flows[-1]
    terms = Note.of("loan_terms", amount=loan.amount, date=loan.date, rate=loan.rate or ZERO, due=last.date)
    repayment = Note.of("repayment", amount=last.coupon + last.principal)
    if on >= last.date:
        return replace(line, amount=last.coupon + last.principal, notes=(terms, repayment))
    try:
        if loan.measure == Measure.FAIR_VALUE:
            price, notes = _model_price(loan, [each for each in flows if each.date > day.date], books, day)
            return replace(line, amount=price, type=PriceType.MODEL, notes=(terms, repayment, *notes))
        rate = EffectiveRate(loan.amount, loan.date, [(each.date, each.coupon + each.principal) for each in flows])
    except CannotCalculate as stop:
        return replace(line, stop=stop.note)
    notes = (terms, repayment, Note.of("effective_rate", rate=rate.percent))
    return replace(line, amount=rounded(rate.present_value(on), day.rules.amortised_places), notes=notes)


def _model_price(loan: Operation, flows: Sequence[Flow], books: Books, day: Day) -> tuple[Decimal, tuple[Note, ...]]:
    """Return a deposit's fair value, discounted like a bond at the spread of the bank's rating group."""
    horizon, bank = flows[-1].date, books.party(loan.counterparty)
    premium = bank.premium if loan.subordinated and bank.premium else ZERO
    term = ratio(Decimal((horizon - day.date).days), Decimal(YEAR), day.rules.term_places)
    group = grouping_of(RatingHistory(issuer=bank.ratings), day.market, day.rules.spreads).group
    model, median = BondModel(Projection(horizon, tuple(flows), term), day), day.spread(group).median
    return model.price(median + premium), (
        Note.of(
            "group_spread_with_premium" if premium else "group_spread", group=group, median=median, premium=premium
        ),
        Note.of("model_price", term=term, rate=model.workings.curve_rate, spread=median + premium),
    )
