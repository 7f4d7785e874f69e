"""The pages of composition, and of what a shift of the market would do to NAV."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import Button, LongReportPage, Route, admin_url
from core.db.fields import TypedNumberField
from core.engine.decimals import ZERO
from core.models import User
from core.validation.errors import Refused
from core.web.forms import styled
from valuation.admin.control.questions import SubjectForm
from valuation.admin.nav.navs import NAV_PAGES
from valuation.engine.control.composition import Dimension
from valuation.engine.control.shifts.market import BOUNDS, SHIFT_PLACES, RiskFactor, Shift
from valuation.models import Nav
from valuation.presentation.control.composition import labels, shifts, workbooks
from valuation.presentation.control.composition.breakdowns import CompositionReport
from valuation.presentation.control.statements import Source, why_provisional
from valuation.selectors.control.composition.holdings import composition_of
from valuation.selectors.control.composition.shifts import outcome_of
from valuation.selectors.control.composition.snapshot import Snapshot, portfolios_on, snapshot_on
from valuation.selectors.nav.schedule import last_struck
from valuation.selectors.nav.sizes import securities_held

MOST_LINES_AT_ONCE = 600  # each line's fair value is read with all its facts


class SnapshotForm(SubjectForm):
    date = forms.DateField(label=_("Date"))

    def defaults(self, actor: User) -> dict[str, Any]:
        return {"date": last_struck(actor) or timezone.localdate()}


class ShiftForm(SnapshotForm):
    def __init__(self, asked: dict[str, Any], actor: User) -> None:
        super().__init__(asked, actor)
        for factor, (least, most) in BOUNDS.items():
            bounds = {"min_value": least, "max_value": most, "decimal_places": SHIFT_PLACES}
            self.fields[factor.value] = styled(TypedNumberField(label=labels.FACTORS[factor], required=False, **bounds))
            self.fields[factor.value].widget.attrs["inputmode"] = "text"  # a phone's decimal keys have no minus

    @property
    def shift(self) -> Shift:
        return Shift(**{factor.value: self.cleaned_data[factor] or ZERO for factor in RiskFactor})


class SnapshotPage(LongReportPage):
    """A page about the chosen portfolios on a date. It gives figures only if all their statements are complete."""

    form_class = SnapshotForm

    def get_form(self, asked: dict[str, Any]) -> SnapshotForm:
        return self.form_class(asked, self.actor)

    def is_long(self) -> bool:
        asked = self.form.cleaned_data
        try:
            day, portfolios = portfolios_on(asked["date"], self.actor, asked["subject"])
        except Refused:
            return False  # the report says why
        return securities_held(portfolios, day) > MOST_LINES_AT_ONCE

    def report(self) -> HttpResponse:
        if (snapshot := self.get_snapshot()) is None:
            return self.render()
        context = {
            "snapshot": snapshot,
            "sources": [Source(each) for each in snapshot.statements],
            "provisional": why_provisional(snapshot.statements),
        }
        if snapshot.incomplete or not snapshot.statements:
            return self.render(**context)
        if self.request.GET.get("format") == "xlsx":
            return self.download(snapshot)
        return self.render(**context | self.figures(snapshot))

    def get_snapshot(self) -> Snapshot | None:
        asked = self.form.cleaned_data
        try:
            return snapshot_on(asked["date"], self.actor, asked["subject"])
        except Refused as refusal:
            self.form.add_error(None, str(refusal))
            return None

    def figures(self, snapshot: Snapshot) -> dict[str, Any]:
        raise NotImplementedError

    def download(self, snapshot: Snapshot) -> HttpResponse:
        raise NotImplementedError

    def url_of(self, page: str, **query: Any) -> str:
        """Return a page's address for the same date, portfolios and shift."""
        kept = {name: value for name in self.form.fields if (value := self.form.data.get(name))}
        return admin_url(Nav, page, **kept, **query)

    def excel_button(self, page: str) -> Button:
        return Button("Excel", self.url_of(page, format="xlsx"), "download")


class CompositionPage(SnapshotPage):
    template_name = "valuation/composition/composition.html"
    title = labels.COMPOSITION

    def figures(self, snapshot: Snapshot) -> dict[str, Any]:
        composition = composition_of(snapshot)
        report, assets = CompositionReport(composition), composition.holdings
        by, key, chosen = self.request.GET.get("by", ""), self.request.GET.get("part", ""), ""
        if by in list(Dimension):
            assets = composition.within(Dimension(by), key)
            chosen = f"{labels.DIMENSIONS[Dimension(by)]}: {report.name_of(Dimension(by), key) if assets else '—'}"
        page = self.paginate(assets)
        return {
            "buttons": [Button(labels.SHIFTS, self.url_of("shifts"), "tune"), self.excel_button("composition")],
            "composition": composition,
            "breakdowns": report.breakdowns,
            "weighting": labels.WEIGHTING,
            "here": self.url_of("composition"),
            "chosen": chosen,
            "page": page,
            "rows": report.rows(list(page)),
        }

    def download(self, snapshot: Snapshot) -> HttpResponse:
        return workbooks.composition_download(CompositionReport(composition_of(snapshot)))


class ShiftsPage(SnapshotPage):
    template_name = "valuation/composition/shifts.html"
    title = labels.SHIFTS
    form_class = ShiftForm

    def figures(self, snapshot: Snapshot) -> dict[str, Any]:
        outcome = outcome_of(snapshot, self.form.shift)
        effects, lines = shifts.effects_of(outcome), outcome.lines
        page = self.paginate([(statement, line) for statement, line in lines if line.effect])
        composition = Button(labels.COMPOSITION, self.url_of("composition"), "donut_small")
        return {
            "buttons": [composition, self.excel_button("shifts")],
            "outcome": outcome,
            "nav": outcome.nav,
            "navs": [(Source(statement), shifted.nav) for statement, shifted in outcome.statements.items()],
            "at_cost": labels.AT_COST,
            "effects": effects,
            "effects_chart": shifts.chart_of(effects),
            "gaps": shifts.rows_of([(statement, line) for statement, line in lines if line.gap]),
            "page": page,
            "rows": shifts.rows_of(list(page)),
        }

    def download(self, snapshot: Snapshot) -> HttpResponse:
        return workbooks.shift_download(outcome_of(snapshot, self.form.shift))


ROUTES = [Route("composition/", CompositionPage, "composition"), Route("shifts/", ShiftsPage, "shifts")]
NAV_PAGES.add("composition", ROUTES)
