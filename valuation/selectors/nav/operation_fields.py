"""The fields that each type of operation has a use for."""

from valuation.engine.nav.operation_types import OperationType

COMMON = ("portfolio", "reference", "date", "amount", "currency")

_CASH = ("counterparty", "account")
_CLAIM = ("counterparty", "due", "paid", "account")
_DEBT = (*_CLAIM, "rate")
_UNITS = ("security", "quantity", "measure")
_LOAN = ("counterparty", "rate", "due", "paid", "returned", "account", "measure")

OWN_FIELDS: dict[OperationType, tuple[str, ...]] = {
    OperationType.CONTRIBUTION: _CASH,
    OperationType.WITHDRAWAL: _CASH,
    OperationType.INCOME: ("security", "account", "counter_amount"),
    OperationType.BUY: (*_UNITS, *_DEBT),
    OperationType.SELL: (*_UNITS, *_CLAIM),
    OperationType.DELIVERY_IN: (*_UNITS, "counterparty"),
    OperationType.DELIVERY_OUT: (*_UNITS, "counterparty"),
    OperationType.DEPOSIT: (*_LOAN, "interest_months", "subordinated", "principal", "opened"),
    OperationType.DEPOSIT_INTEREST: ("deposit", "account"),
    OperationType.REPO_LEND: ("security", "quantity", *_LOAN),
    OperationType.REPO_BORROW: ("security", "quantity", *_LOAN),
    OperationType.TRANSFER: ("account", "to_account"),
    OperationType.EXCHANGE: ("counter_amount", "counter_currency", "account", "to_account"),
    OperationType.INTEREST: _CLAIM,
    OperationType.CLAIM: (*_CLAIM, "security", "estate"),
    OperationType.FEE: _DEBT,
    OperationType.TAX: (*_DEBT, "security", "estate"),
    OperationType.PAYOUT: _DEBT,
    OperationType.DEBT: (*_DEBT, "security", "estate"),
    OperationType.PROPERTY_BUY: ("estate", "registered", *_DEBT),
    OperationType.PROPERTY_SELL: ("estate", "registered", *_CLAIM),
}
OPTIONAL = tuple(dict.fromkeys(name for names in OWN_FIELDS.values() for name in names))
# All that a person or a file says about an operation.
STATED = ("type", *COMMON, *OPTIONAL, "note")
# What is learnt only later.
SETTLEMENT = ("paid", "returned", "registered")


def fields_of(kind: str) -> tuple[str, ...]:
    return (*COMMON, *OWN_FIELDS[OperationType(kind)], "note")
