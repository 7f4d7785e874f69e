"""Fetches the exchange's and the bank's feeds over HTTP. What arrives goes to the loader as it is."""

from datetime import timedelta

JOB = "market.fetch"
LOOK_BACK = timedelta(days=14)  # of a regular run: longer than the New Year holidays
