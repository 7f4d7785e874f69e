"""The routes of portfolios, management companies, their users and real estate."""

from core.api.audited import AuditedViewSet
from core.api.serializers import AuditedSerializer
from core.api.views import ANY_CODE
from valuation.api.access import PortfolioApiMixin
from valuation.models import Employee, Estate, Manager, Portfolio


class PortfolioSerializer(AuditedSerializer):
    final_fields = ["code"]  # frozen statements name it by its code

    class Meta:
        model = Portfolio
        fields = ["code", "name", "kind", "manager", "bank"]


class PortfolioViewSet(PortfolioApiMixin, AuditedViewSet):
    """The portfolios that you may see. One with no `manager` is the fund's own. `bank` keeps its main account."""

    portfolio_path = "pk"
    queryset = Portfolio.objects.select_related("bank")
    serializer_class = PortfolioSerializer
    lookup_field, lookup_value_regex = "code", ANY_CODE
    filterset_fields = ["kind"]
    search_fields = ["code", "name"]


class ManagerSerializer(AuditedSerializer):
    class Meta:
        model = Manager
        fields = ["id", "name"]


class ManagerViewSet(AuditedViewSet):
    """Management companies."""

    queryset = Manager.objects.all()
    serializer_class = ManagerSerializer
    search_fields = ["name"]


class EmployeeSerializer(AuditedSerializer):
    class Meta:
        model = Employee
        fields = ["id", "user", "manager"]


class EmployeeViewSet(AuditedViewSet):
    """Which management company a user works for, and so whose portfolios they see."""

    queryset = Employee.objects.select_related("user").order_by("pk")
    serializer_class = EmployeeSerializer
    filterset_fields = ["user", "manager"]


class EstateSerializer(AuditedSerializer):
    final_fields = ["code"]

    class Meta:
        model = Estate
        fields = ["code", "name"]


class EstateViewSet(AuditedViewSet):
    """Real estate."""

    queryset = Estate.objects.all()
    serializer_class = EstateSerializer
    lookup_field, lookup_value_regex = "code", ANY_CODE
    search_fields = ["code", "name"]
