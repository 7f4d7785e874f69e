"""The endpoint that downloads a figure's evidence."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request

from core.api.views import StaffViewSet
from core.evidence.downloads import download


class EvidenceRoutes(StaffViewSet):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True, filter_backends=[])
    def evidence(self, request: Request, pk: str) -> HttpResponse:
        """The input, options and result, byte for byte as they were frozen. `fairfloat verify` recalculates it."""
        return download(self.get_object().evidence_file())
