"""The schedule of periodic tasks.

Beat and `run_scheduled` both read this, and each task decides whether it has work.
"""

import re
from collections.abc import Iterable
from datetime import time

from django.core.exceptions import ImproperlyConfigured

MINUTE = 60
HOUR = 60 * MINUTE

CELERY_BEAT_SCHEDULE = {
    # First, because `run_scheduled` goes in this order and a snapshot cannot wait.
    "take-snapshot": {"task": "market.tasks.take_snapshot", "schedule": MINUTE},
    "resume-jobs": {"task": "core.tasks.resume_jobs", "schedule": MINUTE},
    "send-reminders": {"task": "approvals.tasks.send_reminders", "schedule": HOUR},
    "remind-issuers": {"task": "freefloat.tasks.remind_issuers", "schedule": HOUR},
    "disclose-due": {"task": "approvals.tasks.disclose_due", "schedule": 5 * MINUTE},
    "sign-head": {"task": "approvals.tasks.sign_head", "schedule": 10 * MINUTE},
    "check-rating-groups": {"task": "valuation.tasks.check_rating_groups", "schedule": HOUR},
    "warn-of-lapses": {"task": "valuation.tasks.warn_of_lapses", "schedule": HOUR},
    "warn-of-differences": {"task": "valuation.tasks.warn_of_differences", "schedule": HOUR},
    "clear-uploads": {"task": "core.tasks.clear_uploads", "schedule": HOUR},
    "fetch-when-due": {"task": "market.tasks.fetch_when_due", "schedule": MINUTE},
    "check-index-values": {"task": "indices.tasks.check_values_when_due", "schedule": 10 * MINUTE},
    "propose-index-bases": {"task": "indices.tasks.propose_due_bases", "schedule": 30 * MINUTE},
    "publish-index-values": {"task": "indices.tasks.publish_values", "schedule": 10 * MINUTE},
    "check-navs": {"task": "valuation.tasks.check_navs_when_due", "schedule": 10 * MINUTE},
    "strike-navs": {"task": "valuation.tasks.strike_navs_when_due", "schedule": 10 * MINUTE},
    "check-limits": {"task": "valuation.tasks.check_limits_again", "schedule": HOUR},
    "value-securities": {"task": "valuation.tasks.value_securities", "schedule": 10 * MINUTE},
    "pack-quotes": {"task": "indices.tasks.pack_quotes", "schedule": HOUR},
}


def times_of_day(setting: str, texts: Iterable[str]) -> list[int | time]:
    """Read a setting's hours (`6`), which stay numbers, and times (`18:40`)."""
    times: list[int | time] = []
    for text in map(str.strip, texts):
        if text.isdecimal():
            times.append(int(text))
        elif re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]", text):
            times.append(time.fromisoformat(text.zfill(5)))
        else:
            raise ImproperlyConfigured(f"{setting}: “{text}” is not an hour such as 6, or a time such as 18:40.")
    return times
