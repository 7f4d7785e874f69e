"""The pages that issue and revoke API tokens, and the address of a calendar feed."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.admin.base import ReadOnlyAdmin, Route
from core.admin.columns import badge
from core.admin.pages import FormPage
from core.models import Token
from core.security import second_factor, tokens
from core.validation.errors import NotAllowed
from core.web.forms import Form
from core.web.links import Button, admin_url

USUAL_LIFE = timedelta(days=90)


def _docs_button() -> Button:
    return Button(_("API reference"), reverse("api:docs"), "menu_book")


class TokenForm(Form):
    name = forms.CharField(
        label=pgettext_lazy("token", "Name"), max_length=100, help_text=_("The program or script that will use it.")
    )
    valid_to = forms.DateField(
        label=_("Valid through"), initial=lambda: timezone.localdate() + USUAL_LIFE, help_text=_("A year at most.")
    )


class IssuePage(FormPage):
    title = _("New API token")
    intro = _("A program that has your token can do all that you can, and the history will name you as the author.")
    form_class = TokenForm
    submit_label = _("Create the token")

    def check_permission(self) -> None:
        """Allow every staff member."""

    def perform(self, form: TokenForm) -> None:
        self.secret = tokens.issue(
            self.actor, verified=bool(second_factor.verified_device(self.request)), **form.cleaned_data
        )

    def form_valid(self, form: TokenForm) -> HttpResponse:
        response = super().form_valid(form)
        if form.errors:
            return response
        # Shown in this answer, because after a redirect it would have been stored in a session or a cookie.
        buttons = [_docs_button(), Button(_("Back to the tokens"), admin_url(Token), style="primary")]
        example = self.request.build_absolute_uri(reverse("api:me"))
        context = self.get_context_data(secret=self.secret, example=example, buttons=buttons)
        return TemplateResponse(self.request, "core/token.html", context)


class FeedPage(FormPage):
    title = _("Calendar feed")
    template_name = "core/calendar_feed_form.html"
    intro = _(
        "Outlook, Thunderbird or a phone can show your calendar by a secret address. It gives titles, dates and links, "
        "and no figures. Whoever has the address can read them without signing in."
    )

    def check_permission(self) -> None:
        """Allow every staff member."""

    @cached_property
    def feed(self) -> Token | None:
        return self.actor.tokens.filter(is_feed=True, revoked_at=None).first()

    @property
    def submit_label(self) -> Any:
        return _("Replace the address") if self.feed else _("Create an address")

    def get_buttons(self) -> Sequence[Button]:
        return [_revoke_button(self.feed)] if self.feed else []

    def get_back_url(self) -> str:
        return reverse("calendar")

    def perform(self, form: Form) -> None:
        self.secret = tokens.issue_feed(self.actor, verified=bool(second_factor.verified_device(self.request)))

    def form_valid(self, form: Form) -> HttpResponse:
        response = super().form_valid(form)
        if form.errors:
            return response
        # Shown in this answer, as a token is.
        address = settings.SITE_URL + reverse("calendar_feed", args=[self.secret])
        buttons = [Button(_("Back to the calendar"), self.get_back_url(), style="primary")]
        context = self.get_context_data(address=address, buttons=buttons)
        return TemplateResponse(self.request, "core/calendar_feed.html", context)


def _revoke_button(token: Token) -> Button:
    return Button(RevokePage.submit_label, admin_url(token, "revoke"), "block", "danger")


class RevokePage(FormPage):
    intro = _("Programs that use it lose access at once. This cannot be undone.")
    submit_label = pgettext_lazy("token", "Revoke")
    submit_style = "danger"
    success_message = _("The token is revoked.")

    def check_permission(self) -> None:
        if not tokens.may_revoke(self.object, self.actor):
            raise NotAllowed(_("Your role does not allow this."))

    def get_title(self) -> str:
        return _("Revoke the token “%(name)s”?") % {"name": self.object}

    def perform(self, form: Form) -> str:
        tokens.revoke(self.object, self.actor)
        is_own_feed = self.object.is_feed and self.object.owner == self.actor
        return admin_url(Token, "calendar" if is_own_feed else "")


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    """The admin of API tokens. Everyone sees their own tokens. The permission to view shows everyone's."""

    routes = [
        Route("new/", IssuePage, "issue"),
        Route("calendar/", FeedPage, "calendar"),
        Route("<int:pk>/revoke/", RevokePage, "revoke"),
    ]
    list_display = ["title", "owner", "state", "valid_to", "last_used_at"]
    list_select_related = ["owner"]
    search_fields = ["name", "owner__username", "owner__last_name"]
    readonly_fields = (*list_display, "created_at", "revoked_at", "revoked_by")
    fields = readonly_fields
    empty_hint = _("Create a token to let a program work with Fairfloat in your name.")

    def has_view_permission(self, request: Any, obj: Any = None) -> bool:
        return True

    def get_queryset(self, request: Any) -> QuerySet[Token]:
        everyones = super().get_queryset(request)
        return everyones if request.user.has_perm("core.view_token") else everyones.filter(owner=request.user)

    def list_buttons(self, request: Any) -> Sequence[Button]:
        return [_docs_button(), Button(IssuePage.title, admin_url(Token, "issue"), "add", "primary")]

    def record_buttons(self, request: Any, record: Token) -> Sequence[Button]:
        if record.state != Token.State.ACTIVE or not tokens.may_revoke(record, request.user):
            return []
        return [_revoke_button(record)]

    @admin.display(description=pgettext_lazy("token", "name"), ordering="name")
    def title(self, token: Token) -> str:
        return str(token)

    @admin.display(description=_("status"))
    def state(self, token: Token) -> str:
        return badge(token.state.label, "success" if token.state == Token.State.ACTIVE else "neutral")
