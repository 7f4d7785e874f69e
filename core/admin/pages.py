"""Full pages inside the admin. A ModelAdmin lists them in its `routes`."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import cached_property
from typing import Any, TypeVar, cast

from django import forms
from django.contrib import admin, messages
from django.core import paginator
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView, TemplateView

from core.admin.confirmations import confirm_warnings
from core.admin.held_writes import to_held_write
from core.admin.refusals import refusals_as_form_errors
from core.admin.typed_fields import accept_file_spellings
from core.db.reading import one_reading
from core.models import User
from core.security.permissions import permission_to, require
from core.web.forms import Form
from core.web.guards import guarded, held_writes
from core.web.links import Button, admin_url

M = TypeVar("M", bound=Model)


class Page(TemplateView):
    """A page that only reads. Its template extends "core/page.html" and fills the block `body`.

    If the route has `<int:pk>`, that record is `self.object` here and `object` in the template. A page routed as
    "<int:pk>/change/" under the name "change" takes the place of the record's form.
    """

    model_admin: Any = None  # set by the route; a page about no one model has none, and checks permission itself
    title: Any = ""
    permission = ""  # such as "core.add_user"; by default, to view the model

    @property
    def actor(self) -> User:
        return cast(User, self.request.user)

    @cached_property
    def object(self) -> Any:
        if "pk" not in self.kwargs:
            return None
        return get_object_or_404(self.model_admin.get_queryset(self.request), pk=self.kwargs["pk"])

    def check_permission(self) -> None:
        view = permission_to("view", self.model_admin.model)
        require(self.actor, self.permission or view)
        if "pk" in self.kwargs:  # whatever else a record's page does, it shows the record
            require(self.actor, view)

    def get_title(self) -> Any:
        return self.title or str(self.object)

    def get_buttons(self) -> Sequence[Button]:
        return []

    def paginate(self, rows: Any, per_page: int = 100, key: str = "page") -> "paginator.Page[Any]":
        """Return the page of rows that the address asks for. Show its links with `{% pagination page %}`."""
        return paginator.Paginator(rows, per_page).get_page(self.request.GET.get(key))

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with one_reading() if request.method == "GET" else nullcontext():
            self.check_permission()
            response = super().dispatch(request, *args, **kwargs)
            # A template's tags calculate too.
            return response.render() if isinstance(response, TemplateResponse) else response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {
            **admin.site.each_context(self.request),
            "opts": self.model_admin and self.model_admin.opts,  # the breadcrumbs are made of these two
            "object": self.object,
            "title": self.get_title(),
            "buttons": self.get_buttons(),
            "held_writes": held_writes(self.object, self.actor),
            **super().get_context_data(**kwargs),
        }


class FormPage(Page, FormView):  # type: ignore[type-arg,unused-ignore]
    """A page that shows a form, or with no `form_class` a confirmation, and calls a service on POST:

        class SubmitPage(FormPage):
            title = submit_label = _("Submit")
            permission = "core.change_user"
            form_class = CommentForm

            def perform(self, form):
                services.submit(self.actor, self.object, form.cleaned_data["comment"])

    `Refused` shows on the form, which keeps what was typed, and `NotAllowed` is a 403. To show more than the
    fields, extend "core/form_page.html" and fill `before_form`, `fields` or `after_form`.
    """

    template_name = "core/form_page.html"
    form_class: type[forms.BaseForm] = Form
    intro: Any = ""
    submit_label: Any = _("Save")
    submit_style = "primary"  # or "danger"
    success_message: Any = ""

    def perform(self, form: Any) -> str | None:
        """Do the write. Return where to go next, or nothing to go back."""
        raise NotImplementedError

    def confirmed(self, record: M) -> M:
        """Return a record that `perform` has saved, or undo the write until its warnings are confirmed."""
        confirm_warnings(self.request, [record])
        return record

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        accept_file_spellings(form)
        return form

    def get_back_url(self) -> str:
        return admin_url(self.object or self.model_admin.model)

    def form_valid(self, form: Any) -> HttpResponse:
        with (
            refusals_as_form_errors(lambda why: form.add_error(None, why)),
            guarded(self.model_admin.model, self.actor) as outcome,
        ):
            next_url = self.perform(form)
        if form.errors:
            return self.form_invalid(form)
        if outcome.held:
            return to_held_write(self.request, outcome.held)
        if self.success_message:
            messages.success(self.request, self.success_message)
        return redirect(next_url or self.get_back_url())
