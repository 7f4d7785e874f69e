"""Links to the admin's pages, and the buttons that carry them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from django.db.models import Model
from django.urls import reverse

from core.engine.registry import Registry
from core.models import User


@dataclass(frozen=True)
class Button:
    """A link at the top of a page. It never writes: a write is a `FormPage` that it leads to."""

    label: Any
    url: str
    icon: str = ""  # a name from Material Symbols
    style: Literal["plain", "primary", "danger"] = "plain"


# Higher apps add buttons to the history of a record, or of a whole model, each under its label.
HISTORY_BUTTONS: Registry[Callable[[Model | type[Model], User], Iterable[Button]]] = Registry(
    "source of a history's buttons"
)


def admin_url(target: Model | type[Model], page: str = "", **query: Any) -> str:
    """Return the address of a record, of a model's list, or of a named page: `admin_url(register, "submit")`."""
    prefix = f"admin:{target._meta.app_label}_{target._meta.model_name}"
    if isinstance(target, Model):
        return reverse(f"{prefix}_{page or 'change'}", args=[target.pk], query=query)
    return reverse(f"{prefix}_{page or 'changelist'}", query=query)
