"""The page and the button that download a figure's evidence."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from core.admin.base import Route
from core.admin.pages import Page
from core.evidence.downloads import download
from core.web.links import Button, admin_url


def evidence_button(figure: Any) -> Button:
    return Button(_("Evidence, JSON"), admin_url(figure, "evidence"), "data_object")


class EvidenceDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return download(self.object.evidence_file())


def evidence_route(page: type[EvidenceDownload] = EvidenceDownload) -> Route:
    return Route("<int:pk>/evidence/", page, "evidence")
