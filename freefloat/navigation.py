"""The entries of free float in the sidebar, and its buttons on a share's page."""

from django.utils.translation import gettext_lazy as _

from approvals.models.roles import WORKFLOW_ROLES, Role
from approvals.selectors.calendar import CALENDAR_SOURCES
from core.admin import Button, admin_url
from core.models import User
from core.public.site import MenuLink, SiteSection, add_section
from core.web.navigation import MenuSection, register_section
from freefloat.admin import issuers
from freefloat.admin.search import entity_pages
from freefloat.models import (
    Assessment,
    Coefficient,
    IssuerRequest,
    ListingThreshold,
    Methodology,
    Register,
    RelationList,
    Review,
    Suggestion,
)
from freefloat.presentation import setup
from freefloat.public.preview import latest_by_methodology
from freefloat.selectors import calendar
from freefloat.selectors.issuers import is_issuer
from market.admin.buttons import ENTITY_BUTTONS, ENTITY_ROUTES, SECURITY_BUTTONS
from market.admin.search import ENTITY_PAGES
from market.engine.enums import SHARE_TYPES
from market.models import Entity, Security

FREE_FLOAT = MenuSection(_("Free float"), order=20)


def register() -> None:
    """Add the app's pages to the back office and to the public site."""
    register_section(FREE_FLOAT)
    FREE_FLOAT.add(_("Issuers"), "apartment", Entity, "issuers", permission=issuers.IssuerListPage.permission)
    FREE_FLOAT.add(_("Shareholder registers"), "list_alt", Register)
    FREE_FLOAT.add(_("Affiliates and founders"), "groups", RelationList)
    FREE_FLOAT.add(_("Requests to issuers"), "outgoing_mail", IssuerRequest)
    FREE_FLOAT.add(_("Assessments"), "calculate", Assessment)
    FREE_FLOAT.add(_("Reviews"), "event_repeat", Review)
    FREE_FLOAT.add(_("Suggested reviews"), "bolt", Suggestion)
    FREE_FLOAT.add(_("Approved coefficients"), "verified", Coefficient)
    FREE_FLOAT.add(_("Listing checks"), "rule", ListingThreshold, "checks", permission="freefloat.view_coefficient")
    FREE_FLOAT.add(_("Methodologies"), "menu_book", Methodology)
    FREE_FLOAT.list_for([Role.ANALYST, Role.FREE_FLOAT_ANALYST, Role.AUDITOR])
    FREE_FLOAT.list_for(WORKFLOW_ROLES, Coefficient, Methodology)
    FREE_FLOAT.list_for([Role.SECRETARY], Review)
    FREE_FLOAT.list_for([Role.APPROVER], (Entity, "issuers"), Assessment, Review, (ListingThreshold, "checks"))
    for route in issuers.ROUTES:
        ENTITY_ROUTES.append(route)
    ENTITY_BUTTONS.add("freefloat", _entity_buttons)
    SECURITY_BUTTONS.add("freefloat", _security_buttons)
    ENTITY_PAGES.append(entity_pages)
    CALENDAR_SOURCES.append(calendar.review_dates)
    CALENDAR_SOURCES.append(calendar.answers_due)
    setup.register()

    add_section(
        SiteSection(
            _("Free-float coefficients"),
            _("The part of each share issue that is in free float, its history and how it is calculated."),
            [
                MenuLink(_("Free-float coefficients"), "freefloat:list"),
                MenuLink(_("Free-float methodologies"), "freefloat:methodologies"),
            ],
            order=10,
            template="public/freefloat/latest.html",
            preview=latest_by_methodology,
        )
    )


def _entity_buttons(entity: Entity, actor: User) -> list[Button]:
    if not actor.has_perm(issuers.IssuerPage.permission):
        return []
    own = [Button(_("Issuer's page"), admin_url(entity, "issuer"), "apartment")] if is_issuer(entity) else []
    return [*own, Button(_("What it holds"), admin_url(entity, "holder"), "account_tree")]


def _security_buttons(security: Security, actor: User) -> list[Button]:
    may_view = actor.has_perms(["freefloat.view_register", "freefloat.view_assessment"])
    if security.type not in SHARE_TYPES or not may_view:
        return []
    issuers_page = admin_url(security.issuer, "issuer", security=security.pk) if security.issuer else ""
    return [
        *([Button(_("Issuer's page"), issuers_page, "apartment")] if issuers_page else []),
        Button(_("Shareholder registers"), admin_url(Register, security=security.pk)),
        Button(_("Free float"), admin_url(Assessment, security=security.pk)),
    ]
