"""Uploading a statement, reading its differences and settling them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import APPROVED_STATUSES
from core.admin import Button, FileForm, FilePage, FormPage, Page, admin_url
from core.admin.file_pages import kept_file
from core.admin.layout_page import LayoutPage, sheet_links
from core.admin.layouts import described
from core.importers import Source, Table
from core.importers.layouts.plan import LayoutPlan
from core.importers.loading.uploads import GONE
from core.importers.reading.report import NotLoaded
from core.models import User
from core.presentation.spreadsheets import download
from core.validation.errors import Refused
from core.web.forms import Form
from valuation.admin.buttons import upload_buttons
from valuation.admin.nav.corrections import CheckPage
from valuation.importers.reconciliation.downloads import our_file, sent_file
from valuation.importers.reconciliation.statement import StatementFile, sheet_of
from valuation.importers.reconciliation.uploads import check_size, receive
from valuation.models import Nav, Portfolio, Reconciliation, Sender, SettlementOutcome
from valuation.presentation.freshness import STALE_OWN_SIDE
from valuation.presentation.reconciliation.differences import DifferenceFormatter, signed_roubles, totals_by_cause
from valuation.selectors.access import seen, senders_for
from valuation.selectors.freshness import is_stale
from valuation.selectors.reconciliation.comparison import ReconciliationState, StatementComparison, compare
from valuation.services.reconciliation import reconciliations as services

MAX_WARNINGS = 10
TONES = {
    ReconciliationState.WAITING: "info",
    ReconciliationState.OPEN: "danger",
    ReconciliationState.TO_CORRECT: "warning",
    ReconciliationState.SETTLED: "success",
    ReconciliationState.AGREED: "success",
    ReconciliationState.COUNTED: "success",
    ReconciliationState.REPLACED: "neutral",
}
_ADVICE = {
    ReconciliationState.WAITING: _("The lines will be compared once the fund has a complete NAV for this date."),
    ReconciliationState.OPEN: _("Find out who is right about each line, and record it."),
    ReconciliationState.TO_CORRECT: _("Correct the fund's records, then strike its NAV again or restate it."),
    ReconciliationState.SETTLED: _(
        "The fund's NAV stands. Where the other party was wrong, it may send a corrected statement."
    ),
    ReconciliationState.AGREED: _("Every line agrees with the fund's."),
    ReconciliationState.COUNTED: _("Every holding has the fund's quantity."),
    ReconciliationState.REPLACED: _("It is kept for the record."),
}
_IN_ROUBLES = {
    "legend": _("Values are in roubles. A plus means that the line makes their NAV higher than the fund's."),
    "effect_label": _("Effect on NAV"),
}
_IN_UNITS = {"legend": _("Quantities are in units."), "effect_label": _("Difference")}
# For those who can only wait for the fund's accountant.
_NEWS = {
    ReconciliationState.OPEN: _("The fund's accountant will record who is right about each line."),
    ReconciliationState.TO_CORRECT: _("The statement will be compared again once the fund has corrected its NAV."),
}


def template_button() -> Button:
    return Button(_("Template"), admin_url(Reconciliation, "template"), "download")


def our_lines_buttons(nav: Nav | None) -> list[Button]:
    if nav is None or nav.value is None:
        return []
    url = reverse("admin:valuation_reconciliation_ours", args=[nav.pk])
    return [Button(_("The fund's lines"), url, "download")]


class UploadForm(FileForm):
    portfolio = forms.ModelChoiceField(Portfolio.objects.none(), label=_("Portfolio"))
    date = forms.DateField(label=_("Date"))
    sender = forms.TypedChoiceField(label=_("Whose statement"), coerce=Sender)
    file = forms.FileField(label=_("File"), help_text=_("CSV, Excel, Word or HTML, in Russian or English."))
    field_order = ["portfolio", "date", "sender", "file"]
    check_size = staticmethod(check_size)

    def __init__(self, actor: User, **options: Any) -> None:
        super().__init__(**options)
        fields: Any = self.fields
        fields["portfolio"].queryset = Portfolio.objects.ever_seen_by(actor)
        fields["sender"].choices = [(each.value, each.label) for each in senders_for(actor)]


class UploadPage(FilePage):
    title = _("Upload a statement")
    submit_label = _("Reconcile")
    intro = _(
        "Each row needs its item and its value in roubles. With quantity, price, accrued interest and rate, "
        "a difference is also explained. A depository's statement may give only securities and quantities. "
        "A corrected statement replaces the last one, and both are kept."
    )
    permission = services.UPLOAD
    form_class = UploadForm
    sheets: Sequence[dict[str, Any]] = ()

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"actor": self.actor}

    @cached_property
    def nav(self) -> Nav | None:
        """The NAV that the address names, or else the latest."""
        navs = seen(Nav.objects.current().for_lists(), self.actor)
        asked = UploadForm(self.actor, data=self.request.GET)
        asked.is_valid()
        named = {name: value for name, value in asked.cleaned_data.items() if name in ("portfolio", "date")}
        return navs.filter(**named).first()

    def get_initial(self) -> dict[str, Any]:
        portfolios = Portfolio.objects.ever_seen_by(self.actor)[:2]
        only = portfolios[0] if len(portfolios) == 1 else None
        return {"portfolio": only, "date": self.nav and self.nav.date, **self.request.GET.dict()}

    def get_buttons(self) -> Sequence[Button]:
        return [template_button(), *our_lines_buttons(self.nav if "portfolio" in self.request.GET else None)]

    def perform(self, form: Any) -> str:
        try:
            return _reconcile(self, form.cleaned_data)
        except NotLoaded as refusal:
            url = admin_url(Reconciliation, "layout", **_answers(form))
            self.sheets = sheet_links(refusal.report.as_data()["sheets"], url, has_remarks=True)
            raise

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(sheets=self.sheets, **kwargs)


class StatementLayoutPage(LayoutPage):
    """The layout of a statement that was refused. The address carries the answers of the upload's form."""

    permission = services.UPLOAD
    submit_label = _("Reconcile")

    @cached_property
    def sent(self) -> UploadForm:
        return UploadForm(self.actor, data=self.request.GET, kept=kept_file(self.request, self.request.GET.get("kept")))

    def get_source(self) -> Source:
        if not self.sent.is_valid():
            raise Refused(GONE)
        source: Source = self.sent.cleaned_data["file"]
        return source

    def get_tables(self) -> list[Table]:
        return [StatementFile(self.sent.cleaned_data["date"])]

    def get_given(self) -> dict[str, str]:
        given = self.sent.cleaned_data
        return {"portfolio": given["portfolio"].code, "date": given["date"].isoformat()}

    def get_back_url(self) -> str:
        return admin_url(Reconciliation, "upload", **(_answers(self.sent) if self.sent.is_valid() else {}))

    def proceed(self, plan: LayoutPlan) -> str:
        return _reconcile(self, self.sent.cleaned_data, plan)


def _answers(form: UploadForm) -> dict[str, Any]:
    given = form.cleaned_data
    subject = {"portfolio": given["portfolio"].pk, "date": given["date"].isoformat(), "sender": given["sender"].value}
    return subject | {"kept": given["file"].sha256}


def _reconcile(page: FormPage, given: dict[str, Any], layouts: LayoutPlan | None = None) -> str:
    subject = given["portfolio"], given["date"], given["sender"]
    reconciliation, warnings = receive(*subject, given["file"], page.actor, layouts)
    for warning in warnings[:MAX_WARNINGS]:
        messages.warning(page.request, str(warning))
    return admin_url(reconciliation)


class ComparedPage(Page):
    @cached_property
    def comparison(self) -> StatementComparison:
        return compare(self.object)

    @cached_property
    def shown(self) -> DifferenceFormatter:
        return DifferenceFormatter(self.comparison)


class ReconciliationPage(ComparedPage):
    template_name = "valuation/reconciliation/page.html"

    @property
    def choices(self) -> dict[str, Any] | None:
        """Return the layout that its file was read by, for its sender and the fund's staff."""
        is_theirs = self.object.author == self.actor or self.actor.has_perm("valuation.view_settlement")
        return described(self.object.layout) if self.object.layout and is_theirs else None

    @property
    def may_settle(self) -> bool:
        return self.comparison.state != ReconciliationState.REPLACED and self.actor.has_perm(services.SETTLE)

    def get_buttons(self) -> Sequence[Button]:
        buttons = [Button(_("Their file"), admin_url(self.object, "file"), "download")]
        buttons += our_lines_buttons(self.comparison.nav)
        buttons += upload_buttons(self.actor, _("Upload a corrected one"), self.object)
        if self.may_settle and self.comparison.unsettled:
            buttons.append(Button(SettlePage.title, admin_url(self.object, "settle"), "handshake", "primary"))
        if self.may_settle and self.calls_for_restatement():
            url = admin_url(Nav, "check", since=self.object.date.isoformat())
            buttons.append(Button(CheckPage.title, url, "history", "primary"))
        return buttons

    def calls_for_restatement(self) -> bool:
        nav = self.comparison.nav
        return (
            self.comparison.state == ReconciliationState.TO_CORRECT
            and nav is not None
            and nav.proposal.status in APPROVED_STATUSES
        )

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        record, comparison = self.object, self.comparison
        sent = seen(Reconciliation.objects.for_lists(), self.actor).filter(
            portfolio=record.portfolio_id, date=record.date
        )
        return super().get_context_data(
            **(_IN_UNITS if record.quantities_only else _IN_ROUBLES),
            comparison=comparison,
            tone=TONES[comparison.state].replace("neutral", "info"),
            advice=(_ADVICE if self.actor.has_perm(services.SETTLE) else _ADVICE | _NEWS)[comparison.state],
            nav_url=comparison.nav and admin_url(comparison.nav),
            stale=STALE_OWN_SIDE if comparison.nav and is_stale(comparison.nav) else "",
            refresh=[Button(_("Open the statement"), admin_url(comparison.nav))] if comparison.nav else [],
            gap=signed_roubles(comparison.gap),
            causes=totals_by_cause(point.difference for point in comparison.points),
            rows=[(point, self.shown.row(point.difference)) for point in comparison.points],
            settlements=[(each, self.shown.row(each.difference)) for each in reversed(comparison.settlements)],
            versions=sent.filter(sender=record.sender, quantities_only=record.quantities_only).defer("document"),
        )


class SettleForm(Form):
    keys = forms.MultipleChoiceField(label=_("Differences"), widget=forms.CheckboxSelectMultiple)
    finding = forms.TypedChoiceField(
        label=_("Who is right"), choices=[("", "—"), *SettlementOutcome.choices], coerce=SettlementOutcome
    )
    comment = forms.CharField(label=_("Comment"), widget=forms.Textarea(attrs={"rows": 3}))


class SettlePage(ComparedPage, FormPage):
    title = _("Settle differences")
    intro = _("The record is kept for good. It changes no figure: whoever was wrong corrects their own books.")
    success_message = _("The settlement was recorded.")
    permission = services.SETTLE
    form_class = SettleForm

    def get_buttons(self) -> Sequence[Button]:
        if self.comparison.unsettled < 2:
            return []
        return [Button(_("Tick all that are unsettled"), admin_url(self.object, "settle", all=1), "checklist")]

    def get_initial(self) -> dict[str, Any]:
        unsettled = [point.key for point in self.comparison.points if not point.settlement]
        takes_all = len(unsettled) == 1 or "all" in self.request.GET
        return {"keys": self.request.GET.getlist("key") or (unsettled if takes_all else [])}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        keys: Any = form.fields["keys"]
        keys.choices = [(point.key, self.shown.summary(point.difference)) for point in self.comparison.points]
        keys.error_messages["invalid_choice"] = services.CHANGED
        return form

    def perform(self, form: Any) -> None:
        services.settle(self.object, actor=self.actor, **form.cleaned_data)


class TemplateDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return download(sheet_of(), "xlsx", "statement")


class OurLinesDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        complete = seen(Nav.objects.exclude(value=None), self.actor)
        return our_file(get_object_or_404(complete, pk=kwargs["nav"]))


class FileDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return sent_file(self.object)
