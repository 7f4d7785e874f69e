"""The routes of trading accounts."""

from core.api.audited import AuditedViewSet
from core.api.serializers import AuditedSerializer
from valuation.api.access import PortfolioApiMixin
from valuation.models import TradingAccount


class TradingAccountSerializer(AuditedSerializer):
    class Meta:
        model = TradingAccount
        fields = ["id", "code", "portfolio", "account"]


class TradingAccountViewSet(PortfolioApiMixin, AuditedViewSet):
    """Which portfolio each trading account in the exchange's register of trades belongs to."""

    queryset = TradingAccount.objects.select_related("portfolio", "account")
    serializer_class = TradingAccountSerializer
    filterset_fields = ["portfolio"]
    search_fields = ["code"]
