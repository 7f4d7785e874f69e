"""The list of daily figures that were replaced."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.utils.html import format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.admin import ReadOnlyAdmin, admin_url, link
from core.presentation.formatting import NOTHING
from market.models import ReplacedValue
from market.presentation.replaced_values import NAMING, changes_of


def replaced_urls(rows: Sequence[Any]) -> dict[Any, str]:
    """Return the address of the earlier values of each row, among these of one series, that has any."""
    if not rows:
        return {}
    series = rows[0]._meta.model_name
    keys = [name for name in ("date", "security_id", *NAMING) if hasattr(rows[0], name)]
    lookups = {key: f"before__{key}" if key in NAMING else key for key in keys}
    near = {f"{key}__in": {getattr(row, key) for row in rows} for key in keys if key not in NAMING}
    replaced = set(ReplacedValue.objects.filter(series=series, **near).values_list(*lookups.values()))
    return {
        row: admin_url(ReplacedValue, series=series, **{lookups[key]: getattr(row, key) for key in keys})
        for row in rows
        if tuple(getattr(row, key) for key in keys) in replaced
    }


@admin.register(ReplacedValue)
class ReplacedValueAdmin(ReadOnlyAdmin):
    list_display = fields = ["replaced_at", "series", "subject", "date", "difference", "origin", "replacement"]
    list_display_links = None
    list_filter = ["series"]
    list_select_related = ["security", "load", "replaced_by"]
    search_fields = ["=security__code", "=before__code", "=before__currency"]
    show_full_result_count = False
    ordering = ["-replaced_at"]
    empty_hint = _("When a file changes a figure that was loaded before, the old one is kept here.")

    @admin.display(description=_("code"))
    def subject(self, row: ReplacedValue) -> str:
        names = [row.security and row.security.code, *map(row.before.get, NAMING)]
        return " · ".join(filter(None, names)) or NOTHING

    @admin.display(description=_("before and after"))
    def difference(self, row: ReplacedValue) -> str:
        lines = [(capfirst(change.label), change.before, change.after) for change in changes_of(row)]
        return format_html_join("", "<div>{}: {} → {}</div>", lines)

    @admin.display(description=_("load"))
    def origin(self, row: ReplacedValue) -> str:
        return link(row.load)

    @admin.display(description=_("replaced by"))
    def replacement(self, row: ReplacedValue) -> str:
        return link(row.replaced_by)
