"""The public downloads of values and bases."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from core.presentation.spreadsheets import Sheet
from indices.public.records import PublicIndex, PublicMember, PublicValue


def values_sheet(values: Iterable[PublicValue]) -> Sheet:
    header = [_("Index"), _("Date"), _("Value"), _("Divisor"), _("Version"), _("Published on"), _("Restated on")]
    rows = [
        [each.index, each.date, each.value, each.divisor, each.version, _day(each.published_at), _day(each.restated_at)]
        for each in values
    ]
    return Sheet(_("Index values"), header, rows)


def base_sheet(index: PublicIndex, members: Iterable[PublicMember]) -> Sheet:
    of_securities = {
        "isin": "ISIN",
        "issuer": _("Issuer"),
        "quantity": _("Quantity"),
        "freefloat": _("Free-float coefficient"),
    }
    columns: dict[str, Any] = {
        "code": _("Code"),
        "name": _("Name"),
        **({"target": _("Target share, as a fraction")} if index.is_composite else of_securities),
        "factor": _("Weight factor"),
        "weight": _("Weight, as a fraction"),
        "weighed_on": _("Weight as of"),
    }
    return Sheet(index.code, list(columns.values()), [[getattr(each, name) for name in columns] for each in members])


def _day(moment: datetime | None) -> date | None:
    return timezone.localdate(moment) if moment else None
