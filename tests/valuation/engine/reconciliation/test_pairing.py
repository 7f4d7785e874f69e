from dataclasses import replace
from decimal import Decimal as D
from random import Random

import pytest

from valuation.engine.nav.enums import Item
from valuation.engine.reconciliation import ComparedLine, differences, net


def bond(quantity=100, price=1000, accrued=20, rate=90, **changes):
    amount = D(quantity) * (D(price) + D(accrued))
    figures = {"quantity": D(quantity), "price": D(price), "accrued": D(accrued), "amount": amount, "rate": D(rate)}
    return replace(ComparedLine(Item.SECURITY, round(amount * D(rate), 2), "USD", "BOND", **figures), **changes)


def fee(value, reference=""):
    return ComparedLine(Item.FEE, D(value), reference=reference, amount=D(value), rate=D(1))


def causes(ours, theirs):
    return [each.causes for each in differences(ours, theirs)]


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        (bond(quantity=101), {"quantity": 91_800}),
        (bond(price=999), {"price": -9000}),
        (bond(accrued="20.25"), {"accrued": 2250}),
        (bond(rate=91), {"rate": 102_000}),
        (bond(110, 1001, 21, 91), {"quantity": 918_000, "price": 9900, "accrued": 9900, "rate": 112_420}),
        (replace(bond(price=1021, accrued=0), accrued=None), {"price": 9000}),
        (replace(bond(price=1001), price=None, accrued=None, amount=None), {"price": 9000}),
        (bond(value=D(9_180_500)), {"unexplained": 500}),
        (ComparedLine(Item.SECURITY, D(9_180_500), "USD", "BOND"), {"unexplained": 500}),
    ],
)
def test_a_difference_is_split_by_cause(theirs, expected):
    assert causes([bond()], [theirs]) == [expected]


def test_a_worthless_holding_still_differs_by_quantity():
    assert causes([bond(price=0, accrued=0)], [bond(90, price=0, accrued=0)]) == [{"quantity": 0}]


def test_a_holding_that_one_side_splits_into_lots_is_compared_as_a_whole():
    assert causes([bond()], [bond(60), bond(40)]) == causes([bond(60), bond(40)], [bond()]) == []
    assert causes([bond()], [bond(60), bond(41)]) == [{"quantity": 91_800}]
    assert causes([bond()], [bond(60), bond(40, price=999)]) == [{"price": -3600}]


def test_a_larger_liability_lowers_their_nav_whatever_they_call_it():
    assert causes([fee(10, "OP1"), fee(20, "OP2")], [fee(25, "B"), fee(10, "A")]) == [{"amount": -5}]


def test_lines_that_could_be_either_are_not_paired():
    found = causes([fee(10, "OP1"), fee(20, "OP2")], [fee(25)])
    assert found == [{"only_ours": 10}, {"only_ours": 20}, {"only_theirs": -25}]


def test_the_causes_add_up_to_the_gap_between_the_navs():
    chance = Random(6)

    def statement():
        figures = [[D(chance.randint(1, 10**6)) / 1000 for _ in range(4)] for _ in range(chance.randint(0, 4))]
        bonds = [bond(*each, security=chance.choice("ABC")) for each in figures]
        return bonds + [fee(chance.randint(1, 3)) for _ in range(chance.randint(0, 3))]

    for _ in range(200):
        ours, theirs = statement(), statement()
        found = differences(ours, theirs)
        assert sum(each.effect for each in found) == net(theirs) - net(ours)
        assert not any("unexplained" in each.causes for each in found)
        assert differences(ours, ours[::-1]) == []
