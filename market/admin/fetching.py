"""The list of fetches, and the page that starts one."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from core.admin import Button, FormPage, ReadOnlyAdmin, Route, admin_url, badge, job_url, number_column
from core.web.forms import Form
from market.importers.fetch import fetcher
from market.models import Feed, Fetched

TONES: dict[str, str] = {Fetched.Status.LOADED: "success", Fetched.Status.FAILED: "danger"}
WARNED = _("With warnings")
REMARK_LETTERS = 80


class FetchForm(Form):
    first = forms.DateField(label=_("First day"), initial=timezone.localdate)
    last = forms.DateField(label=_("Last day"), initial=timezone.localdate)
    feeds = forms.MultipleChoiceField(
        label=_("What to fetch"), choices=Feed.choices, initial=Feed.values, widget=forms.CheckboxSelectMultiple
    )
    again = forms.BooleanField(label=_("Fetch again what was fetched before"), required=False)


class FetchPage(FormPage):
    title = _("Fetch market data")
    intro = _("From the Moscow Exchange and the Bank of Russia. Lists, schedules and ratings come as they stand today.")
    submit_label = _("Fetch")
    permission = fetcher.FETCH
    form_class = FetchForm

    def get_form(self, form_class: Any = None) -> Any:
        form, offered = super().get_form(form_class), fetcher.feeds_open_to(self.actor)
        form.fields["feeds"].choices = [(feed, label) for feed, label in Feed.choices if feed in offered]
        return form

    def perform(self, form: FetchForm) -> str:
        return job_url(fetcher.start(actor=self.actor, **form.cleaned_data), admin_url(Fetched), admin_url(Fetched))


class WarningsFilter(admin.SimpleListFilter):
    title = _("remarks")
    parameter_name = "warnings"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("yes", WARNED)]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Fetched]) -> QuerySet[Fetched]:
        return queryset.exclude(message="").exclude(status=Fetched.Status.FAILED) if self.value() else queryset


@admin.register(Fetched)
class FetchedAdmin(ReadOnlyAdmin):
    routes = [Route("start/", FetchPage, "start")]
    list_display = [
        "feed",
        "date",
        "subject",
        "state",
        number_column("added", _("rows added")),
        number_column("changed", _("rows changed")),
        "fetched_at",
        "remarks",
    ]
    list_filter = ["feed", "status", WarningsFilter]
    search_fields = ["subject"]
    date_hierarchy = "date"
    ordering = ["-fetched_at"]
    empty_hint = _("Fetch the exchange's and the bank's data for some dates, and each day will be listed here.")

    def list_buttons(self, request: HttpRequest) -> list[Button]:
        start = Button(FetchPage.title, admin_url(Fetched, "start"), "cloud_download", "primary")
        return [start] if request.user.has_perm(fetcher.FETCH) else []

    @admin.display(description=_("status"), ordering="status")
    def state(self, record: Any) -> str:
        if record.has_warnings:
            return badge(WARNED, "warning")
        return badge(record.get_status_display(), TONES.get(record.status, "neutral"))

    @admin.display(description=_("remarks"))
    def remarks(self, record: Fetched) -> str:
        """Return the start of the first remark, without the file's name. The record's page has them all."""
        first = record.message.partition("\n")[0]
        return Truncator(first.partition(": ")[2] if first.startswith(record.feed) else first).chars(REMARK_LETTERS)
