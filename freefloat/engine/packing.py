"""Writes and reads a calculation's document.

Version 1 gives each holder's whole chain, so its size grows with the square of a chain's length. A calculation with a
long chain is written in version 2, which gives each step of such chains once.
"""

import json
from dataclasses import dataclass, replace

from core.engine import documents
from freefloat.engine.chains import LONGEST_TUPLE, Chain, LongChain, joined
from freefloat.engine.evidence import FORMAT, PACKED_FORMAT, Evidence
from freefloat.engine.facts import Facts, RelationLink
from freefloat.engine.result import Result
from freefloat.engine.rules import Rules


@dataclass(frozen=True, slots=True)
class Step:
    """A link of a chain, and the position of the next step. The last has none."""

    link: RelationLink
    onward: int | None


@dataclass(frozen=True, slots=True)
class PackedEvidence:
    """Evidence in which a holder with a long chain has an empty one, and a position in `steps` instead."""

    format: str
    methodology: str
    version: int
    rules: Rules
    facts: Facts
    result: Result
    steps: tuple[Step, ...]
    first_steps: dict[str, int]
    source_documents: tuple[str, ...] = documents.added(())


def to_document(evidence: Evidence) -> str:
    """Return the document to store."""
    return documents.dumps(packed(evidence) if evidence.result.has_long_chains else evidence)


def from_document(document: str) -> Evidence:
    """Read a document of either version."""
    stored = as_stored(document)
    return unpacked(stored) if isinstance(stored, PackedEvidence) else stored


def as_stored(document: str) -> Evidence | PackedEvidence:
    """Read a document in the shape of its own version."""
    data = json.loads(document)
    if data["format"] == PACKED_FORMAT:
        return documents.from_data(data, PackedEvidence)
    return documents.from_data(data, Evidence)


def packed(evidence: Evidence) -> PackedEvidence:
    table, holders = _StepTable(), evidence.result.holders
    first_steps = {each.code: table.add(each.chain) for each in holders if len(each.chain) > LONGEST_TUPLE}
    return PackedEvidence(
        PACKED_FORMAT,
        evidence.methodology,
        evidence.version,
        evidence.rules,
        evidence.facts,
        evidence.result.with_chains(dict.fromkeys(first_steps, ())),
        tuple(table.positions),
        first_steps,
        evidence.source_documents,
    )


def unpacked(stored: PackedEvidence) -> Evidence:
    chains: list[Chain] = []
    for step in stored.steps:  # each comes after the one that it leads on to
        chains.append(joined(step.link, () if step.onward is None else chains[step.onward]))
    result = stored.result.with_chains({code: chains[position] for code, position in stored.first_steps.items()})
    evidence = Evidence(FORMAT, stored.methodology, stored.version, stored.rules, stored.facts, result)
    return replace(evidence, source_documents=stored.source_documents)


class _StepTable:
    """Numbers each distinct step once. The numbers depend on the links alone, and not on what memory they share."""

    def __init__(self) -> None:
        self.positions: dict[Step, int] = {}
        self._walked: dict[int, int] = {}  # by the identity of a chain, so that a shared end is walked once

    def add(self, chain: Chain) -> int:
        """Add the steps of a chain that is not empty, and return the position of its first."""
        ahead = []
        while type(chain) is LongChain and id(chain) not in self._walked:
            ahead.append(chain)
            chain = chain.onward
        if (position := self._walked.get(id(chain))) is None:
            position = self._position(chain[-1], None)
            for link in reversed(chain[:-1]):
                position = self._position(link, position)
        for each in reversed(ahead):
            position = self._walked[id(each)] = self._position(each.link, position)
        return position

    def _position(self, link: RelationLink, onward: int | None) -> int:
        return self.positions.setdefault(Step(link, onward), len(self.positions))
