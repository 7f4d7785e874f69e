"""Filters whose choices cost nothing to find, however long the list."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from unfold.contrib.filters.admin import RangeDateFilter


class PersistentFilter(admin.SimpleListFilter):
    """A filter that stays chosen when a period is applied.

    Unfold's form carries over only filters with these two attributes.
    """

    @property
    def lookup_kwarg(self) -> str | None:
        return self.parameter_name

    @property
    def lookup_val(self) -> list[str]:
        return list(filter(None, [self.value()]))


class PeriodFilter(RangeDateFilter):
    """A filter by period that reads dates as the user's language writes them, which Unfold's own does not."""

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        for name, lookup in (("date_from", "date__gte"), ("date_to", "date__lte")):
            if text := self.used_parameters.get(name):
                try:
                    queryset = queryset.filter(**{lookup: forms.DateField().clean(text)})
                except ValidationError as error:
                    raise IncorrectLookupParameters from error
        return queryset
