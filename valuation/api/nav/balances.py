"""The routes of opening balances, and of the old system's NAVs."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.audited import AuditedViewSet, HistoryViewSet
from core.api.serializers import AuditedSerializer, ChangeReasonSerializer
from core.api.views import command
from valuation.api.access import PortfolioApiMixin
from valuation.api.nav.operations import PaymentSerializer
from valuation.models import FormerNav, OpeningBalance, Portfolio
from valuation.selectors.nav.balance_locks import INPUT_FIELDS
from valuation.services.nav import balances


class OpeningBalanceSerializer(AuditedSerializer):
    first_nav = serializers.IntegerField(
        source="seal.nav_id", read_only=True, allow_null=True, help_text="The first approved NAV that rests on it."
    )

    class Meta:
        model = OpeningBalance
        fields = ["id", *INPUT_FIELDS, "reversed_at", "first_nav"]

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        if actor := self.context.get("actor"):
            fields["portfolio"].queryset = Portfolio.objects.seen_by(actor)
        return fields


class OpeningBalanceViewSet(PortfolioApiMixin, HistoryViewSet):
    """What portfolios held and owed when they moved in. Once an approved NAV rests on one, reverse or replace it."""

    queryset = OpeningBalance.objects.select_related(
        "portfolio", "security", "counterparty", "account", "estate", "seal"
    )
    serializer_class = OpeningBalanceSerializer
    filterset_fields = {
        **{name: ["exact"] for name in ("portfolio", "reference", "item", "security")},
        **{name: ["isnull"] for name in ("paid", "reversed_at")},
    }
    search_fields = ["reference", "note"]

    def create(self, request: Request) -> Response:
        values, reason = self._stated()
        return self.answer(balances.enter(OpeningBalance(**values), self.actor, reason), status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(balances.amend(self.get_object(), self.actor, *self._stated(partial=True)))

    @extend_schema(parameters=[ChangeReasonSerializer])
    def destroy(self, request: Request, pk: str) -> Response:
        balance, reason = self.get_object(), ChangeReasonSerializer(data=request.data or request.query_params)
        reason.is_valid(raise_exception=True)
        balances.delete(balance, self.actor, reason.validated_data["change_reason"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @command(PaymentSerializer, OpeningBalanceSerializer)
    def pay(self, request: Request, pk: str) -> Response:
        """Record the day on which a claim or a debt was paid, or a deposit or a repo was returned."""
        return self.answer(balances.record_payment(self.get_object(), self.actor, **self.given(PaymentSerializer)))

    @command(ChangeReasonSerializer, OpeningBalanceSerializer)
    def reverse(self, request: Request, pk: str) -> Response:
        """Reverse the balance, so that it counts on no date."""
        balance = self.get_object()
        return self.answer(balances.reverse(balance, self.actor, self.given(ChangeReasonSerializer)["change_reason"]))

    @command(OpeningBalanceSerializer(partial=True), {201: OpeningBalanceSerializer})
    def replace(self, request: Request, pk: str) -> Response:
        """Reverse it, and enter a copy with the fields given."""
        replacement = balances.replace(self.get_object(), self.actor, *self._stated(partial=True))
        return self.answer(replacement, status.HTTP_201_CREATED)

    def _stated(self, *, partial: bool = False) -> tuple[dict[str, Any], str]:
        values = self.given(OpeningBalanceSerializer, partial=partial, context={"actor": self.actor})
        return values, values.pop("change_reason", "")


class FormerNavSerializer(AuditedSerializer):
    class Meta:
        model = FormerNav
        fields = ["id", "portfolio", "date", "value"]


class FormerNavViewSet(PortfolioApiMixin, AuditedViewSet):
    """Each portfolio's NAV as the fund's old system gave it, which the guide sets against the first NAV here."""

    queryset = FormerNav.objects.select_related("portfolio")
    serializer_class = FormerNavSerializer
    filterset_fields = ["portfolio"]
