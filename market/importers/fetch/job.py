"""What the tasks must know of a fetch without importing its HTTP client."""

from datetime import timedelta

JOB = "market.fetch"
LOOK_BACK = timedelta(days=14)  # of a regular run: longer than the New Year holidays
