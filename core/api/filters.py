from typing import Any

from django_filters import rest_framework as filters

from core.api.fields import code_name


class FilterSet(filters.FilterSet):
    """Filters that name a related record as the serializers do: `?security=ALFA`."""

    @classmethod
    def filter_for_lookup(cls, field: Any, lookup_type: str) -> Any:
        filter_class, options = super().filter_for_lookup(field, lookup_type)
        if filter_class is filters.ModelChoiceFilter and (name := code_name(field.related_model)):
            options["to_field_name"] = name
        return filter_class, options


class FilterBackend(filters.DjangoFilterBackend):
    filterset_base = FilterSet

    def get_filterset(self, request: Any, queryset: Any, view: Any) -> Any:
        filterset = super().get_filterset(request, queryset, view)
        if filterset and hasattr(view, "filter_choices"):
            for each in filterset.filters.values():
                if isinstance(each, filters.ModelChoiceFilter):
                    each.queryset = view.filter_choices(each.queryset)
        return filterset
