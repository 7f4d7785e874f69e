"""A review's document read apart, against the same document parsed whole."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from core.engine import documents
from core.engine.notes import Note
from indices.engine.candidates import Choice
from indices.engine.review_reading import read_apart
from indices.engine.reviews import OldBase, ReviewEvidence, review_evidence
from tests.indices.engine.markets import rules
from tests.indices.engine.test_selection import JUNE, PASSING, facts

# The document's own keys and marks, as codes and reasons.
TEXTS = [
    *("candidates", "choices", "outcome", "checks", "problem", "code", "coefficient", "issuer", "Заём", "]", "\\", '"'),
    *(
        '"candidates":[',
        '],"choices":{',
        '"checks":{',
        '},"problem":',
        '"outcome":{"addable":[',
        "a{",
        "],",
        "},",
        "\n",
    ),
    *('{"code":"A","coefficient":', ',"issuer":"A","last_priced":'),
]


def any_review(random):
    codes = random.sample(TEXTS, random.choice([0, 1, 8, len(TEXTS)]))
    flaws = [{}, {}, {"prices": 0}, {"in_default": True}, {"prices": 0, "gap": Note.of("no_count", security="]")}]
    odd = [replace(PASSING, code=code, issuer=random.choice(TEXTS), **random.choice(flaws)) for code in codes]
    choices = {code: Choice(random.random() < 0.5, random.choice(TEXTS)) for code in random.sample(TEXTS, 5)}
    old = OldBase(JUNE.cutoff, tuple(TEXTS), dict.fromkeys(TEXTS, Decimal(1)))
    given = facts(*odd, passing=random.choice([0, 12]), choices=choices)
    return review_evidence(given, rules("BPSI"), old, random.choice(TEXTS))


def test_the_parts_are_what_the_whole_document_says_whatever_its_texts():
    random = Random(1)
    for _ in range(60):
        document = documents.dumps(any_review(random))
        whole = documents.loads(document, ReviewEvidence)

        evidence, candidates = read_apart(document)

        assert replace(evidence, facts=replace(evidence.facts, candidates=tuple(candidates.values()))) == whole
        assert candidates.issuers == {each.code: each.issuer for each in whole.facts.candidates}
