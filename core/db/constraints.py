"""Database guards that the apps share."""

from collections.abc import Iterable
from typing import Any

import pgtrigger
from django.db import models


def check(name: str, condition: models.Q, message: Any = None) -> models.CheckConstraint:
    return models.CheckConstraint(name=name, condition=condition, violation_error_message=message)


def one_of(name: str, field: str, values: Iterable[str]) -> models.CheckConstraint:
    return check(name, models.Q(**{f"{field}__in": [str(value) for value in values]}))


def append_only() -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)
