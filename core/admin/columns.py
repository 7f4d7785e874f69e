"""Cells for the admin's lists."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.db.models import Model
from django.utils.html import format_html

from core.presentation.formatting import NOTHING, number
from core.templatetags.ui import badge
from core.web.links import admin_url

__all__ = ["badge", "figure_column", "link", "number_column"]


def link(record: Model | None, text: Any = None) -> str:
    if record is None:
        return NOTHING
    return format_html('<a class="ff-link" href="{}">{}</a>', admin_url(record), text or record)


def number_column(field: str, label: Any, show: Callable[[Any], str] = number) -> Callable[[Model], str]:
    """Return a sortable, right-aligned column for `list_display`: `number_column("issued", _("issued"))`."""
    return figure_column(field, label, lambda record: show(getattr(record, field)), ordering=field)


def figure_column(
    name: str, label: Any, show: Callable[[Any], str], ordering: str | None = None
) -> Callable[[Model], str]:
    """Return a right-aligned column whose text `show` makes of the whole record."""

    @admin.display(description=label, ordering=ordering)
    def column(record: Model) -> str:
        return format_html('<span class="ff-number">{}</span>', show(record))

    column.__name__ = f"{name} ff-number-column"  # the admin makes the heading's CSS classes of this name
    return column
