"""What a payment may be posted as, and the part of the books that decides it."""

import datetime
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from valuation.engine.bank.enums import Action
from valuation.engine.bank.movements import IncomeDue, Movement
from valuation.engine.bank.rules import Rule
from valuation.engine.nav.operation_types import OperationType


@dataclass(frozen=True, slots=True)
class AccountBooks:
    """What one account's payments are matched against.

    `movements` are the portfolio's that no payment has taken. `inns` has parties' INNs, and `isins` the ISINs of the
    securities that may pay income, both by code. `own_accounts` has the portfolio's accounts by their numbers, and
    `other_accounts` all those to which money may be transferred. `moved_in` is the day of the opening balances.
    """

    account: str
    currency: str
    movements: Sequence[Movement] = ()
    income: Sequence[IncomeDue] = ()
    rules: Sequence[Rule] = ()
    inns: Mapping[str, str] = field(default_factory=dict)
    isins: Mapping[str, str] = field(default_factory=dict)
    own_accounts: Mapping[str, str] = field(default_factory=dict)
    other_accounts: Sequence[str] = ()
    moved_in: datetime.date = datetime.date.min


@dataclass(frozen=True, slots=True)
class Option:
    """One way to post a payment: against a `movement`, or as a new operation of a `type`.

    A new operation's `subject` is its security, its deposit, a transfer's other account, or else its counterparty.
    One that is `in_doubt` fits in part, and is never proposed. `despite` names the matches that the option passes over.
    """

    action: Action
    movement: Movement | None = None
    type: OperationType | None = None
    subject: str = ""
    claim: IncomeDue | None = None
    in_doubt: bool = False
    despite: tuple[str, ...] = ()

    @property
    def is_match(self) -> bool:
        return self.movement is not None or self.claim is not None

    @property
    def key(self) -> str:
        """The name by which it is chosen. It changes with the matches, so a choice made on older books is refused."""
        if self.movement:
            return ":".join((self.action, self.movement.leg, self.movement.operation.id))
        parts = [self.action, self.type, self.subject, f"due-{self.claim.due}" if self.claim else ""]
        if self.despite:
            parts.append("despite-" + hashlib.sha256(repr(self.despite).encode()).hexdigest()[:8])
        return ":".join(filter(None, parts))


class Ground(StrEnum):
    """Why an option is proposed, or why none is."""

    MATCHED = "matched"
    RULE = "rule"
    OWN_ACCOUNT = "own_account"
    IN_OPENING = "in_opening"
    AMBIGUOUS = "ambiguous"
    PARTIAL = "partial"
    OTHER_SUM = "other_sum"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A payment's options, matches first, and the one that is proposed, if any."""

    options: tuple[Option, ...]
    ground: Ground
    proposed: Option | None = None

    def option(self, key: str) -> Option | None:
        return next((each for each in self.options if each.key == key), None)
