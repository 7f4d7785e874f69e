"""Turns an accountant's choices into payment rules."""

from collections import defaultdict
from collections.abc import Sequence

from core.models import User
from core.security.permissions import permission_to, require
from market.models import Entity
from valuation.engine.bank.matching import PLAIN_TYPES
from valuation.engine.bank.options import Option
from valuation.models import BankPayment, PaymentRule


def remember_choices(chosen: Sequence[tuple[BankPayment, Option]], actor: User, reason: str) -> None:
    """Add or change the rule for each party whose payments were all entered as the same plain operation."""
    outcomes = defaultdict(set)
    for payment, option in chosen:
        if option.type in PLAIN_TYPES and can_be_remembered(payment):
            party = payment.account.portfolio_id, payment.amount > 0, payment.party_inn, payment.party_account
            outcomes[party].add((str(option.type), option.subject))
    for (portfolio, incoming, inn, account), found in outcomes.items():
        if len(found) > 1:
            continue
        require(actor, permission_to("change", PaymentRule))
        kind, code = found.pop()
        conditions = {"portfolio_id": portfolio, "incoming": incoming, "party_inn": inn, "party_account": account}
        rule = PaymentRule.objects.filter(**conditions, words="").first() or PaymentRule(**conditions)
        entity = Entity.objects.filter(code=code).first()
        if (rule.type, rule.party) != (kind, entity):
            rule.type, rule.party = kind, entity
            rule.save_by(actor, reason)


def can_be_remembered(payment: BankPayment) -> bool:
    """Say whether a payment names its party in a way that a rule can hold."""
    named = {name: getattr(payment, name) for name in ("party_inn", "party_account")}
    limits = {each.name: each.max_length or 0 for each in PaymentRule._meta.fields}
    return any(named.values()) and all(len(text) <= limits[name] for name, text in named.items())
