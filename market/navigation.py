"""The market's entries in the sidebar."""

from django.utils.translation import gettext_lazy as _

from core.web.navigation import ADMINISTRATION, LOADING, MenuSection, register_section
from market.admin import search
from market.models import CalendarDay, CurveDay, Entity, Event, Fetched, Quote, Rating, Relation, Security

MARKET = MenuSection(_("Market data"), order=60)

REFERENCE = MenuSection(_("Reference data"), order=70)


def register() -> None:
    """Add the market's pages to the sidebar, and its records to the search box."""
    register_section(MARKET)
    MARKET.add(_("Data health"), "monitor_heart", Quote, "health")
    MARKET.add(_("Quotes and rates"), "candlestick_chart", Quote)
    MARKET.add(_("Yield curve"), "show_chart", CurveDay, "on")
    MARKET.add(_("Ratings"), "grade", Rating)
    register_section(REFERENCE)
    REFERENCE.add(_("Issuers and shareholders"), "domain", Entity)
    REFERENCE.add(_("Relations"), "account_tree", Relation)
    REFERENCE.add(_("Securities"), "contract", Security)
    REFERENCE.add(_("Corporate actions"), "event_note", Event)
    ADMINISTRATION.add(_("Working-day calendar"), "calendar_month", CalendarDay, "year")
    LOADING.add(_("Fetching from sources"), "cloud_download", Fetched)
    search.register()
