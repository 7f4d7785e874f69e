from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from audit.admin.forms import SearchForm
from audit.models import Trail
from audit.presentation.workbook import workbook
from audit.selectors.trail.search import TrailResults
from core.admin import Button, Page, admin_url
from core.validation.errors import Refused


class TrailPage(Page):
    template_name = "audit/trail.html"
    title = _("Audit trail")

    @cached_property
    def form(self) -> SearchForm:
        return SearchForm(self.request.GET)

    def get_buttons(self) -> Sequence[Button]:
        return [
            Button(_("Integrity of the records"), reverse("chain"), "verified"),
            Button(_("Download Excel"), f"{admin_url(Trail, 'workbook')}?{self.request.GET.urlencode()}", "download"),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.form.is_valid():
            search = self.form.search()
            kwargs["page"] = self.paginate(TrailResults(search), 50)
            if search.record:
                model, key = search.record
                kwargs["record"] = model._base_manager.filter(pk=key).first() or _("Record deleted")
        return super().get_context_data(form=self.form, **kwargs)


class WorkbookPage(TrailPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.form.is_valid():
            try:
                return workbook(TrailResults(self.form.search()))
            except Refused as refusal:
                self.form.add_error(None, str(refusal))
        return super().get(request, *args, **kwargs)
