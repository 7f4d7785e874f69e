"""The list of net asset values."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, cast

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from approvals.templatetags.approvals import status_badge
from core.admin import Button, ReadOnlyAdmin, Route, badge, number_column
from core.engine.registry import Registry
from core.presentation.formatting import number
from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.nav import corrections, overview, period, statement
from valuation.models import Nav
from valuation.models.nav.navs import NavQuerySet
from valuation.presentation.freshness import STALE
from valuation.selectors.freshness import stale_navs
from valuation.services.nav.navs import PREPARE

# Subjects that stand on NAV, and have no model of their own, route their pages here.
NAV_PAGES: Registry[Sequence[Route]] = Registry("source of pages about NAVs")


def _roubles(value: Any) -> str:
    return number(value, 2)


@admin.register(Nav)
class NavAdmin(PortfolioAdminMixin, ReadOnlyAdmin):
    routes = [*overview.ROUTES, *period.ROUTES, *corrections.ROUTES, *statement.ROUTES]
    list_display = [
        "date",
        "headed",
        number_column("assets", _("assets"), _roubles),
        number_column("liabilities", _("liabilities"), _roubles),
        number_column("value", _("net asset value"), _roubles),
        "status",
    ]
    list_display_links = ["date", "headed"]
    list_filter = ["portfolio", "kind", "proposal__status"]
    search_fields = ["portfolio__code", "portfolio__name", "portfolio_name"]
    date_hierarchy = "date"
    empty_hint = _("NAV appears here once the fund's accountant has entered the operations.")

    def get_routes(self) -> Sequence[Route]:
        return [*super().get_routes(), *chain.from_iterable(NAV_PAGES.values())]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Nav]:
        navs = cast("NavQuerySet", super().get_queryset(request)).for_lists()
        return navs.prefetch_related("proposal__corrections")

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        """Ask which NAVs are stale only for the list. It is a long query, which a record's own pages do not need."""
        changelist = super().get_changelist_instance(request)
        shown = Nav.objects.filter(pk__in=[nav.pk for nav in changelist.result_list])
        stale = set(stale_navs(shown).values_list("pk", flat=True))
        for nav in changelist.result_list:
            nav.is_stale = nav.pk in stale
        return changelist

    def list_buttons(self, request: HttpRequest) -> list[Button]:
        exports = [
            Button(label, reverse("admin:core_load_table", args=[table, "xlsx"]), "download")
            for table, label in (("navs", _("NAVs, Excel")), ("nav_lines", _("Their lines, Excel")))
        ]
        return [overview.period_button(), *exports] if request.user.has_perm(PREPARE) else exports

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        """Keep the addresses that filter by the portfolio's latest kind."""
        return lookup == "portfolio__kind__exact" or super().lookup_allowed(lookup, value, request)

    @admin.display(description=_("portfolio"), ordering="portfolio")
    def headed(self, nav: Nav) -> str:
        return nav.portfolio_name

    @admin.display(description=_("status"), ordering="proposal__status")
    def status(self, nav: Nav) -> str:
        marks = [status_badge(nav.proposal)]
        if nav.proposal.corrects_id:
            marks.append(badge(_("Restatement")))
        if nav.is_stale:
            marks.append(badge(_("Not checked again") if nav.proposal.approved_on else STALE, "warning"))
        if nav.value is None:
            marks.append(badge(_("Incomplete"), "danger"))
        if nav.problems:
            marks.append(badge(_("Problems: %(count)s") % {"count": nav.problems}, "warning"))
        return format_html_join(" ", "{}", zip(marks))
