"""The formats of evidence, by the name in a document's `format`. An app registers its own in `verification`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from core.engine import documents
from core.engine.registry import Registry

RECORDED = "fairfloat.recorded/1"


@dataclass(frozen=True)
class EvidenceFormat:
    """A format of evidence.

    `recalculate` gives the document again from its input alone. Without it, `shape` is only read.
    """

    name: str
    label: Any
    shape: type[Any]
    recalculate: Callable[[Any], Any] | None = None


@dataclass(frozen=True, slots=True)
class Recorded:
    """A figure that was given to Fairfloat, and not worked out by it."""

    figure: str
    subject: str
    date: date
    stated: Mapping[str, Any]
    format: str = RECORDED


class EvidenceFile(NamedTuple):
    name: str
    document: str


FORMATS: Registry[EvidenceFormat] = Registry("format of evidence")


def register_format(name: str, label: Any, shape: type[Any], recalculate: Callable[[Any], Any] | None = None) -> None:
    FORMATS.add(name, EvidenceFormat(name, label, shape, recalculate))


def recorded(figure: str, subject: str, day: date, **stated: Any) -> str:
    return documents.dumps(Recorded(figure, subject, day, documents.to_data(stated)))


def register() -> None:
    """Register the format of a figure that was approved elsewhere."""
    register_format(RECORDED, _("Recorded as approved elsewhere"), Recorded)
