"""Reads a document of any format and recalculates it. Nothing here touches the database."""

import json
from dataclasses import dataclass
from typing import Any

import cattrs
from django.utils.translation import gettext as _

from core.engine import documents
from core.engine.notes import CannotCalculate
from core.evidence.differences import ABSENT, differences, shown
from core.evidence.formats import FORMATS, EvidenceFormat
from core.validation.errors import Refused


@dataclass(frozen=True)
class VerificationResult:
    format: EvidenceFormat
    evidence: Any
    problems: list[str]


def check(text: str) -> VerificationResult:
    """Read a document and recalculate it. Raise `Refused` for what is not evidence that this release can read."""
    data = _parsed(text)
    known = _format_of(data)
    evidence, stated = _read(data, known)
    if known.recalculate is None:
        return VerificationResult(known, evidence, [])
    try:
        found = documents.to_data(known.recalculate(evidence))
    except Exception as error:  # an altered input may break an engine in any way
        cause = error.note.code if isinstance(error, CannotCalculate) else type(error).__name__
        return VerificationResult(known, evidence, [_("Its input gives no result (%(cause)s).") % {"cause": cause}])
    problems = [
        _("%(path)s: stated %(stated)s, recalculated %(found)s")
        % {"path": each.path, "stated": shown(each.stated), "found": shown(each.found)}
        for each in (differences(stated, found) if stated != found else ())
    ]
    return VerificationResult(known, evidence, problems)


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise Refused(_("This is not JSON, or it is damaged: %(error)s") % {"error": error}) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated key, with which a person would read one figure while another is checked."""
    if len(data := dict(pairs)) < len(pairs):
        raise Refused(_("The document is damaged: a key is repeated."))
    return data


def _format_of(data: Any) -> EvidenceFormat:
    name = data.get("format") if isinstance(data, dict) else None
    if not isinstance(name, str):
        raise Refused(_("This is not evidence: it names no format."))
    if name in FORMATS:
        return FORMATS[name]
    if name.partition("/")[0] in {known.partition("/")[0] for known in FORMATS}:
        raise Refused(_("This release does not read %(format)s. Use a newer Fairfloat.") % {"format": shown(name)})
    raise Refused(_("The format %(format)s is unknown.") % {"format": shown(name)})


def _read(data: dict[str, Any], known: EvidenceFormat) -> tuple[Any, Any]:
    """Return the evidence, and the same as plain data. A field that was added since, with a default, may be absent."""
    damaged = _("The document is damaged at %(path)s.")
    try:
        evidence = documents.from_data(data, known.shape)
        stated = documents.to_data(evidence)
    except Exception as error:
        path = cattrs.transform_error(error)[0].rpartition(" @ ")[2]
        raise Refused(damaged % {"path": path}) from error
    for each in differences(data, stated):
        if each.stated is not ABSENT:  # it would be ignored, or read as something else
            raise Refused(damaged % {"path": each.path})
    return evidence, stated
