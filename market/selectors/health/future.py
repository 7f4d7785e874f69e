"""Daily figures dated in the future, which would be taken for real once their day came."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import F, Value
from django.utils.translation import gettext as _

from core.importers import SeriesTable
from core.presentation.formatting import day as shown
from market.engine.enums import HOME_VENUE
from market.importers.series import Curves, FxRates, IndexedFaces, Indicators, VendorPrices
from market.importers.trading import Quotes
from market.models import Quote
from market.selectors.health.report import DataProblem, ProblemType

_SUBJECTS: dict[type[SeriesTable], F | Value] = {
    Quotes: F("security__code"),
    Indicators: F("code"),
    Curves: Value(HOME_VENUE),
    FxRates: F("currency"),
    VendorPrices: F("security__code"),
    IndexedFaces: F("security__code"),
}


def in_series(today: date) -> Iterator[DataProblem]:
    """Yield a finding for each subject that has such figures, whatever period is being checked."""
    for table, subject in _SUBJECTS.items():
        rows = table.model._default_manager.filter(date__gt=today + timedelta(days=table.days_ahead))
        if table.model is Quote:  # one that has been cleared says nothing
            rows = rows.exclude(**dict.fromkeys(table.one_of))
        dated = rows.annotate(subject=subject).values_list("subject").annotate(days=ArrayAgg("date", distinct=True))
        for code, days in sorted(dated.exclude(days=None)):
            said = {"table": table.title, "count": len(days), "date": shown(max(days))}
            text = _("%(table)s. Days that have not come yet: %(count)s, the last of them %(date)s.") % said
            yield DataProblem(ProblemType.FUTURE, code, text, sorted(days))
