"""The API of extraordinary changes."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.api.serializers import ProposedSerializer
from core.api.audited import HistoryViewSet
from core.engine import documents
from indices.models import Change
from indices.models.changes import DETAILS
from indices.presentation.change_messages import measure_text
from indices.selectors.changes import current_preview
from indices.services import changes


class IndexChangeSerializer(ProposedSerializer):
    class Meta:
        model = Change
        fields = ["id", "proposal", "status", "happening", "date", *DETAILS, "reason"]


class ChangeViewSet(HistoryViewSet):
    """Corporate events and decisions between reviews. Enter one, read its preview, then submit its proposal."""

    queryset = Change.objects.select_related("proposal", "index", "security", "other")
    serializer_class = IndexChangeSerializer
    filterset_fields = {"happening": ["exact"], "security": ["exact"], "date": ["exact", "gte", "lte"]}
    write_permission = changes.PREPARE

    def create(self, request: Request) -> Response:
        return self.answer(changes.enter(self.actor, **self.given(IndexChangeSerializer)), status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: str) -> Response:
        change = self.get_object()
        return self.answer(changes.amend(change, self.actor, **self.given(IndexChangeSerializer, partial=True)))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True, filter_backends=[])
    def preview(self, request: Request, pk: str) -> Response:
        """The treatment, and its bases and effect for each index: as submitted or, for a draft, on today's facts."""
        change = self.get_object()
        preview = change.submitted_preview() or current_preview(change)
        document: dict[str, Any] = documents.to_data(preview)
        return Response(document | {"treatment": [measure_text(each) for each in preview.measures]})
