from core.api.routers import staff
from market.api import fetching, series, views


def register() -> None:
    """Add the endpoints of the staff API."""
    staff.register("entities", views.EntityViewSet)
    staff.register("other-names", views.OtherNameViewSet)
    staff.register("relations", views.RelationViewSet)
    staff.register("securities", views.SecurityViewSet)
    staff.register("share-counts", views.ShareCountViewSet)
    staff.register("listings", views.ListingViewSet)
    staff.register("events", views.EventViewSet)
    staff.register("calendar", views.CalendarDayViewSet)
    staff.register("aliases", views.AliasViewSet)
    staff.register("cashflows", views.CashFlowViewSet)
    staff.register("ratings", views.RatingViewSet)
    staff.register("rating-floors", views.RatingFloorViewSet)
    staff.register("quotes", series.QuoteViewSet)
    staff.register("indicators", series.IndicatorViewSet)
    staff.register("curve", series.CurveDayViewSet)
    staff.register("fx-rates", series.FxRateViewSet)
    staff.register("vendor-prices", series.VendorPriceViewSet)
    staff.register("indexed-faces", series.IndexedFaceViewSet)
    staff.register("fetches", fetching.FetchedViewSet)
