"""Saved layouts, and the options by which any upload says how its file is read."""

import io
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from rest_framework import serializers, status
from rest_framework.fields import empty
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.audited import AuditedViewSet
from core.api.parsers import ExactJSONParser
from core.api.serializers import AuditedSerializer, Serializer
from core.importers.layouts import saved
from core.importers.layouts.layout import Layout
from core.importers.layouts.plan import LayoutPlan
from core.importers.schema.tables import Table
from core.models import SavedLayout, User


class JsonPart(serializers.DictField):
    """A JSON object in one part of a multipart form."""

    def get_value(self, dictionary: Mapping[Any, Any]) -> Any:
        return dictionary.get(self.field_name) or empty

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(ExactJSONParser().parse(io.BytesIO(str(data).encode())))


def _text() -> serializers.CharField:
    return serializers.CharField(allow_blank=True)


class LayoutOptionsSerializer(Serializer):
    """The fields that every upload has. `take_plan` takes them out of its validated data."""

    layout = serializers.CharField(default="", help_text="A saved layout's name. The other options amend it.")
    sheet = serializers.CharField(default="", help_text="The only sheet to read.")
    header_row = serializers.IntegerField(required=False, min_value=1, help_text="The row that has the headings.")
    map = JsonPart(child=_text(), default=dict, help_text="Each heading's column. A blank leaves it unread.")
    set = JsonPart(child=_text(), default=dict, help_text="By column, one value for all rows.")
    words = JsonPart(
        child=serializers.DictField(child=_text()), default=dict, help_text="By column, what each word means."
    )
    scales = JsonPart(child=serializers.IntegerField(), default=dict, help_text="By column, a unit such as 1000.")
    unread = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Headings to leave unread, though they hold money."
    )


def take_plan(given: dict[str, Any], actor: User, table: Table | None = None) -> LayoutPlan:
    choices = Layout(
        table=given.pop("table", ""),
        columns=given.pop("map"),
        values=given.pop("set"),
        words=given.pop("words"),
        scales=given.pop("scales"),
        skip_unknown=given.pop("skip_unknown", False),
        header_row=given.pop("header_row", None),
    )
    name, sheet, unread = given.pop("layout"), given.pop("sheet"), tuple(given.pop("unread"))
    return saved.plan_for(actor, choices, name=name, sheet=sheet, unread=unread, table=table)


class SavedLayoutSerializer(AuditedSerializer):
    final_fields = ["table"]

    columns = serializers.DictField(child=_text(), help_text="Every heading's column, or a blank if it is not read.")
    values = serializers.DictField(child=_text(), required=False, help_text="By column, one value for all rows.")
    asked = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="The columns whose value comes with each file."
    )
    words = serializers.DictField(child=serializers.DictField(child=_text()), required=False)
    scales = serializers.DictField(child=serializers.IntegerField(), required=False)

    class Meta:
        model = SavedLayout
        fields = ["id", "name", "owner", "version", *saved.CHOICES]


class SavedLayoutViewSet(AuditedViewSet):
    """How files with unfamiliar headings are read. The staff share theirs, and anyone else has only their own."""

    queryset = SavedLayout.objects.select_related("owner")
    serializer_class = SavedLayoutSerializer
    filterset_fields = ["table"]
    search_fields = ["name"]

    def get_queryset(self) -> QuerySet[SavedLayout]:
        return super().get_queryset().filter(saved.seen_by(self.actor))

    def get_history(self) -> QuerySet[Any]:
        return super().get_history().filter(saved.seen_by(self.actor))

    @transaction.atomic
    def create(self, request: Request) -> Response:
        record = SavedLayout(owner=saved.owner_for(self.actor))  # a name is unique among its owner's
        return self.answer(self._write(record, self.given(self.serializer_class)), status.HTTP_201_CREATED)

    def save(self, record: SavedLayout, reason: str) -> SavedLayout:
        return saved.store(record, self.actor, reason)

    def remove(self, record: SavedLayout, reason: str) -> None:
        saved.delete_layout(record, self.actor, reason)
