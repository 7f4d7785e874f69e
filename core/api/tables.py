from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import Serializer
from core.api.views import StaffViewSet
from core.importers.exporting import downloads


class ColumnSerializer(Serializer):
    name = serializers.CharField()
    headings = serializers.ListField(child=serializers.CharField())
    required = serializers.BooleanField()  # type: ignore[assignment]


class TableSerializer(Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    columns = ColumnSerializer(many=True)


class TableViewSet(StaffViewSet):
    serializer_class = TableSerializer
    pagination_class = None
    filter_backends = []

    def required_permissions(self) -> list[str]:
        return [] if self.action == "export" else ["core.view_load"]  # a table says who may have it

    def list(self, request: Request) -> Response:
        """The tables that you may view."""
        return Response(TableSerializer(downloads.tables_shown_to(self.actor), many=True).data)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def export(self, request: Request, name: str, extension: str) -> FileResponse:
        """A table as `csv`, `xlsx` or `json`. `?COLUMN=VALUE` narrows it, and `?template` gives the header alone."""
        query = request.query_params
        where = [(column, value) for column in query for value in query.getlist(column)]
        return downloads.table_file(name, extension, self.actor, empty="template" in query, where=where)
