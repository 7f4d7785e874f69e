"""Each type of operation has one specification, which is all that the rest of the product knows of it."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import valuation
from tests.valuation.engine.books import after, books, delivered, lines, op, statement
from tests.valuation.engine.facts import DAY, RULES, D, market
from valuation.engine.nav.enums import Item, MovementReason
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.movement import movement
from valuation.engine.nav.operation_spec import CashTiming, CounterLeg, Direction, OperationGroup, Settles
from valuation.engine.nav.operation_types import SPECS, OperationType, spec_of, types_where
from valuation.engine.nav.operations import Operation
from valuation.importers.nav.operations import OperationTable
from valuation.models.labels import OPERATION_TYPES
from valuation.presentation.nav.operation_labels import GROUPS, help_texts
from valuation.selectors.nav.operation_fields import INPUT_FIELDS


def test_every_type_has_a_specification_and_a_label():
    assert set(SPECS) == set(OPERATION_TYPES) == set(OperationType)
    assert set(GROUPS) == set(OperationGroup)
    assert all("date" in help_texts(spec) for spec in SPECS.values())


def test_every_field_of_a_specification_reaches_the_engine_and_files():
    terms = {"price", "accrued", "commission", "trade_number"}
    assert set(INPUT_FIELDS) - set(Operation._fields) == {"portfolio", "reference", "registered", "note", *terms}
    assert set(INPUT_FIELDS) == {
        each.field for each in OperationTable.columns if each.name not in OperationTable.derived
    }


def test_no_other_module_names_a_type():
    sources = Path(valuation.__file__).parent.rglob("*.py")
    naming = {path.name for path in sources if re.search(r"\bOperationType\.[A-Z]", path.read_text(encoding="utf-8"))}
    assert naming == {"operation_types.py", "labels.py"}


def test_a_type_with_no_specification_raises(monkeypatch):
    monkeypatch.delitem(SPECS, OperationType.FEE)
    with pytest.raises(LookupError, match="no specification"):
        statement(op("fee", 10))
    with pytest.raises(LookupError, match="no specification"):
        types_where(lambda spec: spec.is_loan)


@pytest.mark.parametrize(
    ("kind", "change", "complaint"),
    [
        ("contribution", {"money": Direction.NONE}, "has a direction"),
        ("contribution", {"money": Direction.NONE, "cash": CashTiming.NEVER}, "must move money or securities"),
        ("contribution", {"reason": None}, "has a reason"),
        ("buy", {"reason": MovementReason.MONEY}, "has a reason"),
        ("fee", {"opens": None}, "opens a line"),
        ("fee", {"opens": Item.OTHER_CLAIM}, "wrong side"),
        ("deposit", {"opens": Item.REPO_BORROWED}, "wrong side"),
        ("fee", {"counter_leg": CounterLeg.TRANSFER}, "counter leg"),
        ("withdrawal", {"settles": Settles.ISSUER_CLAIMS}, "settles claims"),
        ("buy", {"estate": Direction.IN}, "one subject"),
        ("buy", {"required": ("security",)}, "must require"),
        ("fee", {"required": ("security",)}, "among its fields"),
        ("fee", {"fields": ("due",)}, "`paid`"),
        ("buy", {"measures": ()}, "`measure`"),
    ],
)
def test_a_specification_that_contradicts_itself_is_refused(kind, change, complaint):
    with pytest.raises(ValueError, match=complaint):
        replace(spec_of(kind), **change)


def test_a_specification_is_all_that_the_engine_needs(monkeypatch):
    monkeypatch.setitem(SPECS, "buy_back", replace(spec_of("sell"), opens=Item.OTHER_CLAIM))
    bought_back = Operation("B", after(1), "buy_back", D(840), security="SHARE", quantity=D(4), paid=after(2))
    operations = delivered("SHARE", 10), bought_back
    assert lines(*operations, day=after(1)) == [("security", 1200), ("other_claim", 840)]
    assert lines(*operations, day=after(2)) == [("bank_cash", 840), ("security", 1200)]
    first, last = (
        NavEvidence(RULES, market(day), books(*operations), statement(*operations, day=day)) for day in (DAY, after(2))
    )
    moved = movement(first, last, operations)
    assert moved.total() == moved.total(MovementReason.PRICES) == 40
