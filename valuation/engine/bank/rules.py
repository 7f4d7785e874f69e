"""The rules that say what a payment is, when the books have nothing for it."""

from collections.abc import Iterable
from dataclasses import dataclass

from valuation.engine.bank.statements import Payment
from valuation.engine.nav.operation_types import OperationType


@dataclass(frozen=True, slots=True)
class Rule:
    """Conditions on a payment, of which a blank one always holds, and the operation that it then is."""

    incoming: bool
    type: OperationType
    party: str = ""
    party_inn: str = ""
    party_account: str = ""
    words: str = ""

    def fits(self, payment: Payment) -> bool:
        return (
            self.incoming == payment.incoming
            and self.party_inn in ("", payment.party_inn)
            and self.party_account in ("", payment.party_account)
            and _folded(self.words) in _folded(payment.purpose)
        )

    @property
    def precision(self) -> tuple[bool, bool, bool]:
        return bool(self.words), bool(self.party_account), bool(self.party_inn)


def rules_for(payment: Payment, rules: Iterable[Rule]) -> list[Rule]:
    """Return the most precise of the rules that fit a payment. There may be several, and they may disagree."""
    fitting = [rule for rule in rules if rule.fits(payment)]
    best = max((rule.precision for rule in fitting), default=None)
    return [rule for rule in fitting if rule.precision == best]


def _folded(text: str) -> str:
    return " ".join(text.casefold().replace("ё", "е").split())
