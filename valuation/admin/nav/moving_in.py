"""The guide from an empty installation to a first NAV, and the old system's figures that it is set against."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from core.admin import AuditedAdmin, Button, Page, Route, admin_url, number_column
from core.presentation.formatting import at_least
from valuation.admin.access import PortfolioAdminMixin
from valuation.models import FormerNav, OpeningBalance
from valuation.presentation.nav.moving_in import Guide

GUIDE = "valuation.view_formernav"


def guide_button() -> Button:
    return Button(GuidePage.title, admin_url(OpeningBalance, "guide"), "checklist")


class GuidePage(Page):
    template_name = "valuation/moving_in/guide.html"
    title = _("Moving in")
    permission = GUIDE

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        steps = Guide(self.actor).steps()
        following = next((step for step in steps if not step.is_done), None)
        return super().get_context_data(steps=steps, following=following, **kwargs)


@admin.register(FormerNav)
class FormerNavAdmin(PortfolioAdminMixin, AuditedAdmin):
    fields = ["portfolio", "date", "value"]
    list_display = ["portfolio", "date", number_column("value", _("net asset value"), lambda value: at_least(value, 2))]
    list_select_related = ["portfolio"]
    empty_hint = _("Enter each portfolio's NAV as the old system gave it, and see whether the first NAV here agrees.")

    def list_buttons(self, request: HttpRequest) -> list[Button]:
        return [guide_button(), *super().list_buttons(request)]

    def response_post_save_add(self, request: HttpRequest, obj: FormerNav) -> HttpResponse:
        return redirect(guide_button().url)

    response_post_save_change = response_post_save_add


ROUTES = [Route("guide/", GuidePage, "guide")]
