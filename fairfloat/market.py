"""The types that the three calculations share."""

from core.engine.dates import Series
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond, Offer, Payment
from market.engine.calendar import Calendar
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE, Agency, DayCount, EntityKind, OfferKind, RelationKind, SecurityType
from market.engine.fx import ExchangeRate, ExchangeRates
from market.engine.ratings import AgencyRating, RatingHistory
from market.engine.splits import Split

__all__ = [
    "HOME_VENUE",
    "Agency",
    "AgencyRating",
    "Bond",
    "Calendar",
    "CannotCalculate",
    "Curve",
    "DayCount",
    "EntityKind",
    "ExchangeRate",
    "ExchangeRates",
    "Note",
    "Offer",
    "OfferKind",
    "Payment",
    "RatingHistory",
    "RelationKind",
    "SecurityType",
    "Series",
    "Split",
]
