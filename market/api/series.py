"""The read-only API of daily figures, which are added and corrected by loading a file."""

from core.api.serializers import ModelSerializer
from core.api.views import ReadOnlyViewSet
from market.models import CurveDay, FxRate, IndexedFace, Indicator, Quote, VendorPrice


class QuoteSerializer(ModelSerializer):
    class Meta:
        model = Quote
        fields = [
            *("id", "date", "security", "venue", "market_price2", "close", "last_bid", "last_offer"),
            *("trades", "turnover", "negotiated_turnover", "volume", "accrued", "load"),
        ]


class QuoteViewSet(ReadOnlyViewSet):
    """Prices as they were: bonds in percent, and no split applied."""

    queryset = Quote.objects.select_related("security").order_by("date", "pk")
    serializer_class = QuoteSerializer
    filterset_fields = {"security": ["exact"], "venue": ["exact"], "date": ["exact", "gte", "lte"]}


class IndicatorSerializer(ModelSerializer):
    class Meta:
        model = Indicator
        fields = ["id", "date", "code", "value", "load"]


class IndicatorViewSet(ReadOnlyViewSet):
    """Index levels and yields, the key rate, pension assets."""

    queryset = Indicator.objects.order_by("date", "pk")
    serializer_class = IndicatorSerializer
    filterset_fields = {"code": ["exact"], "date": ["exact", "gte", "lte"]}


class CurveDaySerializer(ModelSerializer):
    class Meta:
        model = CurveDay
        fields = ["id", "date", "b1", "b2", "b3", "t1", "g1", "g2", "g3", "g4", "g5", "g6", "g7", "g8", "g9", "load"]


class CurveDayViewSet(ReadOnlyViewSet):
    """The exchange's G-curve parameters."""

    queryset = CurveDay.objects.order_by("date", "pk")
    serializer_class = CurveDaySerializer
    filterset_fields = {"date": ["exact", "gte", "lte"]}


class FxRateSerializer(ModelSerializer):
    class Meta:
        model = FxRate
        fields = ["id", "date", "currency", "per", "rate", "against", "load"]


class FxRateViewSet(ReadOnlyViewSet):
    """`per` units of the currency cost `rate` of the one that it is quoted against."""

    queryset = FxRate.objects.order_by("date", "pk")
    serializer_class = FxRateSerializer
    filterset_fields = {"currency": ["exact"], "against": ["exact"], "date": ["exact", "gte", "lte"]}


class VendorPriceSerializer(ModelSerializer):
    class Meta:
        model = VendorPrice
        fields = ["id", "date", "security", "source", "price", "load"]


class VendorPriceViewSet(ReadOnlyViewSet):
    """Prices from pricing services."""

    queryset = VendorPrice.objects.select_related("security").order_by("date", "pk")
    serializer_class = VendorPriceSerializer
    filterset_fields = {"security": ["exact"], "source": ["exact"], "date": ["exact", "gte", "lte"]}


class IndexedFaceSerializer(ModelSerializer):
    class Meta:
        model = IndexedFace
        fields = ["id", "date", "security", "face", "load"]


class IndexedFaceViewSet(ReadOnlyViewSet):
    """The face of an index-linked bond, day by day."""

    queryset = IndexedFace.objects.select_related("security").order_by("date", "pk")
    serializer_class = IndexedFaceSerializer
    filterset_fields = {"security": ["exact"], "date": ["exact", "gte", "lte"]}
