"""What apps add to the admin's home page, each in its `navigation.register`."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.urls import reverse

from approvals.models.roles import Role
from core.engine.registry import Registry
from core.models import User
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
_first_steps: Registry[tuple[Shortcut, str]] = Registry("first step")
_introductions: Registry[Sequence[Any]] = Registry("introduction")


def register_shortcut(shortcut: Shortcut, roles: Collection[Role]) -> None:
    """Show a button to roles whose work does not all come through the agenda."""
    _shortcuts.add(shortcut.route, (shortcut, roles))


def register_first_step(shortcut: Shortcut, permission: str) -> None:
    """Show a button to those with a permission, until the installation has its first proposal."""
    _first_steps.add(shortcut.route, (shortcut, permission))


def register_introduction(permission: str, sentences: Sequence[Any]) -> None:
    """Describe the work to those with a permission in these words, in place of the general ones."""
    _introductions.add(permission, sentences)


def shortcuts_for(roles: Collection[str]) -> list[Button]:
    """Return the buttons for a person who has these roles."""
    return _buttons([each for each, whose in _shortcuts.values() if any(role in roles for role in whose)])


def first_steps_for(user: User) -> list[Button]:
    """Return the buttons with which a person can begin in a new installation."""
    return _buttons([each for each, permission in _first_steps.values() if user.has_perm(permission)])


def introduction_for(user: User) -> Sequence[Any]:
    """Return the sentences that describe a person's work, or none if the general ones apply."""
    return next((sentences for permission, sentences in _introductions.items() if user.has_perm(permission)), ())


def _buttons(shortcuts: list[Shortcut]) -> list[Button]:
    return [each.button for each in sorted(shortcuts, key=attrgetter("order"))]
