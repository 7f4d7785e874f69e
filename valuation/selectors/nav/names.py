"""What securities, parties and properties were called when a NAV was submitted."""

from collections.abc import Collection
from typing import Any

from core.db import lookups
from valuation.models import Nav


def names_of(model: Any, codes: Collection[str], nav: Nav | None) -> dict[str, str]:
    """Return some records' names by code: those with which a NAV was submitted, or for a draft today's."""
    named = lookups.among_codes(codes)
    names = dict(model.objects.filter(code__in=named).order_by().values_list("code", "name"))
    if nav is None or nav.proposal.is_editable or nav.proposal.submission is None:
        return names
    versions = model.history.filter(code__in=named, history_date__lte=nav.proposal.submission.created_at)
    latest = versions.order_by("code", "-history_date", "-history_id").distinct("code")
    return names | dict(latest.values_list("code", "name"))
