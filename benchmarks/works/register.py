"""The free float of a register of 100,000 holders with 20,000 relations, beside one ten times the size."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from random import Random

from benchmarks.measuring import SEED, Measurement, agree, medians, peak_mb
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.engine.facts import Facts, IssuedCount, Party, RegisterData, RegisterRow, RelationLink
from freefloat.engine.rules import Rules
from freefloat.models import MethodologyVersion
from market.engine.enums import EntityKind, RelationKind

FULL, TINY = 100_000, 2_000  # holders. Ten times the tiny size is a large register to the engine
DAY = date(2025, 6, 30)
ISSUER, STATE = "ISSUER", "STATE"


class Ownership:
    """Makes a register, and counts by hand the shares that are not free. A tenth of the holders are companies."""

    def __init__(self, holders: int) -> None:
        self.chance = Random(SEED)  # noqa: S311 - seeded data
        codes = [f"H{number:07}" for number in range(holders)]
        self.companies, self.people = codes[: holders // 10], codes[holders // 10 :]
        self.parties = {ISSUER: Party(ISSUER, EntityKind.COMPANY), STATE: Party(STATE, EntityKind.STATE)}
        self.parties |= {code: Party(code, EntityKind.COMPANY) for code in self.companies}
        self.parties |= {code: Party(code, EntityKind.PERSON) for code in self.people}
        self.links: list[RelationLink] = []
        tied = self._tie(holders // 100)
        self._relate_the_rest(holders // 5, tied)
        self.rows = [self._row(code) for code in codes]
        self.not_free = sum(row.shares if row.holder in tied else row.encumbered for row in self.rows)

    def facts(self) -> Facts:
        count = IssuedCount(DAY, sum((row.shares for row in self.rows), Decimal(0)))
        register = RegisterData(DAY, "Generated", tuple(self.rows))
        return Facts("SHARE", "SHARE", ISSUER, DAY, count, register, self.parties, tuple(self.links))

    def _tie(self, count: int) -> set[str]:
        """Add a tree of companies under the state, another under the issuer, and the chief executive with a spouse."""
        chief, spouse = self.people[:2]
        self.links += [
            RelationLink(chief, RelationKind.CHIEF_EXECUTIVE, ISSUER),
            RelationLink(spouse, RelationKind.SPOUSE, chief),
        ]
        for top, companies in ((STATE, self.companies[:count]), (ISSUER, self.companies[count : 2 * count])):
            tree = [top]
            for company in companies:
                self.links.append(RelationLink(self.chance.choice(tree), RelationKind.CONTROLS, company))
                tree.append(company)
        return {chief, spouse, *self.companies[: 2 * count]}

    def _relate_the_rest(self, relations: int, tied: set[str]) -> None:
        """Add families and their companies, all too small to be large holders."""
        people = [code for code in self.people if code not in tied]
        companies = [code for code in self.companies if code not in tied]
        self.links += [RelationLink(self.chance.choice(people), RelationKind.CONTROLS, code) for code in companies]
        while len(self.links) < relations:
            one, other = self.chance.sample(people, 2)
            self.links.append(RelationLink(one, RelationKind.SPOUSE, other))

    def _row(self, code: str) -> RegisterRow:
        shares = self.chance.randint(1, 100_000)
        return RegisterRow(code, Decimal(shares), encumbered=Decimal(shares // 2 if self.chance.random() < 0.02 else 0))


def checked_facts(holders: int, rules: Rules) -> Facts:
    ownership = Ownership(holders)
    facts = ownership.facts()
    result = coefficient_from_facts(facts, rules)
    agree("Holders", len(result.holders), holders)
    agree("Shares that are not free", result.total - result.free, ownership.not_free)
    return facts


def default_rules() -> Rules:
    return MethodologyVersion.objects.in_force(DAY).get(methodology__code="petersburg").rules()


def run(holders: int) -> Iterator[Measurement]:
    rules = default_rules()
    work = f"A register of {holders:,} holders with {holders // 5:,} relations"
    usual, peak = checked_facts(holders, rules), peak_mb()
    both = (partial(coefficient_from_facts, facts, rules) for facts in (usual, checked_facts(10 * holders, rules)))
    small, large = medians(*both, runs=5)
    yield Measurement(work, f"{small:.2f} s", "", small, unit="s", at_most=2, peak_mb=peak)
    yield Measurement("Ten times that register", f"{large:.2f} s", f"itself, {small:.2f} s", large / small, at_most=11)
