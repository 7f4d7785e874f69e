"""Fields for the options of a methodology's version."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from enum import StrEnum
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.db.fields import ExactField, choices_of


def multiple_choice_field(label: Any, choices: Mapping[Any, Any], among: Collection[StrEnum], **options: Any) -> Any:
    offered = choices_of({member: name for member, name in choices.items() if member in among})
    item = models.CharField(max_length=30, choices=offered)
    return ArrayField(item, verbose_name=label, default=list, **{"blank": True, **options})


class RankingField(ArrayField):  # type: ignore[type-arg,unused-ignore]
    """A list whose order is part of the option, and so of its history."""

    ranked = True


def ranking_field(label: Any, choices: Mapping[Any, Any]) -> Any:
    return RankingField(models.CharField(max_length=30, choices=choices_of(choices)), verbose_name=label, default=list)


def percent_field(label: Any, **options: Any) -> Any:
    return ExactField(label, decimal_places=4, validators=[MinValueValidator(0), MaxValueValidator(100)], **options)


def count_field(label: Any, least: int, most: int, **options: Any) -> Any:
    limits = [MinValueValidator(least), MaxValueValidator(most)] if least else [MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(label, validators=limits, **options)


def fraction(percent: Decimal) -> Decimal:
    return Decimal(percent).scaleb(-2)


def optional_fraction(percent: Decimal | None) -> Decimal | None:
    return None if percent is None else fraction(percent)
