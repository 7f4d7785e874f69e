"""Model and form fields that the apps share."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, TypeVar

from django import forms
from django.db import models
from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.engine import ratios
from core.engine.dates import YEARS
from core.engine.decimals import SHARE_PLACES, plain

E = TypeVar("E", bound=StrEnum)

_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_ENGLISH_GROUPS = re.compile(r"-?\d{1,3}(,\d{3})+(\.\d+)?")

PROPORTION = re.compile(r"(\d+) ?: ?(\d+)", re.ASCII)
EITHER_WAY_ROUND = gettext_lazy(
    "Notices write such a ratio either way round. Give new units per old one: 1/3 for three into one, 3 for one into "
    "three."
)


def choices_of(labels: Mapping[E, Any]) -> list[tuple[str, Any]]:
    """Return the choices of an engine's enumeration, as plain strings so that migrations do not import it."""
    return [(member.value, label) for member, label in labels.items()]


def validate_year(day: date) -> None:
    if day.year not in YEARS:
        raise forms.ValidationError(_("Check the year."))


class TypedNumberField(forms.DecimalField):
    """A number as people type or paste it: with spaces between digit groups, and a decimal comma or point."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options | {"localize": False})
        if isinstance(self.widget, forms.NumberInput):
            self.widget.input_type = "text"
            self.widget.attrs.pop("step", None)
        self.widget.attrs["inputmode"] = "decimal"

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return super().to_python(value)
        text = "".join(value.split())
        if formats.get_format("DECIMAL_SEPARATOR") == ".":
            if _THOUSANDS_OR_DECIMALS.fullmatch(text):
                raise forms.ValidationError(_("Is the comma a decimal one? Leave it out, or use a point."))
            if _ENGLISH_GROUPS.fullmatch(text):
                text = text.replace(",", "")
        return super().to_python(text.replace(",", "."))

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Decimal):
            return plain(value).replace(".", formats.get_format("DECIMAL_SEPARATOR"))
        return value


class ExactField(models.DecimalField):  # type: ignore[type-arg,unused-ignore]
    """A decimal that the database never rounds or pads. Its digit limits are checked in validation."""

    def __init__(self, *args: Any, decimal_places: int = SHARE_PLACES, **options: Any) -> None:
        options.setdefault("max_digits", 18 + decimal_places)
        super().__init__(*args, **options | {"decimal_places": decimal_places})

    def db_type(self, connection: Any) -> str:
        return "numeric"

    def formfield(self, *args: Any, **options: Any) -> Any:
        return super().formfield(*args, **{"form_class": TypedNumberField, **options})


def stands_for_fraction(value: Any) -> bool:
    """Say whether a value is the stored form of a fraction such as 1/3, to which no limit on digits applies."""
    return isinstance(value, Decimal) and value.is_finite() and ratios.Ratio.of(value).is_fraction


class TypedRatioField(TypedNumberField):
    """A number, or a fraction such as 1/3."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        del self.widget.attrs["inputmode"]  # a numeric keypad has no stroke

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and PROPORTION.fullmatch(value.strip()):
            raise forms.ValidationError(EITHER_WAY_ROUND)
        fraction = ratios.read_fraction(value) if isinstance(value, str) else None
        return super().to_python(value if fraction is None else fraction)

    def run_validators(self, value: Any) -> None:
        if not stands_for_fraction(value):
            super().run_validators(value)

    def prepare_value(self, value: Any) -> Any:
        return str(ratios.Ratio.of(value)) if stands_for_fraction(value) else super().prepare_value(value)


class RatioField(ExactField):
    """An exact decimal that may also be a fraction such as 1/3. `core.engine.ratios.Ratio.of` reads it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options | {"decimal_places": ratios.PLACES})

    def run_validators(self, value: Any) -> None:
        if not stands_for_fraction(value):
            super().run_validators(value)

    def formfield(self, *args: Any, **options: Any) -> Any:
        return super().formfield(*args, **{"form_class": TypedRatioField, **options})
