from datetime import datetime
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audit.admin.forms import validate_past
from audit.models import Trail
from core.api.serializers import Serializer
from core.api.views import StaffViewSet
from core.public.as_of import seen_at
from freefloat.api import public as freefloat
from indices.api import public as indices
from valuation.api import public as valuation


class MomentField(serializers.DateTimeField):
    def enforce_timezone(self, value: datetime) -> datetime:
        validate_past(value if timezone.is_aware(value) else timezone.make_aware(value))  # year 1 would overflow
        return super().enforce_timezone(value)


class MomentQuery(serializers.Serializer[Any]):
    at = MomentField(required=False, help_text="Now unless given. Without an offset, Moscow time.")


def as_of_action(name: str, public: Any) -> Any:
    """Return an action that answers as an endpoint of the public API would have at a past moment."""

    def answer(self: StaffViewSet, request: Request) -> Response:
        query = MomentQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        with seen_at(query.validated_data.get("at", timezone.now())):
            response: Response = public(request=request, format_kwarg=None).list(request)
        return response

    answer.__name__ = name
    return extend_schema(
        summary=f"{public.summary}, at a past moment",
        parameters=[MomentQuery, public.query_class],
        responses=public.serializer_class(many=True),
    )(action(detail=False, url_path=name.replace("_", "-"))(answer))


class PublicSiteViewSet(StaffViewSet):
    """What the public API answered at a moment. Each endpoint takes the parameters of its public twin, and `at`."""

    queryset = Trail.objects.all()
    serializer_class = Serializer
    filter_backends = []

    coefficients = as_of_action("coefficients", freefloat.CoefficientViewSet)
    disclosures = as_of_action("disclosures", freefloat.DisclosureViewSet)
    free_float_methodologies = as_of_action("free_float_methodologies", freefloat.VersionViewSet)
    latest = as_of_action("latest", indices.IndexViewSet)
    values = as_of_action("values", indices.ValueViewSet)
    bases = as_of_action("bases", indices.BaseViewSet)
    constituents = as_of_action("constituents", indices.ConstituentViewSet)
    announcements = as_of_action("announcements", indices.AnnouncementViewSet)
    index_methodologies = as_of_action("index_methodologies", indices.VersionViewSet)
    valuation_rules = as_of_action("valuation_rules", valuation.ValuationRulesViewSet)
