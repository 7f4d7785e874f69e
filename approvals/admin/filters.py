"""Filters for the lists of proposals and disclosures."""

from typing import Any

from django.contrib import admin
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from approvals.selectors.proposal_types import PROPOSAL_TYPES, unfinished
from approvals.selectors.summaries import summaries_of
from core.security.permissions import permission_to


class ProposalTypeFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"
    field = "kind"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            (name, kind.label)
            for name, kind in PROPOSAL_TYPES.items()
            if request.user.has_perm(permission_to("view", kind.model))
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(**{self.field: self.value()}) if self.value() in PROPOSAL_TYPES else queryset


class DisclosureTypeFilter(ProposalTypeFilter):
    field = "proposal__kind"


class DeadlineFilter(admin.SimpleListFilter):
    title = _("due by")
    parameter_name = "due"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("late", _("Late")), ("soon", _("Due soon"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() not in ("late", "soon"):
            return queryset
        dues = {each.proposal.pk: each.due for each in summaries_of(queryset.filter(unfinished()))}
        late = self.value() == "late"
        return queryset.filter(
            pk__in=[pk for pk, due in dues.items() if due and (due.is_late if late else due.is_soon)]
        )


class LateDisclosureFilter(admin.SimpleListFilter):
    title = _("due by")
    parameter_name = "due"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("late", _("Disclosed late"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(disclosed_on__gt=F("due_on")) if self.value() == "late" else queryset
