"""The base serializers of the staff API."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers

from core.api.fields import CodeField, DateField, ExactDecimalField, IdField, RatioField, code_name
from core.db import fields as model_fields
from core.importers.schema.columns import Text
from core.importers.schema.typed_values import read_typed, typed_columns


class Serializer(serializers.Serializer[Any]):
    """Refuses a field that it would not save, so that a misspelt name never passes for a change."""

    def to_internal_value(self, data: Any) -> Any:
        writable = {name for name, field in self.fields.items() if not field.read_only}
        if isinstance(data, Mapping) and (others := sorted(data.keys() - writable)):
            raise serializers.ValidationError({name: [_("This field cannot be set here.")] for name in others})
        return super().to_internal_value(data)


class ModelSerializer(Serializer, serializers.ModelSerializer[Any]):
    """Exact decimals, and related records by their codes. Uniqueness is left to the model's own validation."""

    serializer_related_field = IdField
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DecimalField: ExactDecimalField,
        model_fields.RatioField: RatioField,
        models.DateField: DateField,
    }

    def to_internal_value(self, data: Any) -> Any:
        """Read codes and figures as the model's table does, so that RUR is RUB here too. Free text is kept as sent."""
        if isinstance(data, dict):
            data = data.copy()
            model: Any = self.Meta.model
            for name, column in typed_columns(model).items():
                if name in data and type(column) is not Text:
                    data[name] = read_typed(column, data[name])
        return super().to_internal_value(data)

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        field_class, options = super().build_relational_field(field_name, relation_info)
        if name := code_name(relation_info.related_model):
            return CodeField, options | {"slug_field": name}
        return field_class, options

    def get_uniqueness_extra_kwargs(self, field_names: Any, declared_fields: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}

    def get_validators(self) -> list[Any]:
        return []


class ChangeReasonSerializer(Serializer):
    change_reason = serializers.CharField(help_text="Kept in the history.")


class AuditedSerializer(ModelSerializer):
    """Adds `change_reason`, which a new record may go without."""

    final_fields: Sequence[str] = ()  # set once, when the record is added

    def get_fields(self) -> dict[str, Any]:
        reason = serializers.CharField(write_only=True, required=False, help_text="Required for a change.")
        fields = super().get_fields()
        for name in self.final_fields if self.partial else ():
            fields[name].read_only = True
        return {**fields, "change_reason": reason}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if self.partial and "change_reason" not in attrs:
            raise serializers.ValidationError({"change_reason": _("Give the reason.")})
        return attrs


class ChangeSerializer(Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField()
    after = serializers.CharField()


class HistoryEntrySerializer(Serializer):
    time = serializers.DateTimeField(source="version.history_date")
    actor = serializers.CharField(source="version.history_user.username", allow_null=True)
    type = serializers.ChoiceField(
        [("+", "Created"), ("~", "Changed"), ("-", "Deleted")], source="version.history_type"
    )
    reason = serializers.CharField(source="version.history_change_reason", allow_null=True)
    record = serializers.CharField()
    changes = ChangeSerializer(many=True)


class FileRemarkSerializer(Serializer):
    file = serializers.CharField()
    message = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField()
    cell = serializers.CharField()
