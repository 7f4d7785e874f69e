"""The types of alert. An app registers its own in `workflows.register`, with `register_alert_type`.

It raises one with `services.raise_alert(Note.of(name, security=..., since=...), key=..., day=..., url=...)`.
"""

from dataclasses import dataclass
from typing import Any

from core.engine.registry import Registry


@dataclass(frozen=True)
class AlertType:
    """A type of alert.

    `sentence` is filled from the alert's note, in the reader's language. Only those with `permission` see it.
    """

    label: Any
    sentence: Any
    permission: str


ALERT_TYPES: Registry[AlertType] = Registry("type of alert")


def register_alert_type(name: str, label: Any, sentence: Any, permission: str) -> None:
    """Let alerts of this type be raised. The blanks of `sentence` are written as `%(security)s`."""
    ALERT_TYPES.add(name, AlertType(label, sentence, permission))
