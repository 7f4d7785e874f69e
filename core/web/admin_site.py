"""The admin site.

People find its pages through the menu, which follows their jobs, and never through lists of tables.
"""

from typing import Any

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from unfold.sites import UnfoldAdminSite

from core.web.loading import load_pages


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

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:index")
