"""The expert inputs in force and the day's credit spreads, for those who work out NAV themselves."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import Serializer
from core.api.views import StaffViewSet
from valuation.models import Input
from valuation.presentation.fair_value.shared_inputs import DayInputs
from valuation.selectors.fair_value.validity import ValidityState


class InputsQuerySerializer(Serializer):
    date = DateField(required=False, help_text="By default, today.")


class SharedInputSerializer(Serializer):
    input = serializers.ChoiceField(Input.choices, source="record.input")
    security = serializers.CharField(source="record.security.code", allow_null=True)
    isin = serializers.CharField()
    entity = serializers.CharField(source="record.entity.code", allow_null=True)
    indicator = serializers.CharField(source="record.indicator")
    year = serializers.IntegerField(source="record.year", allow_null=True)
    value = ExactDecimalField(source="record.value", allow_null=True)
    group = serializers.CharField(source="record.group")
    source_security = serializers.CharField(source="record.source.code", allow_null=True)
    observable = serializers.BooleanField(source="record.observable")
    first_day = DateField(source="record.date")
    last_day = DateField(source="validity.last_day", allow_null=True)
    force = serializers.ChoiceField(ValidityState.choices, source="validity.force")
    approved_on = DateField(source="record.proposal.approved_on")


class GroupSpreadSerializer(Serializer):
    group = serializers.CharField()
    minimum = ExactDecimalField(allow_null=True)
    median = ExactDecimalField(allow_null=True)
    maximum = ExactDecimalField(allow_null=True)
    missing = serializers.CharField(help_text="Why the group has no spread on the day.")


class DayInputsSerializer(Serializer):
    date = DateField()
    inputs = SharedInputSerializer(many=True, help_text="In force on the date, or approved for a later one.")
    spreads = GroupSpreadSerializer(many=True, help_text="In basis points.")


class InputsInForceRoutes(StaffViewSet):
    def required_permissions(self) -> list[str]:
        return ["valuation.view_nav"] if self.action == "in_force" else super().required_permissions()

    @extend_schema(parameters=[InputsQuerySerializer], responses=DayInputsSerializer)
    @action(detail=False, url_path="in-force", filter_backends=[], pagination_class=None)
    def in_force(self, request: Request) -> Response:
        """A day's expert inputs and credit spreads. It is open to managers and the depository."""
        asked = InputsQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        day = asked.validated_data.get("date") or timezone.localdate()
        return Response(DayInputsSerializer(DayInputs(day, self.actor)).data)
