"""The admin pages of market and reference data."""

from market.admin import calendar, entities, events, fetching, ratings, securities, series  # noqa: F401
