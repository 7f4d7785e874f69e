from dataclasses import replace
from decimal import Decimal
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from core.engine import documents
from core.engine.decimals import total
from freefloat.engine import coefficient
from freefloat.engine.changes import changes_between
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.engine.evidence import Evidence, evidence_from_facts
from freefloat.engine.facts import Decision
from freefloat.engine.graph import Graph
from freefloat.engine.relevance import links_that_matter
from market.engine.enums import RelationKind
from tests.freefloat.engine.facts import ALL, facts, row, version

PARTIES = ["ISSUER", "A", "B", "C", "person:P", "person:Q", "person:R", "state:S", "bank:K", "hedge_fund:F"]
parties = st.sampled_from(PARTIES)
rules = st.sampled_from(ALL).map(lambda code: version(code).rules())


@st.composite
def registers(draw):
    rows = [row("nominee:N", 500)]
    for holder in draw(st.lists(parties, max_size=7)):
        shares = draw(st.integers(0, 70))
        parts = {"encumbered": draw(st.integers(0, shares)), "deduct": draw(st.integers(0, 70))}
        rows.append(row(holder, shares, draw(st.sampled_from([None, "nominee:N"])), "A reason", **parts))
    kinds = st.sampled_from(
        [*(kind for kind in RelationKind if kind != "owns"), *[RelationKind.CONTROLS, "26", "51"] * 4]
    )
    links = draw(st.sets(st.tuples(parties, kinds, parties), min_size=5, max_size=20))
    return facts(rows, ";".join(" ".join(link) for link in sorted(links) if link[0] != link[2]))


@given(registers(), rules)
def test_every_share_is_counted_once(stated, rules):
    result = coefficient_from_facts(stated, rules)
    assert total(holder.free for holder in result.holders) + result.unlisted == result.free
    assert all(0 <= holder.not_free <= holder.stake for holder in result.holders)


@given(registers(), rules)
def test_the_order_of_rows_and_relations_does_not_matter(stated, rules):
    register = replace(stated.register, rows=stated.register.rows[::-1])
    backwards = replace(stated, register=register, links=stated.links[::-1])
    assert coefficient_from_facts(backwards, rules).holders == coefficient_from_facts(stated, rules).holders


@given(registers(), rules)
def test_the_relations_left_out_of_evidence_do_not_matter(stated, rules):
    holders = {line.holder for line in stated.register.rows}
    links = links_that_matter(holders, stated.issuer, stated.parties, rules, Graph(stated.links))
    narrowed, whole = (coefficient_from_facts(some, rules) for some in (replace(stated, links=links), stated))
    assert [holder.excluded for holder in narrowed.holders] == [holder.excluded for holder in whole.holders]


@given(registers(), rules)
def test_evidence_gives_its_own_result_again(stated, rules):
    document = documents.dumps(evidence_from_facts(stated, rules, "any", 1))
    read = documents.loads(document, Evidence)
    assert documents.dumps(evidence_from_facts(read.facts, read.rules, "any", 1)) == document


@st.composite
def mostly_small_holders(draw):
    """A register in which many have one plain row, and equal stakes are common."""
    stated = draw(registers())
    odd = draw(st.sampled_from([(), ("1E+1", "10.0"), ("7.5",)]))
    amounts = st.sampled_from(["0", "1", "7", "49", "50", "51", *odd])
    codes = draw(st.permutations([*PARTIES, "X", "Y", "Z", "dispersed:D"]))
    plain = [row(code, draw(amounts), draw(st.sampled_from([None, None, "nominee:M"]))) for code in codes[:9]]
    claim = draw(st.sampled_from([{}, {"deduct": 400, "reason": "A reason"}, {"encumbered": 450}]))
    plain.append(row("nominee:M", 460, **claim))
    rows = [*plain, *stated.register.rows[: draw(st.integers(0, 3))], row("W", 2, restricted=1)]
    decisions = {code: Decision(Decimal(1), "A reason") for code in codes[:1]}
    more = facts(rows, total=draw(st.sampled_from([1000, 1200])), decisions=decisions)
    return replace(more, parties=stated.parties | more.parties, links=stated.links[: draw(st.integers(0, 20))])


@given(mostly_small_holders(), rules)
def test_the_quick_way_through_a_large_register_gives_the_same_result(stated, rules):
    stated = replace(stated, count=replace(stated.count, issued=max(stated.count.issued, listed(stated))))
    expected = coefficient_from_facts(stated, rules)
    with patch.object(coefficient, "LARGE_REGISTER", 0):
        assert repr(coefficient_from_facts(stated, rules)) == repr(expected)


def listed(stated):
    return total(each.shares for each in stated.register.rows)


def test_the_quick_way_orders_stakes_that_no_machine_integer_holds(monkeypatch):
    monkeypatch.setattr(coefficient, "LARGE_REGISTER", 0)
    stated = facts({"A": 10**20, "C": 10**20 + 1, "B": 10**20 + 1}, total=10**24)

    assert [each.code for each in coefficient_from_facts(stated, version("spb").rules()).holders] == ["B", "C", "A"]


@given(registers(), registers(), rules)
def test_the_holders_effects_add_up_to_the_change(before, after, rules):
    old, new = (evidence_from_facts(stated, rules, "any", 1) for stated in (before, after))
    effects = total(change.effect for change in changes_between(old, new))
    assert effects == (new.result.free - old.result.free) / Decimal(1000)
