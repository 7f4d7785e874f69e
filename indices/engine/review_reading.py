"""Reads a review's document for a page, which shows a few of what may be tens of thousands of candidates.

Nothing is kept beside the document, so nothing can disagree with it. Canonical JSON has sorted keys and no spaces, and
escapes each quote within a string. So the marks sought here, which all have a quoted key, never match a user's text.
"""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

from core.engine import documents
from indices.engine.candidates import Candidate
from indices.engine.reviews import ReviewEvidence
from indices.engine.screening import CriterionCheck

_STRING = r'"([^"\\]*(?:\\.[^"\\]*)*)"'
_CANDIDATE = re.compile(rf'\{{"code":{_STRING},"coefficient":')
_ISSUER = re.compile(rf',"issuer":{_STRING},"last_priced":')
_CHECKS = re.compile(rf"{_STRING}:(\[[^\]]*\])")


class Candidates(Mapping[str, Candidate]):
    """A document's candidates by code, each parsed when it is asked for. `issuers` has their issuers' codes."""

    def __init__(self, document: str, start: int, end: int) -> None:
        self._document = document
        self._starts = {_unescaped(each[1]): each.start() for each in _CANDIDATE.finditer(document, start, end)}
        self.issuers = dict(zip(self._starts, map(_unescaped, _ISSUER.findall(document, start, end)), strict=True))

    def __getitem__(self, code: str) -> Candidate:
        data, _end = json.JSONDecoder().raw_decode(self._document, self._starts[code])
        return documents.from_data(data, Candidate)

    def __iter__(self) -> Iterator[str]:
        return iter(self._starts)

    def __len__(self) -> int:
        return len(self._starts)


def read_apart(document: str) -> tuple[ReviewEvidence, Candidates]:
    """Return a review's evidence, whose facts lack the candidates, and those candidates."""
    start, end = _between(document, '"candidates":[', '],"choices":{', 0)
    first, last = _between(document, '"checks":{', '},"problem":', document.index('"outcome":{"addable":[', end))
    evidence = documents.loads(document[:start] + document[end:first] + document[last:], ReviewEvidence)

    @cache  # candidates that fail the same tests have the same text
    def parsed(text: str) -> tuple[CriterionCheck, ...]:
        return tuple(documents.from_data(each, CriterionCheck) for each in json.loads(text))

    checks = {_unescaped(each[1]): parsed(each[2]) for each in _CHECKS.finditer(document, first, last)}
    return replace(evidence, outcome=replace(evidence.outcome, checks=checks)), Candidates(document, start, end)


def _between(document: str, opening: str, closing: str, after: int) -> tuple[int, int]:
    start = document.index(opening, after) + len(opening)
    return start, document.index(closing, start)


def _unescaped(text: str) -> str:
    return str(json.loads(f'"{text}"')) if "\\" in text else text
