"""The routes of bank accounts and payment rules."""

from typing import Any

from django.db.models import QuerySet

from core.api.audited import AuditedViewSet, HistoryViewSet
from core.api.serializers import AuditedSerializer
from valuation.models import BankAccount, PaymentRule
from valuation.selectors.bank.access import for_the_fund


class FundViewSet(HistoryViewSet):
    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        return records.none() if getattr(self, "swagger_fake_view", False) else for_the_fund(records, self.actor)

    def get_history(self) -> QuerySet[Any]:
        return for_the_fund(super().get_history(), self.actor)


class BankAccountSerializer(AuditedSerializer):
    final_fields = ["number"]

    class Meta:
        model = BankAccount
        fields = ["id", "number", "portfolio", "account", "currency"]


class BankAccountViewSet(FundViewSet, AuditedViewSet):
    """Which account in a portfolio's books each account number is. One with no `account` is the main one."""

    queryset = BankAccount.objects.select_related("portfolio", "account")
    serializer_class = BankAccountSerializer
    filterset_fields = ["number", "portfolio"]
    search_fields = ["number"]


class PaymentRuleSerializer(AuditedSerializer):
    class Meta:
        model = PaymentRule
        fields = ["id", "portfolio", "incoming", "party_inn", "party_account", "words", "type", "party"]


class PaymentRuleViewSet(FundViewSet, AuditedViewSet):
    """The operations that are proposed for bank payments that match nothing in the books."""

    queryset = PaymentRule.objects.select_related("portfolio", "party")
    serializer_class = PaymentRuleSerializer
    filterset_fields = ["portfolio", "incoming", "party_inn"]
    search_fields = ["party_inn", "party_account", "words"]
