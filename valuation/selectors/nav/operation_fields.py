"""The fields that each type of operation has a use for."""

from valuation.engine.nav.operation_types import OperationType, spec_of

COMMON = ("portfolio", "reference", "date", "amount", "currency")

OPTIONAL = tuple(dict.fromkeys(name for each in OperationType for name in spec_of(each).fields))
# All that a person or a file says about an operation.
INPUT_FIELDS = ("type", *COMMON, *OPTIONAL, "note")
# What is learnt only later.
SETTLEMENT = ("paid", "returned", "registered")

YEAR = 365
# In percent of the sum, over a year or the whole term. No negative rate has come near it.
LARGEST_LOSS = 50


def fields_of(kind: str) -> tuple[str, ...]:
    """Return all the fields of a type of operation, in the order of its form."""
    return (*COMMON, *spec_of(kind).fields, "note")
