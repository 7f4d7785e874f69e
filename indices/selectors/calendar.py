"""The calendar's dates of indices: the days of their regular reviews."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from approvals.selectors.calendar import CalendarEntry, Period
from core.models import User
from core.web.links import admin_url
from indices.models import Base, BaseReview
from indices.models.reviews import month_name
from indices.selectors.review_calendar import slots_in

_DAYS = {
    "cutoff": _("cut-off"),
    "weighting_day": _("weighting day"),
    "announce_by": _("announcement deadline"),
    "first_day": _("first day"),
}


def review_dates(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield the review calendar's days for the indices in use. Those that share a day are one entry."""
    if not (user.installation.offers(BaseReview) and user.has_perm("indices.view_basereview")):
        return
    in_use, together = set(Base.objects.order_by().values_list("index", flat=True).distinct()), defaultdict(list)
    # January's review is cut off in December, and December's may take effect in January.
    for slot in slots_in(period.first.year - 1, period.last.year + 1):
        if slot.review or slot.index.pk in in_use:
            for name in _DAYS:
                together[slot.month, name, getattr(slot.shown_days, name)].append(slot.index)
    for (month, name, day), indices in together.items():
        details = {"day": _DAYS[name], "month": month_name(month), "indices": ", ".join(x.code for x in indices)}
        yield CalendarEntry(
            f"index-review-{month}-{name}-{indices[0].pk}",
            day,
            _("Index review (%(month)s), %(day)s: %(indices)s") % details,
            admin_url(BaseReview, "calendar", year=month.year),
        )
