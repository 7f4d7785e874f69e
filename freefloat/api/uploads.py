"""Serializers of a register's upload and of the report on it."""

from typing import Any

from rest_framework import serializers

from core.api.fields import CodeField, DateField, ExactDecimalField
from core.api.layouts import JsonPart, LayoutOptionsSerializer
from core.api.serializers import FileRemarkSerializer, Serializer
from core.db.fields import choices_of
from freefloat.importers.registers import Match
from market.models import Entity, Security
from market.models.labels import ENTITY_KINDS


class UploadSerializer(LayoutOptionsSerializer):
    file = serializers.FileField(help_text="CSV or Excel.")
    security = CodeField(queryset=Security.objects.all(), required=False, help_text="Unless the file names it.")
    date = DateField(required=False, help_text="Unless the file gives it.")
    source = serializers.CharField(max_length=500, required=False, help_text="By default, the file's name.")  # type: ignore[assignment]
    dry_run = serializers.BooleanField(default=False, help_text="Show what would be loaded, and save nothing.")
    kinds = JsonPart(
        child=serializers.ChoiceField(choices_of(ENTITY_KINDS)),
        default=dict,
        help_text="The confirmed kinds of new holders, by the codes that a dry run gave them.",
    )
    same_as = JsonPart(
        child=CodeField(queryset=Entity.objects.all()),
        default=dict,
        help_text="The entities that holders taken for new really are, by the same codes.",
    )


class LineSerializer(Serializer):
    written = serializers.CharField(source="name", help_text="The holder as the file names it.")
    holder = serializers.CharField(source="holder.entity.code")
    match = serializers.ChoiceField(Match.choices, source="holder.match")
    kind = serializers.CharField(source="holder.entity.kind")
    kind_confirmed = serializers.BooleanField(source="holder.entity.kind_confirmed")
    nominee = serializers.CharField(source="nominee.entity.code", allow_null=True)
    shares = ExactDecimalField()


class ReadingSerializer(Serializer):
    id = serializers.SerializerMethodField(help_text="The register's. Null unless it was saved.")
    security = serializers.CharField(source="register.security.code")
    date = serializers.DateField(source="register.date")
    approximate = serializers.BooleanField(source="register.approximate")
    issued = ExactDecimalField(allow_null=True)
    listed = ExactDecimalField()
    added = serializers.IntegerField(source="change.added")
    removed = serializers.IntegerField(source="change.removed")
    kept = serializers.IntegerField(source="change.kept")
    lines = LineSerializer(many=True)

    def get_id(self, reading: Any) -> int | None:
        return reading.register.pk if self.root.instance.report.saved else None  # type: ignore[union-attr]


class UploadReportSerializer(Serializer):
    saved = serializers.BooleanField(source="report.saved")
    faults = FileRemarkSerializer(source="report.faults", many=True)
    warnings = FileRemarkSerializer(source="report.warnings", many=True)
    notices = FileRemarkSerializer(source="report.notices", many=True)
    registers = ReadingSerializer(source="readings", many=True)
