"""The document that is approved: the facts, the methodology version, and the result that they give."""

from dataclasses import dataclass

from core.engine import documents
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.engine.facts import Facts
from freefloat.engine.result import Result
from freefloat.engine.rules import Rules

FORMAT = "fairfloat.freefloat/1"
PACKED_FORMAT = "fairfloat.freefloat/2"


@dataclass(frozen=True, slots=True)
class Evidence:
    """The facts, rules and result of one calculation, as they are frozen for approval."""

    format: str
    methodology: str
    version: int
    rules: Rules
    facts: Facts
    result: Result
    source_documents: tuple[str, ...] = documents.added(())  # their SHA-256, which submitting adds

    def __post_init__(self) -> None:
        if self.format == PACKED_FORMAT:  # its long chains would seem to be empty
            raise ValueError(f"Read {PACKED_FORMAT} with freefloat.engine.packing.from_document.")


def evidence_from_facts(facts: Facts, rules: Rules, methodology: str, version: int) -> Evidence:
    """Calculate a coefficient, and return it with all that it rests on."""
    return Evidence(FORMAT, methodology, version, rules, facts, coefficient_from_facts(facts, rules))
