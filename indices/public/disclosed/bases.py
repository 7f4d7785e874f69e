"""The disclosed bases."""

from collections import Counter
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Exists, F, OuterRef

from approvals.models import Disclosure
from core.public.as_of import disclosed_filter
from indices.models import Base
from indices.public.disclosed.series import of_index
from indices.public.records import PublicBase


def bases(index: str = "") -> list[PublicBase]:
    """Return the disclosed bases by index, the latest to take effect first."""
    return list(reversed(bases_by_id(index).values()))


def bases_by_id(index: str) -> dict[int, PublicBase]:
    rows = (
        Base.objects.disclosed()
        .filter(of_index(index))
        .select_related("proposal__disclosure")
        .annotate(
            code=F("index__code"),
            codes=ArrayAgg("constituents__security__code"),
            corrected=Exists(
                Disclosure.objects.filter(disclosed_filter("disclosed_at"), proposal__corrects=OuterRef("proposal"))
            ),
        )
    )
    found = {}
    for _code, own in groupby(rows.order_by("-index", "first_day", "pk"), attrgetter("code")):
        found.update(_history(list(own)))
    return found


def _history(rows: list[Any]) -> dict[int, PublicBase]:
    """Return the bases of one index, each compared with the one that stood the day before it."""
    standing = {row.first_day: row for row in rows if not row.corrected}
    found, versions = {}, Counter[date]()
    for row in rows:
        versions[row.first_day] += 1
        before = max((day for day in standing if day < row.first_day), default=None)
        after = min((day for day in standing if day > row.first_day), default=None)
        old, new = set(standing[before].codes if before else ()), set(row.codes)
        replaced = standing.get(row.first_day) is not row
        found[row.pk] = PublicBase(
            index=row.code,
            first_day=row.first_day,
            last_day=after - date.resolution if after and not replaced else None,
            version=versions[row.first_day],
            replaced=replaced,
            occasion=row.occasion,
            occasion_label=row.get_occasion_display(),
            disclosed_on=row.proposal.disclosure.disclosed_on,
            disclosed_at=row.proposal.disclosure.disclosed_at,
            securities=sorted(new),
            added=sorted(new - old) if before else [],
            removed=sorted(old - new),
        )
    return found
