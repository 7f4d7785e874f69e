"""Which of the fund's approved inputs apply on a day."""

from datetime import date
from typing import Any

from valuation.models import ExpertInput


def latest_inputs(day: date, *per: str, **among: Any) -> list[ExpertInput]:
    """The latest for each value of the fields `per`, unless it has ended: an earlier one does not come back."""
    given = ExpertInput.objects.standing().filter(date__lte=day, **among)
    return [each for each in given.order_by(*per, "-date").distinct(*per) if day < (each.until or date.max)]
