"""The fields that each type of operation has a use for."""

from valuation.engine.nav.operations import Type

COMMON = ("portfolio", "reference", "date", "amount", "currency")

_CASH = ("counterparty", "account")
_CLAIM = ("counterparty", "due", "paid", "account")
_DEBT = (*_CLAIM, "rate")
_UNITS = ("security", "quantity", "measure")
_LOAN = ("counterparty", "rate", "due", "paid", "returned", "account", "measure")

OWN_FIELDS: dict[Type, tuple[str, ...]] = {
    Type.CONTRIBUTION: _CASH,
    Type.WITHDRAWAL: _CASH,
    Type.INCOME: ("security", "account", "counter_amount"),
    Type.BUY: (*_UNITS, *_DEBT),
    Type.SELL: (*_UNITS, *_CLAIM),
    Type.DELIVERY_IN: (*_UNITS, "counterparty"),
    Type.DELIVERY_OUT: (*_UNITS, "counterparty"),
    Type.DEPOSIT: (*_LOAN, "interest_months", "subordinated", "principal", "opened"),
    Type.DEPOSIT_INTEREST: ("deposit", "account"),
    Type.REPO_LEND: ("security", "quantity", *_LOAN),
    Type.REPO_BORROW: ("security", "quantity", *_LOAN),
    Type.TRANSFER: ("account", "to_account"),
    Type.EXCHANGE: ("counter_amount", "counter_currency", "account", "to_account"),
    Type.INTEREST: _CLAIM,
    Type.CLAIM: (*_CLAIM, "security", "estate"),
    Type.FEE: _DEBT,
    Type.TAX: (*_DEBT, "security", "estate"),
    Type.PAYOUT: _DEBT,
    Type.DEBT: (*_DEBT, "security", "estate"),
    Type.PROPERTY_BUY: ("estate", "registered", *_DEBT),
    Type.PROPERTY_SELL: ("estate", "registered", *_CLAIM),
}
OPTIONAL = tuple(dict.fromkeys(name for names in OWN_FIELDS.values() for name in names))
# All that a person or a file says about an operation.
STATED = ("type", *COMMON, *OPTIONAL, "note")
# What is learnt only later.
SETTLEMENT = ("paid", "returned", "registered")


def fields_of(kind: str) -> tuple[str, ...]:
    return (*COMMON, *OWN_FIELDS[Type(kind)], "note")
