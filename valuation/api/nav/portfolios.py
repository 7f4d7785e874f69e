"""The routes of portfolios, management companies, their users and real estate."""

from datetime import date
from typing import Any

from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.audited import AuditedViewSet
from core.api.fields import CodeField, DateField, IdField
from core.api.serializers import AuditedSerializer, Serializer
from core.api.views import ANY_CODE, StaffViewSet, command
from market.models import Entity
from valuation.api.access import PortfolioApiMixin
from valuation.models import Employee, Estate, Manager, Pool, Portfolio
from valuation.presentation.nav.headings import correction_warning, undated_notice
from valuation.selectors.access import seen_former_terms, seen_periods
from valuation.services.nav import terms


class PortfolioSerializer(AuditedSerializer):
    final_fields = ["code"]  # frozen statements name it by its code

    class Meta:
        model = Portfolio
        fields = ["code", "name", "kind", "manager", "bank"]


class TermsSerializer(Serializer):
    first_day = DateField(source="start", allow_null=True, help_text="Null: from the beginning.")
    last_day = DateField(allow_null=True, help_text="Null for the latest terms.")
    kind = serializers.ChoiceField(Pool.choices)
    manager = serializers.IntegerField(source="manager.pk", allow_null=True, help_text="An id in `managers`.")
    bank = serializers.CharField(source="bank.code", allow_null=True)


class TermsChangeSerializer(Serializer):
    first_day = DateField(allow_null=True, help_text="Null: from the beginning, to correct a slip.")
    kind = serializers.ChoiceField(Pool.choices, required=False)
    manager = IdField(queryset=Manager.objects.all(), required=False, allow_null=True)
    bank = CodeField(queryset=Entity.objects.all(), required=False, allow_null=True)
    change_reason = serializers.CharField(help_text="Kept in the history.")


class PortfolioTermsSerializer(Serializer):
    terms = TermsSerializer(many=True, help_text="Oldest first.")
    warnings = serializers.ListField(child=serializers.CharField(), required=False)


class PortfolioViewSet(PortfolioApiMixin, AuditedViewSet):
    """The portfolios that you may see. One with no `manager` is the fund's own. `bank` keeps its main account.

    `kind`, `manager` and `bank` are the latest ones. Once a NAV is approved, a change to them holds from today.
    """

    portfolio_path = "pk"
    queryset = Portfolio.objects.select_related("bank")
    serializer_class = PortfolioSerializer
    lookup_field, lookup_value_regex = "code", ANY_CODE
    filterset_fields = ["kind"]
    search_fields = ["code", "name"]
    _start: date | None = None

    def save(self, record: Portfolio, reason: str) -> Portfolio:
        self._start = terms.edit_portfolio(record, self.actor, reason)
        return record

    def answer(self, record: Any, code: int = status.HTTP_200_OK) -> Response:
        response = super().answer(record, code)
        if self._start:
            response.data.setdefault("warnings", []).append(undated_notice(self._start))
        return response

    def versions_of(self, ids: list[int]) -> Any:
        versions = [*super().versions_of(ids), *seen_former_terms(ids, self.actor)]
        return sorted(versions, key=lambda version: version.history_date, reverse=True)


class PortfolioTermsViewSet(PortfolioApiMixin, StaffViewSet):
    """A portfolio's terms by date. They have a prefix of their own, since any text after `portfolios/` is a code."""

    portfolio_path = "pk"
    queryset = Portfolio.objects.select_related("bank")
    serializer_class = PortfolioTermsSerializer
    filter_backends = []
    lookup_field, lookup_value_regex = "code", f"{ANY_CODE}(?<!/change)"

    def retrieve(self, request: Request, code: str) -> Response:
        """The portfolio's kind, manager and bank, period by period."""
        return Response(PortfolioTermsSerializer({"terms": seen_periods(self.get_object(), self.actor)}).data)

    @command(TermsChangeSerializer, PortfolioTermsSerializer)
    def change(self, request: Request, code: str) -> Response:
        """Change the terms that you give, from a date. Approved NAVs that it reaches go under `navs/corrections`."""
        portfolio, changes = self.get_object(), self.given(TermsChangeSerializer)
        start, reason = changes.pop("first_day"), changes.pop("change_reason")
        terms.record_change(portfolio, start, changes, self.actor, reason)
        warnings = list(filter(None, [correction_warning(portfolio, start)]))
        return Response(PortfolioTermsSerializer({"terms": list(portfolio.periods()), "warnings": warnings}).data)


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
