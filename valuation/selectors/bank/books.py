"""The part of a portfolio's books that its bank payments are matched against."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from django.db.models import Q

from market.models import Entity, Security
from valuation.engine.bank.enums import Leg
from valuation.engine.bank.movements import NEAR_DAYS, Movement, income_due, movements_of
from valuation.engine.bank.options import AccountBooks
from valuation.engine.bank.rules import Rule
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.moving_in import open_items
from valuation.engine.nav.operation_types import OperationType, spec_of, types_where
from valuation.models import BankAccount, OpeningBalance, Operation, PaymentRule
from valuation.selectors.ledgers.balances import balances_through, opening_dates
from valuation.selectors.ledgers.operations import operations_through

_PAID_LATER = types_where(lambda spec: spec.is_paid_later)
MARGIN = timedelta(days=NEAR_DAYS)


def movements_around(portfolios: Collection[int], first: date, last: date) -> dict[int, list[Movement]]:
    """Return what operations and opening balances move near some days, or await, by portfolio id."""
    near = (first - MARGIN, last + MARGIN)
    wanted = Q(date__range=near) | Q(paid__range=near) | Q(paid=None, type__in=_PAID_LATER)
    operations = operations_through(date.max, Operation.objects.filter(wanted, portfolio__in=portfolios))
    balances = balances_through(date.max, OpeningBalance.objects.filter(portfolio__in=portfolios))
    found = {pk: [movement for each in operations[pk] for movement in movements_of(each)] for pk in portfolios}
    for pk, stated in balances.items():
        items = open_items([each for each in stated if not each.spec.is_paid_ahead])
        found[pk] += [movement for each in items for movement in movements_of(each) if movement.leg == Leg.PAID]
    return found


def records_of(portfolio: int, references: Collection[str]) -> dict[str, Operation | OpeningBalance]:
    """Return the operation, or else the opening balance, that has each reference."""
    same = {"portfolio": portfolio, "reference__in": references}
    balances = {each.reference: each for each in OpeningBalance.objects.effective().filter(**same)}
    return {**balances, **{each.reference: each for each in Operation.objects.effective().filter(**same)}}


def account_books(account: BankAccount, free: Sequence[Movement], struck: NavEvidence | None) -> AccountBooks:
    """Return what an account's open payments may match. `struck` is the NAV of the statement's last day."""
    lines = struck.result.lines if struck else ()
    tied = BankAccount.objects.filter(portfolio=account.portfolio_id, currency=account.currency)
    own = {each.number: each.account_code for each in tied.exclude(pk=account.pk).select_related("account")}
    stored = PaymentRule.objects.filter(portfolio=account.portfolio_id).select_related("party")
    rules = [_rule(each) for each in stored]
    used = Operation.objects.effective().filter(portfolio=account.portfolio_id).order_by()
    keepers = {code or "" for pair in used.values_list("account__code", "to_account__code").distinct() for code in pair}
    keepers |= {"", *own.values(), *(line.party for line in lines if line.key.startswith("cash:"))}
    keepers |= {rule.party for rule in rules if spec_of(rule.type).counter_leg}
    parties = Entity.objects.filter(code__in={each.operation.counterparty for each in free}).exclude(inn="")
    codes = {line.security for line in lines} | {each.operation.security for each in free}
    securities = Security.objects.filter(code__in=codes).order_by("code")
    return AccountBooks(
        account.account_code,
        account.currency,
        free,
        income_due(lines),
        rules,
        inns=dict(parties.values_list("code", "inn")),
        isins={code: isin or "" for code, isin in securities.values_list("code", "isin")},
        own_accounts=own,
        other_accounts=sorted(keepers - {account.account_code}),
        moved_in=opening_dates([account.portfolio_id]).get(account.portfolio_id, date.min),
    )


def _rule(stored: PaymentRule) -> Rule:
    party = stored.party.code if stored.party else ""
    return Rule(
        stored.incoming, OperationType(stored.type), party, stored.party_inn, stored.party_account, stored.words
    )
