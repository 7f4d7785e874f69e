from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Model, QuerySet

from approvals.models import Proposal
from core.history.diffs import FieldChange
from core.models import User


@dataclass(frozen=True)
class EntryText:
    """One row in words."""

    action: Any
    subject: str
    changes: Sequence[FieldChange] = ()
    reason: str = ""
    proposal: Proposal | None = None  # for a step of the workflow, what it was taken on


@dataclass(frozen=True)
class TrailSource:
    """Rows that each witness one act on a record of `model`. `when` and `who` are paths to their time and author."""

    model: type[Model]
    rows: QuerySet[Any]
    when: str
    who: str | None
    tell: Callable[[Sequence[Any]], Sequence[EntryText]]

    @property
    def kind(self) -> str:
        return self.model._meta.label_lower


@dataclass(frozen=True)
class TrailEntry:
    """A line of the trail. With no person, the system or a command did it."""

    at: datetime
    person: User | None
    kind: str
    kind_label: str
    record: str
    told: EntryText
