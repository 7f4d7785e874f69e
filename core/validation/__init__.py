"""Refusals, and the checks of dates that all apps share."""
