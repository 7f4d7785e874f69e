from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine.notes import CannotCalculate
from indices.engine.capping import SecuritySize, weights_from_sizes
from indices.engine.rules import Caps
from tests.indices.engine.markets import rules

CAPS = Caps(issuer=Decimal("0.1"), banks=Decimal("0.3"), floor=Decimal("0.005"))
# A factor keeps 7 decimals, and the smallest here is about 0.002.
ROUNDING = Decimal("0.00001")


def sized(sizes, banks=0):
    return [SecuritySize(f"S{n:02}", f"I{n:02}", Decimal(size), n < banks) for n, size in enumerate(sizes)]


def test_capping_repeats_until_no_issuer_is_above_the_cap():
    # 500 is capped first. That lifts 100 to 18%, and then the ten of 40 share 80%: 0.002 a unit.
    weighing = weights_from_sizes(sized([500, 100, *[40] * 10]), CAPS)
    assert [weighing.weights[code].factor for code in ("S00", "S01", "S02")] == [Decimal("0.1"), Decimal("0.5"), 1]
    assert [step.figures["weight"] for step in weighing.steps] == [50, 18]


def test_banks_share_their_cap_and_the_others_the_rest():
    weights = weights_from_sizes(sized([10] * 12, banks=5), CAPS).weights
    assert [weights[code].weight for code in ("S00", "S11")] == [Decimal("0.06"), Decimal("0.1")]


def test_only_the_smallest_is_dropped_before_weighing_again():
    # Both weigh 0.498%. Without the first, the second weighs 0.5005%.
    weights = weights_from_sizes(sized([498, 498, 99_004]), Caps(floor=CAPS.floor)).weights
    assert list(weights) == ["S01", "S02"]


@pytest.mark.parametrize(("issuers", "banks", "problem"), [(9, 0, "too_few_issuers"), (11, 5, "too_few_non_banks")])
def test_caps_that_cannot_be_met_are_refused(issuers, banks, problem):
    with pytest.raises(CannotCalculate, match=problem):
        weights_from_sizes(sized([10] * issuers, banks), CAPS)


@pytest.mark.parametrize(
    ("day", "cap"), [("2017-12-31", "0.4"), ("2018-01-01", "0.375"), ("2018-12-31", "0.35"), ("2019-01-01", "0.3")]
)
def test_the_bank_cap_is_that_of_the_day_priced(day, cap):
    assert rules("EPSI").caps(date.fromisoformat(day)).banks == Decimal(cap)


@given(
    st.lists(st.integers(200, 20_000), min_size=16, max_size=16),
    st.lists(st.tuples(st.integers(0, 15), st.integers(1, 3000)), max_size=12),
    st.integers(0, 7),
)
def test_caps_and_the_floor_hold_and_weights_add_up(sizes, second_issues, banks):
    securities = sized(sizes, banks)
    securities += [
        SecuritySize(f"X{n}", f"I{of:02}", Decimal(size), of < banks) for n, (of, size) in enumerate(second_issues)
    ]
    weights = weights_from_sizes(securities, CAPS).weights
    kept = [security for security in securities if security.code in weights]
    by_issuer = sum((Counter({each.issuer: weights[each.code].weight}) for each in kept), Counter())

    assert abs(by_issuer.total() - 1) < Decimal("1e-8")
    assert max(by_issuer.values()) <= CAPS.issuer + ROUNDING
    assert sum(weights[each.code].weight for each in kept if each.is_bank) <= CAPS.banks + ROUNDING
    assert min(weight.weight for weight in weights.values()) >= CAPS.floor
    assert max(weight.factor for weight in weights.values()) == 1
