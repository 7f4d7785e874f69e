"""A statement of net assets, as the API gives it."""

from rest_framework import serializers

from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import Serializer


def _of_line(name: str, meaning: str | None = None) -> ExactDecimalField:
    return ExactDecimalField(source=f"line.{name}", allow_null=True, help_text=meaning)


class NavLineSerializer(Serializer):
    key = serializers.CharField(source="line.key", help_text="The same for the same line on another day.")
    item = serializers.CharField(source="line.item")
    name = serializers.CharField()
    is_liability = serializers.BooleanField(source="line.is_liability")
    security = serializers.CharField(source="line.security")
    party = serializers.CharField(source="line.party")
    estate = serializers.CharField(source="line.estate")
    quantity = _of_line("quantity")
    price = _of_line("price", "Of one unit, accrued interest included.")
    accrued = _of_line("accrued")
    type = serializers.CharField(source="line.type", allow_null=True)
    measure = serializers.CharField(source="line.measure", allow_null=True)
    currency = serializers.CharField(source="line.currency")
    amount = _of_line("amount", "In its currency.")
    rate = _of_line("rate")
    value = _of_line("value", "In roubles.")
    due = DateField(source="line.due", allow_null=True)
    owed = _of_line("owed", "What a claim would be worth were it not impaired.")
    impaired = serializers.BooleanField(source="line.impaired")
    days_left = serializers.IntegerField(source="line.days_left", allow_null=True, help_text="Working days.")
    notes = serializers.ListField(child=serializers.CharField())
    fair_value = serializers.IntegerField(source="valuation", allow_null=True, help_text="An id in `fair-values`.")
    operation = serializers.IntegerField(allow_null=True, help_text="An id in `operations`.")


class NavLevelSerializer(Serializer):
    level = serializers.IntegerField(allow_null=True, help_text="Null for assets that are not at fair value.")
    value = ExactDecimalField(allow_null=True)
    share = ExactDecimalField(allow_null=True, help_text="A fraction of the assets.")


class NavTransferSerializer(Serializer):
    key = serializers.CharField(source="row.line.key")
    name = serializers.CharField(source="row.name")
    was = serializers.CharField(source="was.line.type")
    now = serializers.CharField(source="row.line.type")
    value = ExactDecimalField(source="row.line.value", allow_null=True)


class NavContributionSerializer(Serializer):
    kind = serializers.CharField()
    name = serializers.CharField()
    operation = serializers.IntegerField(allow_null=True)
    amount = ExactDecimalField()


class NavCauseSerializer(Serializer):
    reason = serializers.CharField()
    amount = ExactDecimalField()
    parts = NavContributionSerializer(many=True)


class NavChangedOperationSerializer(Serializer):
    reference = serializers.CharField()
    operation = serializers.IntegerField(allow_null=True, help_text="Null once it is deleted.")
    balance = serializers.IntegerField(allow_null=True, help_text="The id of an opening balance, instead.")
    counted = ExactDecimalField(allow_null=True, help_text="The amount that was counted, if it was.")
    currency = serializers.CharField()
    changes = serializers.ListField(child=serializers.CharField())


class NavStatementSerializer(Serializer):
    portfolio = serializers.CharField(source="nav.portfolio.code")
    date = DateField(source="nav.date")
    portfolio_name = serializers.CharField(source="nav.portfolio_name")
    kind = serializers.CharField(source="nav.kind")
    manager = serializers.CharField(source="nav.manager_name", help_text="Its name. Blank: the fund itself.")
    bank = serializers.CharField(source="nav.evidence.books.bank", help_text="The code of the main account's bank.")
    assets = ExactDecimalField(source="nav.assets", allow_null=True)
    liabilities = ExactDecimalField(source="nav.liabilities", allow_null=True)
    value = ExactDecimalField(source="nav.value", allow_null=True)
    is_stale = serializers.BooleanField(source="stale", help_text="Data have changed since it was struck or checked.")
    differs = serializers.BooleanField(help_text="The last check found that today's data give it otherwise.")
    changed_operations = NavChangedOperationSerializer(many=True, help_text="Since it was struck.")
    missing = serializers.ListField(child=serializers.CharField())
    problems = serializers.ListField(child=serializers.CharField())
    lines = NavLineSerializer(source="rows", many=True)
    overdue = NavLineSerializer(many=True)
    levels = NavLevelSerializer(many=True)
    transfers = NavTransferSerializer(many=True)
    previous = serializers.IntegerField(source="previous.pk", allow_null=True, help_text="The last complete NAV.")
    change = ExactDecimalField(allow_null=True)
    causes = NavCauseSerializer(many=True, help_text="They add up to `change`.")
    why_no_causes = serializers.CharField()
    versions = serializers.PrimaryKeyRelatedField(many=True, read_only=True, pk_field=serializers.IntegerField())  # type: ignore[var-annotated]
