from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.admin.forms import MomentForm
from audit.presentation.public_site import PUBLIC_TABLES
from core.admin import Page
from core.public.as_of import seen_at


class PublicSitePage(Page):
    template_name = "audit/published.html"
    title = _("What the public saw")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        opening = {"at": f"{timezone.localtime():%Y-%m-%dT%H:%M:%S}", "part": next(iter(PUBLIC_TABLES))}
        form = MomentForm(opening | self.request.GET.dict())
        if form.is_valid():
            kwargs |= self._table(**form.cleaned_data)
        return super().get_context_data(form=form, zone=timezone.get_current_timezone_name(), **kwargs)

    def _table(self, at: Any, part: str, index: Any, search: str) -> dict[str, Any]:
        chosen = PUBLIC_TABLES[part]
        with seen_at(at):
            page = self.paginate(chosen.find(index.code if index else "", search))
            rows = [[(column.cell(row), column.is_number) for column in chosen.columns] for row in page]
        return {"at": at, "part": chosen, "page": page, "rows": rows}
