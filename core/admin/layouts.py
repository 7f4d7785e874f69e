"""The saved layouts: what each says, its history, renaming and deleting. One is made and changed with a file."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.admin.audited import AuditedAdmin, HistoryPage
from core.admin.base import Route
from core.admin.pages import FormPage, Page
from core.importers.layouts import saved
from core.importers.layouts.descriptions import meanings_of, summary_of, values_of
from core.importers.layouts.layout import Layout
from core.models import SavedLayout
from core.web.forms import ReasonForm
from core.web.links import Button, admin_url


def described(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the `choices` of "core/layouts/choices.html", from a layout's data."""
    layout = Layout(**data)
    table = saved.table_of(layout.table)
    return {
        "layout": layout,
        "summary": summary_of(layout, table),
        "meanings": meanings_of(layout, table),
        "filled": values_of(layout, table).items(),
    }


class SavedLayoutPage(Page):
    template_name = "core/layouts/layout.html"

    def get_buttons(self) -> list[Button]:
        history = Button(HistoryPage.title, admin_url(self.object, "history"), "history")
        if not saved.may_change(self.actor, self.object):
            return [history]
        rename = Button(_("Rename"), admin_url(self.object, "rename"), "edit")
        return [history, rename, Button(_("Delete"), admin_url(self.object, "delete"), "delete")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        choices = described(saved.layout_of(self.object).as_data())
        return super().get_context_data(table=self.model_admin.table_title(self.object), choices=choices, **kwargs)


class RenameForm(ReasonForm):
    name = forms.CharField(label=_("Layout's name"), max_length=SavedLayout.MAX_NAME)
    field_order = ["name"]


class RenamePage(FormPage):
    title = submit_label = _("Rename")
    permission = saved.SAVE
    form_class = RenameForm

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.object.name}

    def perform(self, form: RenameForm) -> None:
        record = SavedLayout.objects.select_for_update().get(pk=self.object.pk)
        record.name = form.cleaned_data["name"]
        saved.store(record, self.actor, form.cleaned_data["change_reason"])


@admin.register(SavedLayout)
class SavedLayoutAdmin(AuditedAdmin):
    routes = [Route("<int:pk>/change/", SavedLayoutPage, "change"), Route("<int:pk>/rename/", RenamePage, "rename")]
    list_display = ["name", "table_title", "version", "owner"]
    list_select_related = ["owner"]
    search_fields = ["name"]
    empty_hint = _("Upload a file with unfamiliar headings, and say how it is read. Your choices are saved here.")

    def get_queryset(self, request: Any) -> QuerySet[SavedLayout]:
        return super().get_queryset(request).filter(saved.seen_by(request.user))

    def get_history(self, request: Any) -> QuerySet[Any]:
        return super().get_history(request).filter(saved.seen_by(request.user))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: Any, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and (obj is None or saved.may_change(request.user, obj))

    @admin.display(description=_("table"), ordering="table")
    def table_title(self, record: SavedLayout) -> str:
        return str(capfirst(saved.table_of(record.table).title))
