"""The routes of operations."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.audited import HistoryViewSet
from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import AuditedSerializer, ChangeReasonSerializer, Serializer
from core.api.views import command
from core.validation.warnings import warnings_about
from valuation.api.access import PortfolioApiMixin
from valuation.api.nav.source_documents import SourceDocumentRoutes
from valuation.models import Operation, Portfolio
from valuation.presentation.nav.operation_warnings import warnings_of
from valuation.selectors.nav.operation_fields import INPUT_FIELDS
from valuation.services.nav import operations


class OperationSerializer(AuditedSerializer):
    first_nav = serializers.IntegerField(
        source="seal.nav_id", read_only=True, allow_null=True, help_text="The first approved NAV that used it."
    )

    class Meta:
        model = Operation
        fields = ["id", *INPUT_FIELDS, "reversed_at", "replaces", "first_nav"]
        extra_kwargs = {
            "amount": {"required": False, "allow_null": True, "help_text": "A trade with a price may go without it."}
        }

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        if actor := self.context.get("actor"):
            fields["portfolio"].queryset = Portfolio.objects.seen_by(actor)
        return fields

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not self.partial and attrs.get("amount") is None and attrs.get("price") is None:
            raise serializers.ValidationError({"amount": self.fields["amount"].error_messages["required"]})
        return super().validate(attrs)


class PaymentSerializer(Serializer):
    paid = DateField()
    returned = ExactDecimalField(required=False, allow_null=True, help_text="If it is not the agreed sum.")


class OperationWarningSerializer(Serializer):
    field = serializers.CharField()
    message = serializers.CharField()


class OperationDeletionSerializer(ChangeReasonSerializer):
    warnings = serializers.BooleanField(default=False, help_text="Answer 200 with the warnings, in place of 204.")


class OperationDeletedSerializer(Serializer):
    warnings = serializers.ListField(child=serializers.CharField(), help_text="What the books lack without it.")


class OperationViewSet(PortfolioApiMixin, SourceDocumentRoutes, HistoryViewSet):
    """What portfolios do. Once an approved NAV has used an operation, reverse or replace it instead of changing it."""

    queryset = Operation.objects.select_related(
        "portfolio", "security", "counterparty", "account", "to_account", "estate", "seal"
    )
    serializer_class = OperationSerializer
    filterset_fields = {
        **{name: ["exact"] for name in ("portfolio", "reference", "type", "security")},
        "date": ["exact", "gte", "lte"],
        "paid": ["isnull", "gte", "lte"],
        "reversed_at": ["isnull"],
    }
    search_fields = ["reference", "note"]

    def create(self, request: Request) -> Response:
        values, reason = self._stated()
        return self.answer(operations.enter(Operation(**values), self.actor, reason), status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(operations.amend(self.get_object(), self.actor, *self._stated(partial=True)))

    @extend_schema(parameters=[OperationDeletionSerializer], responses={204: None, 200: OperationDeletedSerializer})
    def destroy(self, request: Request, pk: str) -> Response:
        operation, asked = self.get_object(), OperationDeletionSerializer(data=request.data or request.query_params)
        asked.is_valid(raise_exception=True)
        deleted = operations.delete(operation, self.actor, asked.validated_data["change_reason"])
        if asked.validated_data["warnings"]:
            return Response({"warnings": list(map(str, warnings_about([deleted])))})
        return Response(status=status.HTTP_204_NO_CONTENT)

    @command(PaymentSerializer, OperationSerializer)
    def pay(self, request: Request, pk: str) -> Response:
        """Record the day on which its money moved."""
        return self.answer(operations.record_payment(self.get_object(), self.actor, **self.given(PaymentSerializer)))

    @command(ChangeReasonSerializer, OperationSerializer)
    def reverse(self, request: Request, pk: str) -> Response:
        """Reverse the operation, so that it counts on no date."""
        operation = self.get_object()
        return self.answer(
            operations.reverse(operation, self.actor, self.given(ChangeReasonSerializer)["change_reason"])
        )

    @command(OperationSerializer(partial=True), {201: OperationSerializer})
    def replace(self, request: Request, pk: str) -> Response:
        """Reverse it, and enter a copy with the fields given."""
        replacement = operations.replace(self.get_object(), self.actor, *self._stated(partial=True))
        return self.answer(replacement, status.HTTP_201_CREATED)

    @extend_schema(responses=OperationWarningSerializer(many=True))
    @action(detail=True, filter_backends=[], pagination_class=None)
    def warnings(self, request: Request, pk: str) -> Response:
        """List the operation's warnings, such as an overdraft or a sale of more than is held."""
        return Response(OperationWarningSerializer(list(warnings_of([self.get_object()])), many=True).data)

    def _stated(self, *, partial: bool = False) -> tuple[dict[str, Any], str]:
        values = self.given(OperationSerializer, partial=partial, context={"actor": self.actor})
        return values, values.pop("change_reason", "")
