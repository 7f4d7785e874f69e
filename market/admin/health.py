"""The data health page."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import Button, LongReportPage, admin_url
from core.engine.dates import add_months
from core.engine.ratios import Ratio
from core.validation.errors import Refused
from core.web.forms import Form
from market.admin.buttons import upload_buttons
from market.engine.enums import EventType
from market.models import Event, Security
from market.presentation.health import check_health
from market.selectors.health import DataProblem, ProblemType
from market.selectors.health.report import ADVICE
from market.services.merges import permission_to_merge

MOST_SHOWN = 100
MOST_AT_ONCE = 400  # securities: each one's schedule and quotes are read


class PeriodForm(Form):
    first = forms.DateField(label=_("From"))
    last = forms.DateField(label=_("Through"))


class HealthPage(LongReportPage):
    template_name = "market/health.html"
    title = _("Data health")

    def get_buttons(self) -> Sequence[Button]:
        return upload_buttons(self.actor)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(opts=None, content_title=self.title, **kwargs)

    def get_form(self, asked: dict[str, Any]) -> PeriodForm:
        today = timezone.localdate()
        return PeriodForm({"first": add_months(today, -3), "last": today, **asked})

    def is_long(self) -> bool:
        return Security.objects.order_by()[MOST_AT_ONCE:].exists()

    def report(self) -> HttpResponse:
        try:
            report = check_health(**self.form.cleaned_data)
        except Refused as refusal:
            self.form.add_error(None, str(refusal))
            return self.render()
        sections = [
            {
                "title": kind.label,
                "remedy": ADVICE[kind],
                "rows": [(problem, self._fix_button(problem)) for problem in problems[:MOST_SHOWN]],
                "more": len(problems[MOST_SHOWN:]),
            }
            for kind, problems in report.by_kind().items()
        ]
        return self.render(report=report, sections=sections)

    def _fix_button(self, problem: DataProblem) -> Button | None:
        security = problem.security
        if problem.merge:
            duplicate, survivor = problem.merge
            allowed = self.actor.has_perm(permission_to_merge(type(duplicate)))
            return Button(_("Merge"), admin_url(duplicate, "merge", into=survivor.pk)) if allowed else None
        if problem.relation:
            return Button(_("Open the relation"), admin_url(problem.relation))
        if security and problem.ratio and self.actor.has_perm("market.add_event"):
            split = {"security": security.pk, "date": problem.days[0], "value": str(Ratio.of(problem.ratio))}
            return Button(_("Record the split"), admin_url(Event, "add", type=EventType.SPLIT, **split))
        if security and problem.kind == ProblemType.RATIO:
            return Button(_("Open the events"), admin_url(Event, "changelist", q=security.code))
        if security and problem.kind == ProblemType.INCOMPLETE and self.actor.has_perm("market.change_security"):
            return Button(_("Edit"), admin_url(security, "edit"))
        return next(iter(upload_buttons(self.actor)), None)
