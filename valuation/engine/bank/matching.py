"""Matches a statement's payments to the books. An option is proposed only where nothing else could be meant."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.engine.decimals import exact, total
from valuation.engine.bank.enums import Action, Leg
from valuation.engine.bank.movements import DEPOSIT_INTEREST, INCOME, TRANSFER, IncomeDue, Movement
from valuation.engine.bank.options import AccountBooks, Ground, Option, Suggestion
from valuation.engine.bank.rules import rules_for
from valuation.engine.bank.statements import Payment
from valuation.engine.nav.operation_types import spec_of, types_where

# The types of operation for which a payment gives all that is required.
PLAIN_TYPES = types_where(lambda spec: bool(spec.money) and not spec.required)
# A loan that ends early, or on other terms, is taken to bring back this close to the agreed sum.
_REPAID_WITHIN = Decimal("0.25")
# A shorter reference, such as "12", is in a purpose by chance.
_SHORTEST_NAME = 3


@exact
def suggest(payments: Mapping[int, Payment], books: AccountBooks) -> dict[int, Suggestion]:
    """Return the options of each open payment, under the key that it came with."""
    in_opening = Suggestion((Option(Action.SKIP),), Ground.IN_OPENING, Option(Action.SKIP))
    suggestions = {pk: in_opening for pk, each in payments.items() if each.date <= books.moved_in}
    payments = {pk: each for pk, each in payments.items() if pk not in suggestions}
    batches = defaultdict(list)
    for payment in payments.values():
        batches[_batch_of(payment)].append(payment.amount)
    matches = {pk: _matches(each, batches[_batch_of(each)], books) for pk, each in payments.items()}
    best = {pk: _best(matches[pk], each, books) for pk, each in payments.items()}
    claimants = defaultdict(list)
    for pk, options in best.items():
        for option in options:
            claimants[option.key].append(payments[pk].amount)
    offered = {each.movement for options in matches.values() for each in options}
    unmatched = [each for each in books.movements if each not in offered]

    for pk, payment in payments.items():
        despite = tuple(sorted(each.key for each in matches[pk]))
        others = [replace(each, despite=despite) for each in _other_options(payment, books)]
        if len(best[pk]) == 1 and not _is_contested(best[pk][0], claimants[best[pk][0].key]):
            ground, proposed = Ground.MATCHED, best[pk][0]
        elif matches[pk]:
            ground, proposed = Ground.AMBIGUOUS if best[pk] else Ground.PARTIAL, None
        else:
            ground, proposed = _recognised(payment, books)
            if proposed and proposed.type and any(_may_be(each, payment, proposed, books) for each in unmatched):
                ground, proposed = Ground.OTHER_SUM, None
        suggestions[pk] = Suggestion((*matches[pk], *others), ground, proposed)
    return suggestions


def _batch_of(payment: Payment) -> tuple[object, ...]:
    """Return what the parts of one sum share, as when a bank returns a deposit and its interest separately."""
    return payment.date, payment.incoming, payment.party_inn or payment.party_account


def _matches(payment: Payment, batch: Sequence[Decimal], books: AccountBooks) -> list[Option]:
    found = [_against(each, payment, batch, books) for each in books.movements if each.currency == books.currency]
    found += [_for_income(each, payment, books) for each in books.income if each.currency == books.currency]
    firmest_last = sorted(filter(None, found), key=lambda option: not option.in_doubt)
    return sorted({each.key: each for each in firmest_last}.values(), key=lambda each: (each.in_doubt, each.key))


def _against(movement: Movement, payment: Payment, batch: Sequence[Decimal], books: AccountBooks) -> Option | None:
    operation, rest = movement.operation, movement.amount - payment.amount
    is_part = rest in batch and (rest != payment.amount or batch.count(rest) > 1)
    is_elsewhere = movement.account != books.account
    # Two payments may add up to a sum by chance, except to a loan with its interest.
    in_doubt = _is_of_another(movement, payment, books) or (is_part and not operation.spec.is_loan)
    if movement.date is not None:
        if is_elsewhere or (rest and not is_part) or not movement.is_near(payment.date):
            return None
        action = Action.LINK if movement.is_on(payment.date) else Action.REDATE
        return Option(action, movement, in_doubt=in_doubt or movement.date != payment.date)
    if operation.spec.is_loan and (is_elsewhere or payment.date < operation.date):
        return None
    if not rest or is_part:
        is_early = payment.date < (operation.due if operation.spec.is_loan and operation.due else operation.date)
        return Option(Action.SETTLE, movement, in_doubt=in_doubt or is_elsewhere or is_early)
    if operation.spec.is_loan and not _is_of_another(movement, payment, books):
        is_close = any(abs(each / movement.amount - 1) <= _REPAID_WITHIN for each in (payment.amount, total(batch)))
        return Option(Action.REPAY, movement, in_doubt=True) if is_close else None
    return None


def _is_of_another(movement: Movement, payment: Payment, books: AccountBooks) -> bool:
    """Say whether the payment is plainly with someone else. A trade's money passes through a broker or the exchange."""
    operation = movement.operation
    if operation.type == TRANSFER and payment.party_account in books.own_accounts:
        other = operation.to_account if movement.leg == Leg.ON_DATE else operation.account
        return books.own_accounts[payment.party_account] != other
    inn = books.inns.get(operation.counterparty)
    return bool(inn and payment.party_inn and inn != payment.party_inn and not operation.security)


def _for_income(claim: IncomeDue, payment: Payment, books: AccountBooks) -> Option | None:
    # Tax is withheld in whole roubles, so income may fall short by less than one.
    fits = 0 <= claim.amount - payment.amount < 1
    if not payment.incoming or not (fits or _names(payment, claim.subject, books.isins.get(claim.subject, ""))):
        return None
    in_doubt = not fits or payment.date < claim.due
    return Option(Action.ENTER, type=claim.type, subject=claim.subject, claim=claim, in_doubt=in_doubt)


def _best(matches: Sequence[Option], payment: Payment, books: AccountBooks) -> list[Option]:
    """Return the firm matches, narrowed to those that the purpose names, and then to those with the payment's party."""
    firm = [each for each in matches if not each.in_doubt]
    named = [each for each in matches if _names(payment, *_names_of(each, books))]
    firm = [each for each in firm if each in named] if named else firm
    inn = payment.party_inn
    same = [each for each in firm if each.movement and books.inns.get(each.movement.operation.counterparty) == inn]
    return same if inn and same else firm


def _names_of(option: Option, books: AccountBooks) -> tuple[str, ...]:
    code = option.movement.operation.security if option.movement else option.subject
    return option.movement.operation.id if option.movement else "", code, books.isins.get(code, "")


def _names(payment: Payment, *names: str) -> bool:
    whole = (rf"(?<![\w./-]){re.escape(name)}(?![./-]?\w)" for name in names if len(name) >= _SHORTEST_NAME)
    return any(re.search(pattern, payment.purpose, re.IGNORECASE) for pattern in whole)


def _is_contested(option: Option, amounts: Sequence[Decimal]) -> bool:
    """Say whether the payments that could take an option are other than just its sum."""
    return total(amounts) != option.movement.amount if option.movement else len(amounts) > 1


def _other_options(payment: Payment, books: AccountBooks) -> Iterator[Option]:
    """Yield the new operations that a payment may be, and last the option to post nothing."""
    ruled = {rule.type: rule.party for rule in rules_for(payment, books.rules)}
    for kind in PLAIN_TYPES:
        if kind != TRANSFER and (spec_of(kind).money > 0) == payment.incoming:
            yield Option(Action.ENTER, type=kind, subject=ruled.get(kind, ""))
    for account in books.other_accounts:
        yield Option(Action.ENTER, type=TRANSFER, subject=account)
    if payment.incoming:
        yield from (Option(Action.ENTER, type=INCOME, subject=code) for code in books.isins)
        deposits = dict.fromkeys(each.subject for each in books.income if each.type == DEPOSIT_INTEREST)
        yield from (Option(Action.ENTER, type=DEPOSIT_INTEREST, subject=deposit) for deposit in deposits)
    yield Option(Action.SKIP)


def _awaits_another_sum(movement: Movement, payment: Payment, books: AccountBooks) -> bool:
    """Say whether a claim or a debt is open in the payment's direction, with its party or named in its purpose."""
    operation = movement.operation
    if movement.date or operation.spec.is_loan or (movement.amount > 0) != payment.incoming:
        return False
    is_theirs = bool(payment.party_inn) and books.inns.get(operation.counterparty) == payment.party_inn
    return operation.date <= payment.date and (is_theirs or _names(payment, operation.id))


def _may_be(movement: Movement, payment: Payment, new: Option, books: AccountBooks) -> bool:
    """Say whether a recorded movement that the bank lacks may be this payment, mistyped or netted with others."""
    is_here = (movement.account, movement.currency) == (books.account, books.currency)
    if not is_here or (movement.amount > 0) != payment.incoming or _is_of_another(movement, payment, books):
        return False
    return movement.date == payment.date or (movement.operation.type == new.type and movement.is_near(payment.date))


def _recognised(payment: Payment, books: AccountBooks) -> tuple[Ground, Option | None]:
    """Return what a payment that matches nothing is, by its other account or by the rules."""
    if (other := books.own_accounts.get(payment.party_account)) is not None:
        is_within = other == books.account  # two numbers of one account in the books
        return Ground.OWN_ACCOUNT, Option(Action.SKIP) if is_within else Option(Action.ENTER, None, TRANSFER, other)
    if any(_awaits_another_sum(each, payment, books) for each in books.movements):
        return Ground.OTHER_SUM, None  # as a new operation, a part payment would count twice
    outcomes = {Option(Action.ENTER, None, rule.type, rule.party) for rule in rules_for(payment, books.rules)}
    outcomes &= set(_other_options(payment, books)) if len(outcomes) == 1 else outcomes
    if len(outcomes) == 1:
        return Ground.RULE, outcomes.pop()
    return Ground.AMBIGUOUS if outcomes else Ground.UNKNOWN, None
