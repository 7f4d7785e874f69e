"""The sidebar's section for indices."""

from django.utils.translation import gettext_lazy as _

from core.web.navigation import section
from indices.models import Base, BaseReview, Change, Hold, Index, Restatement, Trial, Value

INDICES = section(_("Indices"), order=30)


def register() -> None:
    """Add the pages of indices to the sidebar."""
    INDICES.add(_("Indices today"), "monitoring", Value, "overview")
    INDICES.add(_("Index values"), "show_chart", Value)
    INDICES.add(_("Held values"), "pause_circle", Hold)
    INDICES.add(_("Review calendar"), "calendar_month", BaseReview, "calendar")
    INDICES.add(_("Base reviews"), "fact_check", BaseReview)
    INDICES.add(_("Index bases"), "list_alt", Base)
    INDICES.add(_("Extraordinary changes"), "alt_route", Change)
    INDICES.add(_("Restatements"), "difference", Restatement)
    INDICES.add(_("What if"), "science", Trial)
    INDICES.add(_("Definitions"), "menu_book", Index)
