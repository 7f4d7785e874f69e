"""Evidence of a chain of control of 1,000 holders, beside 100: its size, and the time to make and read it."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from itertools import pairwise

from benchmarks.measuring import Measurement, agree, medians
from benchmarks.works.register import DAY, ISSUER, STATE, default_rules
from freefloat.engine.evidence import Evidence, evidence_from_facts
from freefloat.engine.facts import Facts, IssuedCount, Party, RegisterData, RegisterRow, RelationLink
from freefloat.engine.packing import from_document, to_document
from freefloat.engine.rules import Rules
from market.engine.enums import EntityKind, RelationKind

FULL, TINY = 100, 12  # holders in the shorter chain
RUNS = 15
Shape = Callable[[list[str]], list[RelationLink]]


def on_record(holders: list[str]) -> list[RelationLink]:
    return [RelationLink(upper, RelationKind.CONTROLS, lower) for upper, lower in pairwise([STATE, *holders])]


def by_stakes(holders: list[str]) -> list[RelationLink]:
    """Each is 60% owned by the one above, and 30% by an outsider. The last owns a part of the issuer."""
    return [
        *(RelationLink(upper, RelationKind.OWNS, lower, Decimal(60)) for upper, lower in pairwise([STATE, *holders])),
        *(RelationLink(f"P{code}", RelationKind.OWNS, code, Decimal(30)) for code in holders),
        RelationLink(holders[-1], RelationKind.OWNS, ISSUER, Decimal(25)),
    ]


def at_the_end(holders: list[str]) -> list[RelationLink]:
    """All are controlled by the last of as many companies, which hold no shares."""
    companies = [f"C{code}" for code in holders]
    return on_record(companies) + [RelationLink(companies[-1], RelationKind.CONTROLS, code) for code in holders]


SHAPES: dict[str, Shape] = {"on record": on_record, "by stakes": by_stakes, "through non-holders": at_the_end}


def facts_of(shape: Shape, count: int) -> Facts:
    holders = [f"H{number:04}" for number in range(count)]
    links = tuple(sorted(shape(holders)))
    codes = {ISSUER, *(end for link in links for end in (link.subject, link.object))}
    parties = {code: Party(code, EntityKind.STATE if code == STATE else EntityKind.COMPANY) for code in codes}
    register = RegisterData(DAY, "Generated", tuple(RegisterRow(code, Decimal(100)) for code in holders))
    return Facts("SHARE", "SHARE", ISSUER, DAY, IssuedCount(DAY, Decimal(400 * count)), register, parties, links)


def written(facts: Facts, rules: Rules) -> str:
    return to_document(evidence_from_facts(facts, rules, "petersburg", 1))


def round_trip(facts: Facts, rules: Rules) -> Evidence:
    return from_document(written(facts, rules))


def check(facts: Facts, rules: Rules) -> None:
    """See that the stored evidence leads from each holder, link by link, to the state."""
    result = round_trip(facts, rules).result
    agree("The coefficient", result.coefficient, Decimal("0.75"))
    for holder in result.holders:
        lower, upper = [link.object for link in holder.chain], [link.subject for link in holder.chain]
        agree(f"The chain of {holder.code}", [holder.code, *upper], [*lower, STATE])


def run(count: int) -> Iterator[Measurement]:
    rules = default_rules()
    for name, shape in SHAPES.items():
        both = facts_of(shape, count), facts_of(shape, 10 * count)
        for facts in both:
            check(facts, rules)
        work, beside = f"Evidence of a chain of {10 * count:,} holders, {name}", f"of {count:,}"
        short, long = (len(written(facts, rules).encode()) / 1024 for facts in both)
        yield Measurement(f"{work}: size", f"{long:,.0f} KB", f"{beside}, {short:,.0f} KB", long / short, at_most=11)
        short, long = (1000 * each for each in medians(*(partial(round_trip, each, rules) for each in both), runs=RUNS))
        yield Measurement(f"{work}: time", f"{long:.1f} ms", f"{beside}, {short:.1f} ms", long / short, at_most=11)
