"""What there can be alerts about. An app declares its topics in a module that its `kinds` imports:

topic("stale_price", _("Stale price"), _("%(security)s has had no price since %(since)s."), "indices.view_value")

and raises one with `services.raise_alert(Note.of("stale_price", security=..., since=...), key=..., day=..., url=...)`.
"""

from dataclasses import dataclass
from typing import Any

from core.engine.registry import Registry


@dataclass(frozen=True)
class AlertType:
    """`sentence` is filled from the alert's note, in the reader's language. Only those with `permission` see it."""

    label: Any
    sentence: Any
    permission: str


ALERT_TYPES: Registry[AlertType] = Registry("type of alert")


def register_alert_type(name: str, label: Any, sentence: Any, permission: str) -> None:
    ALERT_TYPES.add(name, AlertType(label, sentence, permission))
