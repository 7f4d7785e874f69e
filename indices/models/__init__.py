"""The stored records of indices."""

from indices.models import edits  # noqa: F401 - it adds a trigger
from indices.models.announcements import Announcement
from indices.models.bases import Base, Constituent
from indices.models.changes import Change
from indices.models.definitions import Index, IndexVersion
from indices.models.holds import Hold
from indices.models.quote_packs import QuotePack
from indices.models.restatements import Discrepancy, Restatement
from indices.models.retirements import IndexRetirement
from indices.models.reviews import BaseReview, DecidedDates, ReviewChoice
from indices.models.trials import Trial
from indices.models.values import Value

__all__ = [
    "Announcement",
    "Base",
    "BaseReview",
    "Change",
    "Constituent",
    "DecidedDates",
    "Discrepancy",
    "Hold",
    "Index",
    "IndexRetirement",
    "IndexVersion",
    "QuotePack",
    "Restatement",
    "ReviewChoice",
    "Trial",
    "Value",
]
