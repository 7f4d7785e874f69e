"""The routes of an operation's documents."""

from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.parsers import ExactJSONParser
from core.api.serializers import ChangeReasonSerializer, Serializer
from core.api.views import StaffViewSet, command
from core.importers.files.file_store import WAITING
from core.importers.loading import uploads
from valuation.models import SourceDocument
from valuation.presentation.source_documents import document_file
from valuation.selectors.source_documents import Document, Origin, documents_of, may_download
from valuation.services import source_documents

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class SourceDocumentSerializer(Serializer):
    origin = serializers.ChoiceField([each.value for each in Origin])
    title = serializers.CharField()
    load = serializers.IntegerField(source="load.pk", allow_null=True, help_text="Its file, for `document`.")
    sha256 = serializers.CharField(source="load.sha256", allow_null=True)
    attachment = serializers.SerializerMethodField(help_text="Its id, for `detach`, if a person named it.")
    may_download = serializers.SerializerMethodField()

    def get_attachment(self, document: Document) -> int | None:
        return document.record.pk if isinstance(document.record, SourceDocument) else None

    def get_may_download(self, document: Document) -> bool:
        return may_download(document, self.context["actor"])


class AttachmentSerializer(Serializer):
    title = serializers.CharField(max_length=255, required=False, allow_blank=True)
    file = serializers.FileField(required=False)


class DetachmentSerializer(ChangeReasonSerializer):
    attachment = serializers.IntegerField()


class WantedFileSerializer(Serializer):
    load = serializers.IntegerField(required=False, help_text="By default, the first document that has a file.")


class SourceDocumentRoutes(StaffViewSet):
    @extend_schema(responses=SourceDocumentSerializer(many=True))
    @action(detail=True, filter_backends=[], pagination_class=None)
    def documents(self, request: Request, pk: str) -> Response:
        """List the files that brought the operation, its bank payments, and what people attached."""
        return self._documents()

    @extend_schema(parameters=[WantedFileSerializer], responses=FILE)
    @action(detail=True, filter_backends=[])
    def document(self, request: Request, pk: str) -> FileResponse:
        """Download the file of one of its documents."""
        operation, wanted = self.get_object(), WantedFileSerializer(data=request.query_params)
        wanted.is_valid(raise_exception=True)
        return document_file(operation, wanted.validated_data.get("load"), self.actor)

    @command(
        AttachmentSerializer,
        {201: SourceDocumentSerializer(many=True)},
        parser_classes=[MultiPartParser, ExactJSONParser],
    )
    def attach(self, request: Request, pk: str) -> Response:
        """Name a document, attach its file, or both."""
        operation, given = self.get_object(), self.given(AttachmentSerializer)
        file = WAITING.get(**uploads.receive(given["file"])) if "file" in given else None
        source_documents.attach(operation, self.actor, given.get("title", ""), file)
        return self._documents(status.HTTP_201_CREATED)

    @command(DetachmentSerializer, SourceDocumentSerializer(many=True))
    def detach(self, request: Request, pk: str) -> Response:
        """Take off a document that a person named."""
        operation, given = self.get_object(), self.given(DetachmentSerializer)
        document = get_object_or_404(SourceDocument, operation=operation, pk=given["attachment"])
        source_documents.detach(document, self.actor, given["change_reason"])
        return self._documents()

    def _documents(self, code: int = status.HTTP_200_OK) -> Response:
        found: Any = documents_of(self.get_object())
        return Response(SourceDocumentSerializer(found, many=True, context={"actor": self.actor}).data, code)
