"""The routes of what is coming for portfolios' holdings."""

from datetime import date

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import DateField, ExactDecimalField, RatioField
from core.api.serializers import Serializer
from core.api.views import StaffViewSet
from market.engine.enums import OfferKind
from valuation.engine.nav.upcoming import UpcomingKind
from valuation.models import Portfolio
from valuation.presentation.nav import upcoming
from valuation.selectors.nav.upcoming import USUAL_PERIOD, PortfolioOutlook, outlook


class UpcomingQuerySerializer(Serializer):
    date = DateField(required=False, help_text="The day at whose end the holdings are taken. By default, today.")
    last = DateField(required=False, help_text="By default, 90 days later.")


class UpcomingSerializer(Serializer):
    date = DateField(source="event.date", help_text="For a dividend, its record date.")
    kind = serializers.CharField(source="event.kind", help_text=f"One of: {', '.join(UpcomingKind)}.")
    security = serializers.CharField(source="event.security")
    quantity = ExactDecimalField(source="event.quantity")
    per_unit = ExactDecimalField(source="event.per_unit", allow_null=True, help_text="Null while it is not known.")
    amount = ExactDecimalField(source="event.amount", allow_null=True)
    currency = serializers.CharField(source="event.currency")
    offer = serializers.CharField(source="event.offer", allow_null=True, help_text=f"One of: {', '.join(OfferKind)}.")
    ratio = RatioField(source="event.ratio", allow_null=True)
    successor = serializers.CharField(source="event.successor")


class PortfolioOutlookSerializer(Serializer):
    portfolio = serializers.CharField(source="portfolio.code")
    events = UpcomingSerializer(source="rows", many=True)
    totals = serializers.DictField(child=ExactDecimalField(), help_text="By currency, without offers.")
    is_complete = serializers.BooleanField(help_text="If not, the totals lack sums that are not known yet.")


class OutlookSerializer(Serializer):
    date = DateField()
    last = DateField()
    portfolios = PortfolioOutlookSerializer(many=True)


class UpcomingRoutes(StaffViewSet):
    @extend_schema(parameters=[UpcomingQuerySerializer], responses=OutlookSerializer)
    @action(detail=False, filter_backends=[], pagination_class=None)
    def upcoming(self, request: Request) -> Response:
        """The coupons, offers, maturities, dividends, splits and conversions that are coming for the holdings."""
        day, last, outlooks = self._outlook()
        return Response(OutlookSerializer({"date": day, "last": last, "portfolios": outlooks}).data)

    @extend_schema(
        parameters=[UpcomingQuerySerializer], responses={(200, "application/octet-stream"): OpenApiTypes.BINARY}
    )
    @action(detail=False, filter_backends=[], pagination_class=None, url_path="upcoming/excel")
    def upcoming_excel(self, request: Request) -> HttpResponse:
        """What is coming, as a workbook."""
        day, _last, outlooks = self._outlook()
        return upcoming.download(outlooks, day, "xlsx")

    def _outlook(self) -> tuple[date, date, list[PortfolioOutlook]]:
        asked = UpcomingQuerySerializer(data=self.request.query_params)
        asked.is_valid(raise_exception=True)
        day = asked.validated_data.get("date") or timezone.localdate()
        last = asked.validated_data.get("last") or day + USUAL_PERIOD
        return day, last, outlook(Portfolio.objects.seen_by(self.actor, day).order_by("code"), day, last)
