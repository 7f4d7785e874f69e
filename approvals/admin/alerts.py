"""The list of alerts, and their acknowledgement."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models import Alert
from approvals.models.alert_types import ALERT_TYPES
from approvals.services import alerts
from core.admin import Button, FormPage, Page, ReadOnlyAdmin, Route, admin_url, badge
from core.web.forms import Form

_OPEN, _ACKNOWLEDGED = pgettext_lazy("alert", "Open"), pgettext_lazy("alert", "Acknowledged")
_RESOLVED = pgettext_lazy("alert", "Its cause has gone")


class AlertStateFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "state"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("open", _OPEN), ("acknowledged", _ACKNOWLEDGED), ("resolved", _RESOLVED)]

    def queryset(self, request: Any, queryset: QuerySet[Alert]) -> QuerySet[Alert]:
        states = {
            "open": Q(acknowledged_at=None, resolved_at=None),
            "acknowledged": Q(acknowledged_at__isnull=False),
            "resolved": Q(acknowledged_at=None, resolved_at__isnull=False),
        }
        return queryset.filter(states.get(self.value() or "", Q()))


class AlertTypeFilter(admin.SimpleListFilter):
    title = _("topic")
    parameter_name = "about"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, topic.label) for name, topic in ALERT_TYPES.items() if request.user.has_perm(topic.permission)]

    def queryset(self, request: Any, queryset: QuerySet[Alert]) -> QuerySet[Alert]:
        return queryset.filter(topic=self.value()) if self.value() in ALERT_TYPES else queryset


class AlertPage(Page):
    template_name = "approvals/alert.html"

    def get_buttons(self) -> Sequence[Button]:
        alert = self.object
        buttons = [Button(_("Look into it"), alert.url, "arrow_forward")] if alert.url else []
        if alert.is_open and self.actor.has_perm(alerts.ACKNOWLEDGE):
            buttons.append(Button(_("Acknowledge"), admin_url(alert, "acknowledge"), "check"))
        return buttons


class AcknowledgeForm(Form):
    comment = forms.CharField(label=_("What was done, or why nothing is needed"), widget=forms.Textarea)


class AcknowledgePage(FormPage):
    permission = alerts.ACKNOWLEDGE
    form_class = AcknowledgeForm
    submit_label = _("Acknowledge")
    success_message = _("The alert is acknowledged.")

    @property
    def intro(self) -> str:
        return self.object.text

    def perform(self, form: Any) -> str:
        alerts.acknowledge(self.object, self.actor, form.cleaned_data["comment"])
        return admin_url(Alert)


@admin.register(Alert)
class AlertAdmin(ReadOnlyAdmin):
    list_display = ["subject", "date", "what", "state"]
    list_filter = [AlertStateFilter, AlertTypeFilter]
    search_fields = ["key", "comment"]
    ordering = [Coalesce("acknowledged_at", "resolved_at").desc(nulls_first=True), "-date", "-id"]
    empty_hint = _("Alerts from the daily checks appear here, and stay open until somebody acknowledges them.")
    routes = [
        Route("<int:pk>/change/", AlertPage, "change"),
        Route("<int:pk>/acknowledge/", AcknowledgePage, "acknowledge"),
    ]

    def get_queryset(self, request: Any) -> QuerySet[Alert]:
        return Alert.objects.seen_by(request.user)

    @admin.display(description=_("topic"), ordering="topic")
    def subject(self, alert: Alert) -> str:
        return str(alert)

    @admin.display(description=_("details"))
    def what(self, alert: Alert) -> str:
        return alert.text

    @admin.display(description=_("status"))
    def state(self, alert: Alert) -> str:
        if alert.is_open:
            return badge(_OPEN, "warning")
        return badge(_ACKNOWLEDGED if alert.acknowledged_at else _RESOLVED, "success")
