from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin.pages import Page
from core.admin.uploads import upload_button
from core.importers.exporting import downloads
from core.importers.loading import uploads
from core.web.links import Button


class TablesPage(Page):
    template_name = "core/loads/tables.html"
    title = _("Tables and templates")

    def get_buttons(self) -> list[Button]:
        return [upload_button()] if uploads.may_upload(self.actor) else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        tables = sorted(downloads.tables_shown_to(self.actor), key=lambda table: str(table.title).casefold())
        barred = [table for table in tables if not table.allows(self.actor)] if uploads.may_upload(self.actor) else []
        return super().get_context_data(tables=tables, barred=barred, **kwargs)


class TableFile(Page):
    def check_permission(self) -> None:
        """Check nothing here: each table says who may have it, and which of its rows."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return downloads.table_file(kwargs["name"], kwargs["extension"], self.actor, empty="template" in request.GET)
