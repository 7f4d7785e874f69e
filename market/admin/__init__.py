"""The admin pages of market and reference data."""

from market.admin import calendar, entities, events, fetching, ratings, replaced_values, securities, series  # noqa: F401
from market.presentation import replaced_values as _finder  # noqa: F401
