"""The one way to download a figure's evidence. Its model has `evidence_file()`, and its door says who may see it."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request

from core.admin import Button, Page, Route, admin_url
from core.api.views import StaffViewSet
from core.evidence.formats import EvidenceFile
from core.presentation.spreadsheets import attachment


def download(file: EvidenceFile) -> HttpResponse:
    if not file.document:
        raise Http404
    return attachment(file.document.encode(), "json", file.name)


def evidence_button(figure: Any) -> Button:
    return Button(_("Evidence, JSON"), admin_url(figure, "evidence"), "data_object")


class EvidenceDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return download(self.object.evidence_file())


def evidence_route(page: type[EvidenceDownload] = EvidenceDownload) -> Route:
    return Route("<int:pk>/evidence/", page, "evidence")


class EvidenceRoutes(StaffViewSet):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True, filter_backends=[])
    def evidence(self, request: Request, pk: str) -> HttpResponse:
        """The input, options and result, byte for byte as they were frozen. `fairfloat verify` recalculates it."""
        return download(self.get_object().evidence_file())
