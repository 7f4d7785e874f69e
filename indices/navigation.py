"""The menus of indices, in the admin and on the public site."""

from django.utils.translation import gettext_lazy as _

from approvals.models.roles import DECIDING_ROLES, Role
from approvals.selectors.calendar import CALENDAR_SOURCES
from core.public.site import MenuLink, SiteSection, add_section
from core.web.navigation import MenuSection, register_section
from core.web.search import register_search
from indices.admin.changes import event_buttons
from indices.admin.search import INDEX_SEARCH
from indices.models import Base, BaseReview, Change, Hold, Index, Restatement, Trial, Value
from indices.presentation import setup
from indices.public import factsheets
from indices.selectors import calendar
from market.admin.buttons import EVENT_BUTTONS

INDICES = MenuSection(_("Indices"), order=30)


def register() -> None:
    """Add the app's pages to the back office and to the public site."""
    register_section(INDICES)
    INDICES.add(_("Indices today"), "monitoring", Value, "overview")
    INDICES.add(_("The day's checks"), "rule", Value, "checks")
    INDICES.add(_("Index values"), "show_chart", Value)
    INDICES.add(_("Held values"), "pause_circle", Hold)
    INDICES.add(_("Review calendar"), "calendar_month", BaseReview, "calendar")
    INDICES.add(_("Base reviews"), "fact_check", BaseReview)
    INDICES.add(_("Index bases"), "list_alt", Base)
    INDICES.add(_("Extraordinary changes"), "alt_route", Change)
    INDICES.add(_("Restatements"), "difference", Restatement)
    INDICES.add(_("What if"), "science", Trial)
    INDICES.add(_("Definitions"), "menu_book", Index)
    INDICES.list_for([Role.ANALYST, Role.INDEX_ANALYST, Role.AUDITOR])
    INDICES.list_for([*DECIDING_ROLES, Role.PUBLISHER], (Value, "overview"), Index)
    INDICES.list_for([Role.PUBLISHER], Base)
    INDICES.list_for([Role.SECRETARY], BaseReview)
    INDICES.list_for([Role.APPROVER], (Value, "checks"), Hold, BaseReview, Change, Restatement)

    EVENT_BUTTONS.add("indices", event_buttons)
    register_search(INDEX_SEARCH)
    CALENDAR_SOURCES.append(calendar.review_dates)
    setup.register()

    add_section(
        SiteSection(
            _("Indices"),
            _("Daily values of the indices, their bases and the rules that they are calculated by."),
            [MenuLink(_("Indices"), "indices:list"), MenuLink(_("Index announcements"), "indices:announcements")],
            order=20,
            template="public/indices/preview.html",
            preview=factsheets.preview,
        )
    )
