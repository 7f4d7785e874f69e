"""The admin site.

People find its pages through the menu, which follows their jobs, and never through lists of tables.
"""

from typing import Any, cast

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import pgettext
from unfold.sites import UnfoldAdminSite

from core.models import User
from core.web.loading import load_pages
from core.web.search import find


class BackOffice(UnfoldAdminSite):
    def check(self, app_configs: Any) -> Any:
        load_pages()
        return super().check(app_configs)

    def get_model_admin(self, model: Any) -> Any:
        load_pages()
        return super().get_model_admin(model)

    def get_urls(self) -> list[Any]:
        """Return the routes in the order of the apps, whichever of their pages happened to be imported first."""
        load_pages()
        order = [app.label for app in apps.get_app_configs()]
        by_app = sorted(self._registry.items(), key=lambda each: order.index(each[0]._meta.app_label))
        self._registry: dict[Any, Any] = dict(by_app)
        urls: list[Any] = super().get_urls()
        return urls

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Return no list of apps, for which Django would ask about every model's permissions on every page."""
        return []

    def search(self, request: HttpRequest, extra_context: Any = None) -> TemplateResponse:
        """Show the records that match, in place of Unfold's search among the names of tables."""
        text = request.GET.get("s", "").strip()
        context = {"title": pgettext("page", "Search"), "text": text, "results": find(text, cast(User, request.user))}
        return TemplateResponse(request, "core/search.html", self.each_context(request) | context)

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:index")
