"""Which of the fund's approved expert inputs and appraisals apply on a day."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db.models import QuerySet

from valuation.models import Appraisal, ExpertInput


def latest_inputs(day: date, *per: str, **among: Any) -> list[ExpertInput]:
    """Return the latest input for each value of the fields `per`, unless it has ended.

    An earlier one does not come back.
    """
    given = ExpertInput.objects.standing().filter(date__lte=day, **among)
    return [each for each in given.order_by(*per, "-date").distinct(*per) if day < (each.until or date.max)]


def inputs_on(day: date) -> defaultdict[int | None, dict[str, ExpertInput]]:
    """Return the latest input of each type, by security, unless it has ended."""
    found: defaultdict[int | None, dict[str, ExpertInput]] = defaultdict(dict)
    for each in latest_inputs(day, "security_id", "input", security__isnull=False):
        found[each.security_id][each.input] = each
    return found


def usable_appraisals(day: date) -> QuerySet[Appraisal]:
    """Return the approved appraisals through a day that meet all three conditions."""
    return Appraisal.objects.standing().filter(date__lte=day, qualified=True, under_ifrs13=True, net_of_taxes=True)
