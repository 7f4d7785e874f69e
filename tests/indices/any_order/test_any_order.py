"""In any order of work, nothing published changes, and each value follows from the approved facts or is flagged.

`tests/fuzz/test_index_office.py` makes longer runs.
"""

from collections import Counter

import pytest

from tests.indices.any_order.machine import STATES, AnyOrder, explore, open_the_office
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db


@once_for_the_module
def people():
    return open_the_office()


def test_a_generated_run(people):
    seen = Counter()

    explore(people, seen, start=18, steps=6)

    assert seen.keys() & STATES, seen


@pytest.mark.sweep
def test_a_run_through_every_state(people):
    """What Hypothesis draws from a seed depends on the constants in the source, so this run is written out."""

    def act(action, pick, offset, fate="approve", lasts=0):
        return "enter_an_action", {"action": action, "pick": pick, "offset": offset, "lasts": lasts, "fate": fate}

    steps = [
        ("review", {"index": "BPSI", "fate": "approve"}),
        act("split", 1, 0),
        act("default", 0, 0),
        act("freeze", 2, 0),
        ("disclose", {"which": 1}),
        ("a_day_passes", {"quotes": "partial", "pick": 0, "runs": True}),
        ("load_quotes", {"quotes": "whole", "offset": -1, "pick": 0, "fate": "approve"}),
        act("default", 3, 1, "wait"),
        ("a_day_passes", {"quotes": "wrong", "pick": 3, "runs": True}),
        ("release_holds", {}),
        ("load_quotes", {"quotes": "whole", "offset": -1, "pick": 0, "fate": "reject"}),
        ("load_quotes", {"quotes": "whole", "offset": -1, "pick": 0, "fate": "approve"}),
        ("restate", {"skips": 0, "fate": "reject"}),
        ("decide", {"which": 0, "fate": "approve"}),
        act("takeover", 4, 0, lasts=1),
        ("complete_a_freeze", {"pick": 0, "offset": 0, "fate": "approve"}),
        ("a_day_passes", {"quotes": "whole", "pick": 0, "runs": True}),
        ("reopen_a_bond", {"bond": "B3", "offset": -2, "issued": 3000, "fate": "approve"}),
        ("correct_the_old_base", {"index": "EPSI", "pick": 0, "fate": "approve"}),
        ("correct_a_coefficient", {"share": "S1", "value": "0.8", "fate": "approve"}),
        ("correct_an_action", {"which": 0, "pick": None, "offset": -2, "lasts": 1, "fate": "approve"}),
        ("cancel_an_action", {"which": 0, "fate": "approve"}),
        act("exclusion", 5, 1),
        act("split", 0, -1),
        act("default", 2, -1),
        act("freeze", 0, -1),
        act("exclusion", 10, -2),
        act("takeover", 3, -2, "reject"),
        act("takeover", 2, -2),
        ("restate", {"skips": 0, "fate": "approve"}),
    ]
    machine = AnyOrder(people)
    try:
        for name, arguments in steps:
            getattr(machine, name)(**arguments)
            machine.check()
    finally:
        machine.teardown()

    assert STATES - machine.seen.keys() == set(), machine.seen
    assert not machine.stale
