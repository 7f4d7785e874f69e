"""What apps add to the admin's home page, each in its `navigation.register`."""

from collections.abc import Collection
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.urls import reverse

from approvals.models.roles import Role
from core.engine.registry import Registry
from core.web.links import Button


@dataclass(frozen=True)
class Shortcut:
    """A button on the home page. `route` is the name of a URL, and a lower `order` comes first."""

    label: Any
    route: str
    icon: str
    order: int

    @property
    def button(self) -> Button:
        return Button(self.label, reverse(self.route), self.icon)


_shortcuts: Registry[tuple[Shortcut, Collection[Role]]] = Registry("shortcut")


def register_shortcut(shortcut: Shortcut, roles: Collection[Role]) -> None:
    """Show a button to roles whose work does not all come through the agenda."""
    _shortcuts.add(shortcut.route, (shortcut, roles))


def shortcuts_for(roles: Collection[str]) -> list[Button]:
    """Return the buttons for a person who has these roles."""
    own = (each for each, whose in _shortcuts.values() if any(role in roles for role in whose))
    return [each.button for each in sorted(own, key=attrgetter("order"))]
