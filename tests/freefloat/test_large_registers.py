"""A register that is long enough for the quick way gives what a short one does."""

from decimal import Decimal

import pytest

from freefloat.engine import coefficient
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.models import Holding
from tests.freefloat import ledger
from tests.freefloat.engine.facts import ALL, facts, row, version


@pytest.mark.parametrize("code", ALL)
@pytest.mark.parametrize("claim", [{}, {"deduct": 500}, {"encumbered": 450}])
def test_small_holders_behind_a_nominee_come_out_of_its_line(monkeypatch, code, claim):
    behind = [row(f"H{number}", 10, "nominee:N") for number in range(30)]
    stated, rules = facts([row("nominee:N", 500, reason="A reason", **claim), *behind]), version(code).rules()
    expected = coefficient_from_facts(stated, rules)
    monkeypatch.setattr(coefficient, "LARGE_REGISTER", 0)

    found = coefficient_from_facts(stated, rules)
    assert (found.coefficient, found.unlisted) == (expected.coefficient, expected.unlisted)
    assert repr(found) == repr(expected)


def test_a_deduction_from_a_nominee_takes_nothing_from_the_small_holders_behind_it(monkeypatch, db, analyst, approver):
    monkeypatch.setattr(coefficient, "LARGE_REGISTER", 0)
    security, nominee = ledger.share(), ledger.entity("NSD", "nominee")
    register = ledger.register(security, {})
    Holding.objects.create(register=register, holder=nominee, shares=500, deduct=200, reason="Undisclosed")
    for number in range(45):
        Holding.objects.create(register=register, holder=ledger.entity(f"H{number}"), shares=10, nominee=nominee)

    ledger.approved(security, analyst, approver)

    assert security.coefficients.get().value == Decimal("0.95")
