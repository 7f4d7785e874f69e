"""The admin of hand-kept records, where every change has an author and a reason."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from django.contrib.admin.utils import NestedObjects
from django.db.models import PROTECT, Model, QuerySet
from django.forms.models import _get_foreign_key
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold import admin as unfold
from unfold.forms import PaginationInlineFormSet

from core.admin.base import FieldsMixin, ModelAdmin, Route
from core.admin.confirmations import confirm_warnings
from core.admin.pages import FormPage, Page
from core.admin.typed_fields import accept_file_spellings
from core.presentation.formatting import NOTHING
from core.security.permissions import permission_to
from core.validation.errors import NotAllowed
from core.web.forms import AutocompleteSelect, ReasonForm, VersionSeenField, reason_field
from core.web.links import HISTORY_BUTTONS, Button, admin_url

MOST_NAMED = 50


class HistoryPage(Page):
    """The changes of one record and its inlines or, with no record, of the whole list, deleted records included."""

    template_name = "core/history.html"
    title = _("History of changes")

    def get_buttons(self) -> Sequence[Button]:
        target = self.object or self.model_admin.model
        return [button for buttons_of in HISTORY_BUTTONS.values() for button in buttons_of(target, self.actor)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        model = self.model_admin.model
        history = self.model_admin.get_history(self.request).select_related("history_user")
        if self.object is None:
            page = self.paginate(history)
        else:
            versions = list(history.filter(id=self.object.pk))
            if isinstance(self.model_admin, AuditedAdmin):
                versions += self.model_admin.own_rows_history(self.request, self.object)
            for inline in self.model_admin.get_inline_instances(self.request, self.object):
                if isinstance(inline, AuditedInline):
                    parent = _get_foreign_key(model, inline.model, inline.fk_name).attname
                    versions += inline.model.history.filter(**{parent: self.object.pk}).select_related("history_user")
            page = self.paginate(sorted(versions, key=lambda version: version.history_date, reverse=True))
        return super().get_context_data(page=page, entries=self.model_admin.history_entries(list(page)), **kwargs)


def _first_of(records: Iterable[Model]) -> Iterator[Model]:
    """Yield the first records, read again with what their names are made of, in one query for each model."""
    first = sorted(records, key=lambda record: (record._meta.label, record.pk))[:MOST_NAMED]
    for model, same in groupby(first, lambda record: record._meta.model):
        yield from model._base_manager.filter(pk__in=[each.pk for each in same]).select_related().order_by("pk")


class _Dependents(NestedObjects):
    """Collects what a deletion takes along, but only the first few of each kind of record that forbids it."""

    def related_objects(self, related_model: Any, related_fields: Any, objs: Any) -> QuerySet[Any]:
        rows: QuerySet[Any] = super().related_objects(related_model, related_fields, objs)
        forbids = all(field.remote_field.on_delete is PROTECT for field in related_fields)
        return rows.select_related(None).order_by("pk")[: MOST_NAMED + 1] if forbids else rows


class DeletePage(FormPage):
    template_name = "core/delete.html"
    form_class = ReasonForm
    submit_label = _("Delete")
    submit_style = "danger"
    success_message = _("The record is deleted. Its history is kept.")

    def check_permission(self) -> None:
        super().check_permission()
        if not self.model_admin.has_delete_permission(self.request, self.object):
            raise NotAllowed(_("You may not delete this record."))

    def get_title(self) -> str:
        return _("Delete “%(record)s”?") % {"record": self.object}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        collector: Any = _Dependents(using=self.object._state.db)
        collector.collect([self.object])
        along = {capfirst(model._meta.verbose_name_plural): len(rows) for model, rows in collector.model_objs.items()}
        along.pop(capfirst(self.object._meta.verbose_name_plural), None)
        protected = [(each._meta.verbose_name, *self._name_and_link(each)) for each in _first_of(collector.protected)]
        more = len(collector.protected) > len(protected)
        return super().get_context_data(protected=protected, more=more, along=along, **kwargs)

    def _name_and_link(self, record: Model) -> tuple[str, str]:
        site, model = self.model_admin.admin_site, type(record)
        if not self.actor.has_perm(permission_to("view", model)):
            return NOTHING, ""
        return str(record), admin_url(record) if site.is_registered(model) else ""

    def perform(self, form: ReasonForm) -> str:
        self.object.attribute(self.actor, form.cleaned_data["change_reason"])
        self.model_admin.delete_model(self.request, self.object)
        return admin_url(self.model_admin.model)


class AuditedAdmin(ModelAdmin):
    """The admin of a `core.models.Audited` model. A change or deletion asks for its reason, and the history shows it.

    There is no revert and no bulk deletion. To write through a service, override `save_model` or `delete_model`;
    the reason is `form.cleaned_data["change_reason"]`, and a `Refused` shows on the form.
    """

    warn_unsaved_form = True

    def get_routes(self) -> Sequence[Route]:
        return [
            *super().get_routes(),
            Route("changes/", HistoryPage, "changes"),
            Route("<int:pk>/history/", HistoryPage, "history"),
            Route("<int:pk>/delete/", DeletePage, "delete"),
        ]

    def own_rows_history(self, request: Any, record: Any) -> Iterable[Any]:
        """Return the versions of the rows that belong to a record and are no inline of it, for its history."""
        return ()

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Django's own route also takes keys such as "+1", and would delete without a reason.
        raise Http404

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        return [Button(HistoryPage.title, admin_url(self.model, "changes"), "history")]

    def get_form(self, request: HttpRequest, obj: Model | None = None, **options: Any) -> Any:
        form_class: Any = super().get_form(request, obj, **options)
        if obj and not self.has_change_permission(request, obj):
            return form_class

        class FormWithReason(form_class):
            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, **kwargs)
                self.fields["change_reason"] = reason_field(required=obj is not None)
                self.fields["version_seen"] = VersionSeenField(obj)
                self.saved_records: list[Model] = []
                accept_file_spellings(self)

        return FormWithReason

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        if not change or set(form.changed_data) - {"change_reason", "version_seen"}:
            obj.save_by(request.user, form.cleaned_data["change_reason"])
            form.saved_records.append(obj)

    def save_formset(self, request: Any, form: Any, formset: Any, change: bool) -> None:
        for row in formset.forms:
            row.instance.attribute(request.user, form.cleaned_data["change_reason"])
        form.saved_records += formset.save()

    def save_related(self, request: Any, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        confirm_warnings(request, form.saved_records)


class AuditedFormSet(PaginationInlineFormSet):
    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        accept_file_spellings(form)
        for name, field in form.fields.items():
            widget = getattr(field.widget, "widget", None)
            if isinstance(widget, AutocompleteSelect) and form.instance.pk:
                widget.loaded = getattr(form.instance, name)


class AuditedInline(FieldsMixin, unfold.TabularInline):
    """Audited rows inside an `AuditedAdmin`. They share its reason, and show in its history."""

    extra = 0
    hide_title = True
    formset = AuditedFormSet

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        related = [field.name for field in self.opts.fields if field.is_relation]
        return super().get_queryset(request).select_related(*related)
