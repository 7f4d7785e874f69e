"""Finds daily figures dated in the future, which would be taken for real once their day came."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import F, Model, Value
from django.utils.translation import gettext_lazy as _

from core.presentation.formatting import day as shown
from market.engine.enums import HOME_VENUE
from market.models import CurveDay, FxRate, IndexedFace, Indicator, Quote, VendorPrice
from market.models.quotes import FIGURES
from market.selectors.health.report import DataProblem, ProblemType

# Each series with its title, the subject of its rows, and how many days ahead a figure may be known.
_SERIES: list[tuple[type[Model], Any, F | Value, int]] = [
    (Quote, _("Quotes"), F("security__code"), 0),
    (Indicator, _("Indicators"), F("code"), 0),
    (CurveDay, _("Yield curves"), Value(HOME_VENUE), 0),
    (FxRate, _("Exchange rates"), F("currency"), FxRate.DAYS_AHEAD),
    (VendorPrice, _("Vendor prices"), F("security__code"), 0),
    (IndexedFace, _("Indexed face values"), F("security__code"), IndexedFace.DAYS_AHEAD),
]


def in_series(today: date) -> Iterator[DataProblem]:
    """Yield a problem for each subject with figures dated in the future, whatever period is being checked."""
    for model, title, subject, days_ahead in _SERIES:
        rows = model._default_manager.filter(date__gt=today + timedelta(days=days_ahead))
        if model is Quote:  # one that has been cleared says nothing
            rows = rows.exclude(**dict.fromkeys(FIGURES))
        dated = rows.annotate(subject=subject).values_list("subject").annotate(days=ArrayAgg("date", distinct=True))
        for code, days in sorted(dated.exclude(days=None)):
            said = {"table": title, "count": len(days), "date": shown(max(days))}
            text = _("%(table)s. Days in the future: %(count)s, the last of them %(date)s.") % said
            yield DataProblem(ProblemType.FUTURE, code, text, sorted(days))
