from decimal import Decimal
from itertools import permutations
from random import Random

import pytest

from market.engine.control_trees import ControlTrees
from market.engine.stakes import Stake, _Holdings, links_from_stakes


def derived(text, controls=(), **options):
    stakes = [Stake(owner, owned, Decimal(share)) for owner, share, owned in map(str.split, text.split(";"))]
    return {f"{link.subject} {link.kind} {link.object}" for link in links_from_stakes(stakes, controls, **options)}


@pytest.mark.parametrize(
    ("stakes", "links"),
    [
        ("A 20 B", set()),
        ("A 50 B", {"A influences B"}),
        ("A 50.01 B; B 60 C", {"A controls B", "B controls C"}),
        ("A 60 B; A 40 C; B 11 C", {"A controls B", "A controls C"}),
        ("A 60 B; B 21 C", {"A controls B", "A influences C", "B influences C"}),
        ("A 40 B; B 60 C; C 20 B", {"A influences B", "B controls C"}),
        ("A 60 B; B 60 A; A 15 C; B 40 C", {"A controls B", "B controls A", "A controls C", "B controls C"}),
    ],
)
def test_control_and_influence_follow_from_sums_above_the_thresholds(stakes, links):
    assert derived(stakes) == links


def test_the_issuers_stakes_count_for_the_issuer_alone():
    assert derived("A 60 I; A 15 C; I 40 C", issuer="I") == {"A controls I", "I influences C"}


def controlled(owner, stakes, controls):
    """The rule as it is written: repeat until nothing is added."""
    group = {owner}
    while True:
        more = {object_ for subject, object_ in controls if subject in group}
        for owned in {stake.owned for stake in stakes}:
            if sum(stake.percent for stake in stakes if stake.owned == owned and stake.owner in group) > 50:
                more.add(owned)
        if more - {"I"} <= group:
            return group
        group |= more - {"I"}


def test_the_chains_reach_exactly_what_the_rule_gives():
    chance, pairs = Random(17), list(permutations("ABCDEI", 2))
    for _ in range(300):
        stakes = [Stake(*pair, Decimal(chance.choice([25, 26, 51]))) for pair in chance.sample(pairs, 10)]
        recorded = chance.sample(pairs, 2)
        links = links_from_stakes(stakes, recorded, issuer="I")
        chains = recorded + [(link.subject, link.object) for link in links if link.kind == "controls"]
        for owner in "ABCDEI":
            assert controlled(owner, [], chains) == controlled(owner, stakes, recorded)


def forest(chance):
    """Return the stakes and recorded control of a few trees, with some of each thrown in anywhere."""
    parties, stakes, recorded = chance.sample("ABCDEFGHIJ", 10), [], []
    for place, party in enumerate(parties[1:], 1):
        owner, draw = chance.choice(parties[max(place - 3, 0) : place]), chance.random()
        if draw < 0.7:
            stakes.append(Stake(owner, party, Decimal(chance.choice([50, 51, 75]))))
        if 0.6 < draw < 0.9:
            recorded.append((owner, party))
    for _ in range(chance.randrange(7)):
        stakes.append(Stake(*chance.choices(parties, k=2), Decimal(chance.choice([5, 11, 20, 26, 26, 51]))))
    return stakes, recorded + [tuple(chance.choices(parties, k=2)) for _ in range(chance.random() < 0.3)]


def test_the_short_way_through_trees_gives_what_walking_each_group_does():
    chance, taken = Random(21), 0
    for _ in range(1500):
        stakes, recorded = forest(chance)
        control, influence = Decimal(chance.choice([50, 50, 25])), Decimal(chance.choice([20, 0, 30]))
        holdings = _Holdings(stakes, recorded, control, "I")
        walked = [link for owner in holdings.owners for link in holdings.links_of(owner, influence)]
        found = links_from_stakes(stakes, recorded, control_above=control, influence_above=influence, issuer="I")
        assert list(found) == sorted(walked, key=lambda link: (link.subject, link.object))
        taken += sum(
            bool(held) for _, held in ControlTrees(holdings.stakes, holdings.recorded, control, "I").holdings()
        )
    assert taken > 3000
