"""The pages that issue and revoke API tokens."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django import forms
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
        return admin_url(Token)


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    """The admin of API tokens. Everyone sees their own tokens. The permission to view shows everyone's."""

    routes = [Route("new/", IssuePage, "issue"), Route("<int:pk>/revoke/", RevokePage, "revoke")]
    list_display = ["name", "owner", "state", "valid_to", "last_used_at"]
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
        return [Button(RevokePage.submit_label, admin_url(record, "revoke"), "block", "danger")]

    @admin.display(description=_("status"))
    def state(self, token: Token) -> str:
        return badge(token.state.label, "success" if token.state == Token.State.ACTIVE else "neutral")
