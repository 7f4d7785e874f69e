import pytest

from approvals.engine.voting import has_majority, quorum_of
from approvals.models.enums import Majority

FEWEST_OF_12_VOTERS_AND_15_MEMBERS = {"simple": 7, "absolute": 8, "two_thirds": 8, "three_quarters": 9, "unanimous": 12}


@pytest.mark.parametrize("majority", Majority)
def test_every_majority_has_its_rule(majority):
    fewest = FEWEST_OF_12_VOTERS_AND_15_MEMBERS[majority]

    assert [has_majority(majority, count, 12, 15) for count in (fewest - 1, fewest)] == [False, True]


def test_a_quorum_is_rounded_up_and_is_never_nobody():
    assert [quorum_of(members, 50) for members in (0, 4, 5)] == [1, 2, 3]
