"""The types of operation, each with the one specification that the engine, checks, forms, importer and pages read.

A type needs a member of `OperationType`, an entry in `SPECS`, a label in `valuation.models.labels.OPERATION_TYPES` and
a migration. No other code names a type.
"""

from collections.abc import Callable
from enum import StrEnum

from valuation.engine.nav.enums import CHOSEN_MEASURES, Item, Measure, MovementReason
from valuation.engine.nav.operation_spec import (
    CashTiming,
    CounterLeg,
    Direction,
    OperationGroup,
    OperationSpec,
    Settles,
)


class OperationType(StrEnum):
    """The code of a type of operation, as files, the database and evidence have it."""

    CONTRIBUTION = "contribution"
    WITHDRAWAL = "withdrawal"
    INCOME = "income"
    BUY = "buy"
    SELL = "sell"
    DELIVERY_IN = "delivery_in"
    DELIVERY_OUT = "delivery_out"
    REDEMPTION = "redemption"
    DEPOSIT = "deposit"
    DEPOSIT_INTEREST = "deposit_interest"
    REPO_LEND = "repo_lend"
    REPO_BORROW = "repo_borrow"
    TRANSFER = "transfer"
    EXCHANGE = "exchange"
    INTEREST = "interest"
    CLAIM = "claim"
    FEE = "fee"
    TAX = "tax"
    PAYOUT = "payout"
    DEBT = "debt"
    PROPERTY_BUY = "property_buy"
    PROPERTY_SELL = "property_sell"


_CASH = ("counterparty", "account")
_CLAIM = ("counterparty", "due", "paid", "account")
_DEBT = (*_CLAIM, "rate")
_UNITS = ("security", "quantity", "measure")
_TRADE = ("security", "quantity", "price", "accrued", "commission", "trade_number", "measure")
_LOAN = ("counterparty", "rate", "due", "paid", "returned", "account", "measure")

# In the order in which they are offered.
SPECS: dict[str, OperationSpec] = {
    OperationType.CONTRIBUTION: OperationSpec(
        group=OperationGroup.MONEY,
        fields=_CASH,
        cash=CashTiming.ON_DATE,
        money=Direction.IN,
        reason=MovementReason.MONEY,
        synonyms=("взнос", "поступление", "ввод средств"),
    ),
    OperationType.WITHDRAWAL: OperationSpec(
        group=OperationGroup.MONEY,
        fields=_CASH,
        cash=CashTiming.ON_DATE,
        money=Direction.OUT,
        reason=MovementReason.MONEY,
        synonyms=("вывод", "вывод средств", "изъятие"),
    ),
    OperationType.TRANSFER: OperationSpec(
        group=OperationGroup.MONEY,
        fields=("account", "to_account"),
        cash=CashTiming.ON_DATE,
        money=Direction.OUT,
        counter_leg=CounterLeg.TRANSFER,
        reason=MovementReason.CURRENCY,
    ),
    OperationType.EXCHANGE: OperationSpec(
        group=OperationGroup.MONEY,
        fields=("counter_amount", "counter_currency", "account", "to_account"),
        required=("counter_amount", "counter_currency"),
        cash=CashTiming.ON_DATE,
        money=Direction.OUT,
        counter_leg=CounterLeg.EXCHANGE,
        reason=MovementReason.CURRENCY,
    ),
    OperationType.BUY: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=(*_TRADE, *_DEBT),
        required=("security", "quantity"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        securities=Direction.IN,
        opens=Item.UNSETTLED_PURCHASE,
        reason=None,
        synonyms=("покупка", "купля"),
    ),
    OperationType.SELL: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=(*_TRADE, *_CLAIM),
        required=("security", "quantity"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.WHEN_PAID,
        money=Direction.IN,
        securities=Direction.OUT,
        opens=Item.UNSETTLED_SALE,
        reason=None,
        synonyms=("продажа",),
    ),
    OperationType.INCOME: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=("security", "account", "counter_amount", "counter_currency"),
        required=("security",),
        cash=CashTiming.ON_DATE,
        money=Direction.IN,
        settles=Settles.ISSUER_CLAIMS,
        reason=None,
        synonyms=("доход", "купон", "дивиденд", "дивиденды", "погашение"),
    ),
    OperationType.DELIVERY_IN: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=(*_UNITS, "counterparty"),
        required=("security", "quantity"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.NEVER,
        money=Direction.NONE,
        securities=Direction.IN,
        reason=MovementReason.MONEY,
    ),
    OperationType.DELIVERY_OUT: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=(*_UNITS, "counterparty"),
        required=("security", "quantity"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.NEVER,
        money=Direction.NONE,
        securities=Direction.OUT,
        reason=MovementReason.MONEY,
    ),
    OperationType.REDEMPTION: OperationSpec(
        group=OperationGroup.SECURITIES,
        fields=(*_UNITS, "due"),
        required=("security", "quantity"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.NEVER,
        money=Direction.NONE,
        securities=Direction.OUT,
        redeems=True,
        reason=None,
        synonyms=("put", "buy-back", "buyback", "tender", "оферта", "выкуп", "выкуп по оферте", "выкуп эмитентом"),
    ),
    OperationType.DEPOSIT: OperationSpec(
        group=OperationGroup.LOANS,
        fields=(*_LOAN, "interest_months", "subordinated", "principal", "opened"),
        required=("rate", "due"),
        measures=CHOSEN_MEASURES,
        cash=CashTiming.LOAN,
        money=Direction.OUT,
        opens=Item.DEPOSIT,
        reason=None,
        synonyms=("депозит", "вклад"),
    ),
    OperationType.DEPOSIT_INTEREST: OperationSpec(
        group=OperationGroup.LOANS,
        fields=("deposit", "account"),
        required=("deposit",),
        cash=CashTiming.ON_DATE,
        money=Direction.IN,
        settles=Settles.DEPOSIT_INTEREST,
        reason=None,
    ),
    OperationType.REPO_LEND: OperationSpec(
        group=OperationGroup.LOANS,
        fields=("security", "quantity", "trade_number", *_LOAN),
        required=("rate", "due"),
        measures=(Measure.AMORTISED_COST,),
        cash=CashTiming.LOAN,
        money=Direction.OUT,
        opens=Item.REPO_LENT,
        reason=None,
        synonyms=("обратное РЕПО",),
    ),
    OperationType.REPO_BORROW: OperationSpec(
        group=OperationGroup.LOANS,
        fields=("security", "quantity", "trade_number", *_LOAN),
        required=("rate", "due"),
        measures=(Measure.AMORTISED_COST,),
        cash=CashTiming.LOAN,
        money=Direction.IN,
        opens=Item.REPO_BORROWED,
        reason=None,
        synonyms=("прямое РЕПО",),
    ),
    OperationType.INTEREST: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=_CLAIM,
        cash=CashTiming.WHEN_PAID,
        money=Direction.IN,
        opens=Item.INTEREST,
        owed_by_account_keeper=True,
        reason=MovementReason.INCOME,
    ),
    OperationType.CLAIM: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=(*_CLAIM, "security", "estate"),
        cash=CashTiming.WHEN_PAID,
        money=Direction.IN,
        opens=Item.OTHER_CLAIM,
        reason=MovementReason.INCOME,
    ),
    OperationType.FEE: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=_DEBT,
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        opens=Item.FEE,
        reason=MovementReason.EXPENSES,
        synonyms=("вознаграждение", "комиссия"),
    ),
    OperationType.TAX: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=(*_DEBT, "security", "estate"),
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        opens=Item.TAX,
        reason=MovementReason.EXPENSES,
    ),
    OperationType.PAYOUT: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=_DEBT,
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        opens=Item.PAYOUT,
        reason=MovementReason.MONEY,
    ),
    OperationType.DEBT: OperationSpec(
        group=OperationGroup.CLAIMS_AND_DEBTS,
        fields=(*_DEBT, "security", "estate"),
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        opens=Item.OTHER_DEBT,
        reason=MovementReason.EXPENSES,
    ),
    OperationType.PROPERTY_BUY: OperationSpec(
        group=OperationGroup.REAL_ESTATE,
        fields=("estate", "registered", *_DEBT),
        required=("estate",),
        cash=CashTiming.WHEN_PAID,
        money=Direction.OUT,
        estate=Direction.IN,
        opens=Item.UNSETTLED_PURCHASE,
        reason=None,
    ),
    OperationType.PROPERTY_SELL: OperationSpec(
        group=OperationGroup.REAL_ESTATE,
        fields=("estate", "registered", *_CLAIM),
        required=("estate",),
        cash=CashTiming.WHEN_PAID,
        money=Direction.IN,
        estate=Direction.OUT,
        opens=Item.UNSETTLED_SALE,
        reason=None,
    ),
}


def spec_of(operation_type: str) -> OperationSpec:
    """Return the specification of a type, or raise LookupError."""
    try:
        return SPECS[operation_type]
    except KeyError:
        raise LookupError(f"The operation type {operation_type!r} has no specification.") from None


def types_where(condition: Callable[[OperationSpec], object]) -> tuple[OperationType, ...]:
    """Return the types whose specification meets a condition, as a query or a constraint needs them."""
    return tuple(each for each in OperationType if condition(spec_of(each)))


# These read every specification, so a type without one stops the import of this module.
LOANS = types_where(lambda spec: spec.is_loan)
DEALINGS = frozenset(types_where(lambda spec: spec.is_dealing))

# The dealings that a conversion stands for.
CONVERTED_OUT, CONVERTED_IN = OperationType.DELIVERY_OUT, OperationType.DELIVERY_IN
FRACTION_PAID = OperationType.REDEMPTION
