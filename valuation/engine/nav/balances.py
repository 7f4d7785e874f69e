"""Opening balances: what a portfolio held and owed when it moved in, stated in place of its earlier operations."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.operation_types import OperationType, spec_of, types_where


class BalanceItem(StrEnum):
    """The kind of an opening balance, as files and the database have it."""

    CASH = "cash"
    SECURITY = "security"
    PROPERTY = "property"
    DEPOSIT = "deposit"
    REPO_LEND = "repo_lend"
    REPO_BORROW = "repo_borrow"
    COUPON = "coupon"
    PRINCIPAL = "principal"
    REDEMPTION = "redemption"
    DIVIDEND = "dividend"
    ENTITLEMENT = "entitlement"
    DEPOSIT_INTEREST = "deposit_interest"
    EARLY_INCOME = "early_income"
    SALE = "sale"
    INTEREST = "interest"
    PREPAYMENT = "prepayment"
    CLAIM = "claim"
    PURCHASE = "purchase"
    ADVANCE = "advance"
    FEE = "fee"
    TAX = "tax"
    PAYOUT = "payout"
    DEBT = "debt"


@dataclass(frozen=True, slots=True)
class ItemSpec:
    """What one kind of balance states, and what it stands for in the books."""

    # Besides those that every balance has, in the order of its form. `required` is some of them.
    fields: tuple[str, ...]
    required: tuple[str, ...] = ()
    # It names exactly one of these.
    one_of: tuple[str, ...] = ()
    # The operation that it stands for, which is still open.
    operation: OperationType | None = None
    # The claim on an issuer that it stands for, which money from that issuer settles.
    claim: Item | None = None
    # Its money has moved, and the operation itself is still to come.
    is_paid_ahead: bool = False

    @property
    def is_loan(self) -> bool:
        return self.operation is not None and spec_of(self.operation).is_loan


def _opens(line: Item) -> OperationType:
    return types_where(lambda spec: spec.opens == line)[0]


_LOAN = ("counterparty", "opened", "due", "rate", "paid", "returned", "account")
_LOAN_TERMS = ("opened", "due", "rate")
_REPO = (*_LOAN, "security", "quantity")
_OF_ISSUER = ("security", "due", "quantity")
_CLAIM = ("counterparty", "opened", "due", "paid", "account")
_DEBT = (*_CLAIM, "rate")
_SUBJECT = ("security", "estate")

ITEM_SPECS: dict[str, ItemSpec] = {
    BalanceItem.CASH: ItemSpec(("account",)),
    BalanceItem.SECURITY: ItemSpec(("security", "quantity", "measure", "opened", "bought"), ("security", "quantity")),
    BalanceItem.PROPERTY: ItemSpec(("estate",), ("estate",)),
    BalanceItem.DEPOSIT: ItemSpec(
        (*_LOAN, "measure", "interest_months", "subordinated", "assigned", "principal"),
        _LOAN_TERMS,
        operation=_opens(Item.DEPOSIT),
    ),
    BalanceItem.REPO_LEND: ItemSpec(_REPO, _LOAN_TERMS, operation=_opens(Item.REPO_LENT)),
    BalanceItem.REPO_BORROW: ItemSpec(_REPO, _LOAN_TERMS, operation=_opens(Item.REPO_BORROWED)),
    BalanceItem.COUPON: ItemSpec(_OF_ISSUER, ("security", "due"), claim=Item.COUPON),
    BalanceItem.PRINCIPAL: ItemSpec(_OF_ISSUER, ("security", "due"), claim=Item.PRINCIPAL),
    BalanceItem.REDEMPTION: ItemSpec(_OF_ISSUER, ("security", "due"), claim=Item.REDEMPTION),
    BalanceItem.DIVIDEND: ItemSpec((*_OF_ISSUER, "number"), ("security", "due"), claim=Item.DIVIDEND),
    BalanceItem.ENTITLEMENT: ItemSpec(_OF_ISSUER, ("security", "due")),
    BalanceItem.DEPOSIT_INTEREST: ItemSpec(("deposit",), ("deposit",)),
    BalanceItem.EARLY_INCOME: ItemSpec(("security", "deposit", "opened"), one_of=("security", "deposit")),
    BalanceItem.SALE: ItemSpec(
        (*_SUBJECT, "quantity", *_CLAIM), one_of=_SUBJECT, operation=_opens(Item.UNSETTLED_SALE)
    ),
    BalanceItem.INTEREST: ItemSpec(_CLAIM, operation=_opens(Item.INTEREST)),
    BalanceItem.PREPAYMENT: ItemSpec(
        ("counterparty", *_SUBJECT), operation=_opens(Item.OTHER_DEBT), is_paid_ahead=True
    ),
    BalanceItem.CLAIM: ItemSpec((*_CLAIM, *_SUBJECT), operation=_opens(Item.OTHER_CLAIM)),
    BalanceItem.PURCHASE: ItemSpec(
        (*_SUBJECT, "quantity", *_DEBT), one_of=_SUBJECT, operation=_opens(Item.UNSETTLED_PURCHASE)
    ),
    BalanceItem.ADVANCE: ItemSpec(("counterparty", *_SUBJECT), operation=_opens(Item.OTHER_CLAIM), is_paid_ahead=True),
    BalanceItem.FEE: ItemSpec(_DEBT, operation=_opens(Item.FEE)),
    BalanceItem.TAX: ItemSpec((*_DEBT, *_SUBJECT), operation=_opens(Item.TAX)),
    BalanceItem.PAYOUT: ItemSpec(_DEBT, operation=_opens(Item.PAYOUT)),
    BalanceItem.DEBT: ItemSpec((*_DEBT, *_SUBJECT), operation=_opens(Item.OTHER_DEBT)),
}
# A security, and the money owed or received under one.
HOLDING_ITEMS = (
    BalanceItem.SECURITY,
    BalanceItem.EARLY_INCOME,
    BalanceItem.ENTITLEMENT,
    *(item for item in ITEM_SPECS if ITEM_SPECS[item].claim),
)


@dataclass(frozen=True, slots=True)
class StatedBalance:
    """One opening balance, at the end of `date`. Securities, parties and properties are named by their codes.

    `opened` is the day on which a lot was bought, a loan was placed, or a claim or a debt arose. The `amount` of a lot
    is the cost of the `bought` units, of which `quantity` are left. A deposit that was `assigned` to the fund has its
    price as `amount`. `number` tells a dividend from the others of its record date. An entitlement gives the `quantity`
    that was held on the record date of a payment still to fall `due`.
    A loan keeps the `interest_places` of the rules in force when it began.
    """

    id: str
    date: datetime.date
    item: BalanceItem
    amount: Decimal
    currency: str = ROUBLE
    security: str = ""
    quantity: Decimal | None = None
    counterparty: str = ""
    opened: datetime.date | None = None
    due: datetime.date | None = None
    paid: datetime.date | None = None
    rate: Decimal | None = None
    account: str = ""
    measure: Measure | None = None
    bought: Decimal | None = None
    interest_months: int | None = None
    subordinated: bool = False
    assigned: datetime.date | None = None
    principal: Decimal | None = None
    returned: Decimal | None = None
    deposit: str = ""
    estate: str = ""
    number: int | None = None
    interest_places: int = KOPECKS

    @property
    def spec(self) -> ItemSpec:
        return ITEM_SPECS[self.item]
