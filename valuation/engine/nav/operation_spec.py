"""The terms in which a type of operation is specified. The specifications themselves are in `operation_types`."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import cached_property

from valuation.engine.nav.enums import LIABILITIES, Item, Measure, MovementReason


class OperationGroup(Enum):
    """The heading under which a type is offered."""

    MONEY = auto()
    SECURITIES = auto()
    LOANS = auto()
    CLAIMS_AND_DEBTS = auto()
    REAL_ESTATE = auto()


class Direction(IntEnum):
    """Whether something enters the portfolio or leaves it, as the sign of the change."""

    IN = 1
    OUT = -1
    NONE = 0


class CashTiming(Enum):
    """When an operation's amount is paid."""

    NEVER = auto()
    ON_DATE = auto()
    WHEN_PAID = auto()  # a claim or a debt arises on the date, and money moves on `paid`, which may come first
    LOAN = auto()  # on the date, and back with interest on `paid`


class CounterLeg(Enum):
    """What comes into the portfolio on the day that the amount leaves it."""

    TRANSFER = auto()  # the same amount, on `to_account`
    EXCHANGE = auto()  # `counter_amount`, in `counter_currency`


class Settles(Enum):
    """The claims that an operation's money pays off, oldest first."""

    ISSUER_CLAIMS = auto()
    DEPOSIT_INTEREST = auto()


class OperationSubject(Enum):
    """What an operation puts value into, or takes it out of."""

    SECURITY = auto()
    PROPERTY = auto()
    OWN_LOAN = auto()
    NAMED_DEPOSIT = auto()


@dataclass(frozen=True, kw_only=True)
class OperationSpec:
    """All that the product knows of one type of operation. One that contradicts itself raises ValueError."""

    group: OperationGroup
    # Besides those that every operation has, in the order of its form. `required` is some of them.
    fields: tuple[str, ...]
    required: tuple[str, ...] = ()
    # What its `measure` may be.
    measures: tuple[Measure, ...] = ()

    cash: CashTiming
    money: Direction
    counter_leg: CounterLeg | None = None
    securities: Direction = Direction.NONE
    estate: Direction = Direction.NONE

    # The statement's line for the claim, the debt or the loan, until it is paid.
    opens: Item | None = None
    # With no counterparty named, the claim is on whoever keeps the account.
    owed_by_account_keeper: bool = False
    settles: Settles | None = None
    # The issuer takes the securities back and owes the amount, which money from that issuer settles.
    redeems: bool = False

    # Why NAV moves by its amount. None where it only turns money into its subject, or back.
    reason: MovementReason | None

    # What files may call it, besides its code and its labels.
    synonyms: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        moves_cash, is_owed = self.cash != CashTiming.NEVER, (self.money == Direction.IN) == self.is_loan
        demands = {
            "Money has a direction if, and only if, it moves.": bool(self.money) == moves_cash,
            "It must move money or securities.": moves_cash or bool(self.securities),
            "It opens a line if, and only if, money moves later.": (self.opens is not None) == self.is_paid_later,
            "The line is on the wrong side.": self.opens is None or (self.opens in LIABILITIES) == is_owed,
            "A counter leg comes on the date.": self.counter_leg is None or self.cash == CashTiming.ON_DATE,
            "Only money received on the date settles claims.": self.settles is None
            or (self.cash, self.money) == (CashTiming.ON_DATE, Direction.IN),
            "A redemption takes securities out, and moves no money.": not self.redeems
            or (self.securities, moves_cash) == (Direction.OUT, False),
            "It has one subject at most.": len(self._subjects()) <= 1,
            "It has a reason unless it only turns money into its subject.": (self.reason is None)
            == ((moves_cash or self.redeems) and self.subject is not None),
            "It must require the fields that its effects read.": self._fields_read() <= set(self.required),
            "A required field must be among its fields.": set(self.required) <= set(self.fields),
            "It has the field `paid` if, and only if, money moves later.": ("paid" in self.fields)
            == self.is_paid_later,
            "It has the field `measure` if, and only if, it has measures.": ("measure" in self.fields)
            == bool(self.measures),
        }
        if unmet := [demand for demand, is_met in demands.items() if not is_met]:
            raise ValueError(" ".join(unmet))

    @cached_property
    def subject(self) -> OperationSubject | None:
        """What it deals in, or None if it concerns only money, and claims and debts for money."""
        return next(iter(self._subjects()), None)

    @cached_property
    def is_loan(self) -> bool:
        """Whether it is a deposit or a repo, on either side."""
        return self.cash == CashTiming.LOAN

    @cached_property
    def is_on_credit(self) -> bool:
        """Whether it leaves a claim or a debt for its amount until it is paid."""
        return self.cash == CashTiming.WHEN_PAID

    @cached_property
    def is_paid_later(self) -> bool:
        """Whether money moves on `paid`."""
        return self.is_on_credit or self.is_loan

    @cached_property
    def is_paid_on_date(self) -> bool:
        """Whether money moves on `date`."""
        return self.cash == CashTiming.ON_DATE or self.is_loan

    @cached_property
    def is_dealing(self) -> bool:
        """Whether it changes a holding of a security, or the claims under one."""
        return self.subject == OperationSubject.SECURITY

    @property
    def open_item(self) -> Item:
        """The line that it opens, for a caller that knows it to be paid later."""
        if self.opens is None:
            raise ValueError("It opens no line.")
        return self.opens

    def _subjects(self) -> list[OperationSubject]:
        effects = (
            (self.securities, OperationSubject.SECURITY),
            (self.settles == Settles.ISSUER_CLAIMS, OperationSubject.SECURITY),
            (self.estate, OperationSubject.PROPERTY),
            (self.is_loan, OperationSubject.OWN_LOAN),
            (self.settles == Settles.DEPOSIT_INTEREST, OperationSubject.NAMED_DEPOSIT),
        )
        return [subject for applies, subject in effects if applies]

    def _fields_read(self) -> set[str]:
        effects = (
            (self.is_dealing, ("security",)),
            (self.securities, ("quantity",)),
            (self.estate, ("estate",)),
            (self.is_loan, ("rate", "due")),
            (self.settles == Settles.DEPOSIT_INTEREST, ("deposit",)),
            (self.counter_leg == CounterLeg.EXCHANGE, ("counter_amount", "counter_currency")),
        )
        return {name for applies, names in effects if applies for name in names}
