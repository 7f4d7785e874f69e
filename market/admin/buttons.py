"""Buttons that the market's pages share, and those that other apps add."""

from collections.abc import Callable, Iterable

from core.admin import Button
from core.admin.uploads import upload_button
from core.engine.registry import Registry
from core.importers.loading import uploads
from core.models import User
from market.models import Security

# The apps above add their own buttons to a security's page, each under its label.
SECURITY_BUTTONS: Registry[Callable[[Security, User], Iterable[Button]]] = Registry("source of a security's buttons")


def upload_buttons(actor: User) -> list[Button]:
    return [upload_button()] if uploads.may_upload(actor) else []
