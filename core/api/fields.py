"""Serializer fields for exact decimals, dates and references to records."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Model
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.db.fields import EITHER_WAY_ROUND, PROPORTION, stands_for_fraction, validate_year
from core.engine.decimals import plain
from core.engine.ratios import Ratio, read_fraction
from core.importers.schema.typed_values import ANY_DATE, ANY_NUMBER, read_typed


class ExactDecimalField(serializers.DecimalField):
    """A decimal as a plain string: never rounded, padded or written with an exponent."""

    def __init__(self, max_digits: int | None = None, decimal_places: int | None = None, **options: Any) -> None:
        super().__init__(max_digits, decimal_places, **options)

    def to_internal_value(self, data: Any) -> Decimal:
        return super().to_internal_value(read_typed(ANY_NUMBER, data))

    def quantize(self, value: Decimal) -> Decimal:
        return value

    def to_representation(self, value: Any) -> str:
        return plain(Decimal(value))


@extend_schema_field({"type": "string", "description": "A decimal, or an exact fraction such as 1/3."})
class RatioField(ExactDecimalField):
    """A decimal, or a fraction such as 1/3, as a string."""

    def to_internal_value(self, data: Any) -> Decimal:
        if isinstance(data, str) and PROPORTION.fullmatch(data.strip()):
            raise serializers.ValidationError(EITHER_WAY_ROUND)
        fraction = read_fraction(data) if isinstance(data, str) else None
        return super().to_internal_value(data if fraction is None else fraction)

    def validate_precision(self, value: Decimal) -> Decimal:
        return value if stands_for_fraction(value) else super().validate_precision(value)

    def to_representation(self, value: Any) -> str:
        return str(Ratio.of(Decimal(value)))


class DateField(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        day = super().to_internal_value(read_typed(ANY_DATE, value))
        validate_year(day)
        return day


class IdField(serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # The database would take 1.5 for 1.
        return super().to_internal_value(serializers.IntegerField().to_internal_value(data))


class CodeField(serializers.SlugRelatedField[Any]):
    def __init__(self, slug_field: str = "code", **options: Any) -> None:
        super().__init__(slug_field, **options)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.CharField().run_validation(data))


def code_name(model: type[Model]) -> str | None:
    """Return the field by which the API names a record of this model, or None if that is its id."""
    names = (field.name for field in model._meta.fields if field.unique)
    return next((name for name in names if name in ("code", "username")), None)
