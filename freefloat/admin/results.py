"""The pages that explain an assessment's result."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from approvals.admin.packs import pack_button
from approvals.models.enums import OPEN
from core.admin import Button, Page, admin_url
from core.admin.evidence import evidence_button
from core.engine.notes import Note
from core.presentation.charts import Chart, ChartSeries
from freefloat.admin.obstacles import obstacles
from freefloat.engine.changes import changes_between
from freefloat.engine.evidence import Evidence
from freefloat.engine.plausibility import doubts_about
from freefloat.models import Assessment, Calculation, Coefficient, Register
from freefloat.presentation.derived import derived_rows
from freefloat.presentation.explanation import FREE, Explanation, change_row, points
from freefloat.presentation.messages import doubt_text, note_text
from freefloat.selectors.assessments import (
    calculation_of,
    evidence_of,
    other_methodologies,
    stored_evidence,
    value_compared_with,
)
from freefloat.services.assessments import PREPARE

ROWS_AT_A_GLANCE = 25
# Each other methodology is a whole calculation, which a longer register runs only when asked.
COMPARED_UP_TO = 2000


class EvidencePage(Page):
    """A page about the stored calculation, which is the very document that submitting freezes."""

    @cached_property
    def calculation(self) -> Calculation | None:
        return calculation_of(self.object)

    @cached_property
    def evidence(self) -> Evidence | None:
        return stored_evidence(self.object)

    @cached_property
    def previous(self) -> Coefficient | None:
        return value_compared_with(self.object, self.evidence) if self.evidence else None

    def get_title(self) -> str:
        return f"{self.title}: {self.object}"

    def get_buttons(self) -> Sequence[Button]:
        return [Button(_("Back to the result"), admin_url(self.object), "arrow_back")]

    def sections(self, evidence: Evidence) -> dict[str, Any]:
        raise NotImplementedError

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | (self.sections(self.evidence) if self.evidence else {})

    def holders(self, evidence: Evidence, per_page: int) -> dict[str, Any]:
        explanation, query = Explanation(evidence), self.request.GET
        page = self.paginate(explanation.holders(query.get("segment", ""), query.get("q", "")), per_page)
        filters = [(part.segment.value, part.label) for part in explanation.segments()]
        return {
            "holders": page,
            "holder_rows": [explanation.row(holder) for holder in page],
            "filters": [("", _("All holders")), *filters, (FREE, _("In free float"))],
        }

    def changes(self, evidence: Evidence, per_page: int) -> dict[str, Any]:
        if (old := evidence_of(self.previous)) is None:
            return {}
        page = self.paginate(changes_between(old, evidence), per_page)
        return {"old": old, "changes": page, "change_rows": [change_row(change) for change in page]}

    def comparison(self, evidence: Evidence) -> list[dict[str, Any]]:
        return [
            {"version": version, "problem": note_text(outcome)}
            if isinstance(outcome, Note)
            else {
                "version": version,
                "value": version.shown(outcome.result.coefficient),
                "difference": points(outcome.result.coefficient - evidence.result.coefficient),
                "segments": Explanation(outcome).segments(),
            }
            for version, outcome in other_methodologies(self.object).items()
        ]


class HoldersPage(EvidencePage):
    title = _("Holders")
    template_name = "freefloat/assessment/holders.html"

    def sections(self, evidence: Evidence) -> dict[str, Any]:
        return self.holders(evidence, 100)


class ChangesPage(EvidencePage):
    title = _("What changed since the last approved value")
    template_name = "freefloat/assessment/changes.html"

    def sections(self, evidence: Evidence) -> dict[str, Any]:
        return {"result": evidence.result, **self.changes(evidence, 100)}


class ComparisonPage(EvidencePage):
    title = _("What the other methodologies would give")
    template_name = "freefloat/assessment/comparison.html"

    def sections(self, evidence: Evidence) -> dict[str, Any]:
        return {"comparison": self.comparison(evidence)}


class ResultPage(EvidencePage):
    template_name = "freefloat/assessment/result.html"

    @cached_property
    def may_edit(self) -> bool:
        return self.object.proposal.is_editable and self.actor.has_perm(PREPARE)

    def get_title(self) -> str:
        return f"{self.object} · {self.object.version.methodology}"

    def get_buttons(self) -> Sequence[Button]:
        if not self.may_edit:
            approved = Coefficient.objects.filter(assessment=self.object)
            buttons = [button(value) for value in approved for button in (evidence_button, pack_button)]
            if hasattr(self.object.proposal, "disclosure"):
                public = reverse("freefloat:security", args=[self.object.security.code])
                buttons.append(Button(_("On the public site"), public, "public"))
            return buttons
        buttons = [Button(_("Calculate"), admin_url(self.object, "calculate"), "calculate")]
        # A correction keeps its date. One that was moved before that rule can still go back.
        if not Assessment.objects.filter(proposal=self.object.proposal.corrects_id, date=self.object.date).exists():
            buttons.append(Button(_("Change the date"), admin_url(self.object, "redate"), "event"))
        if self.evidence:
            buttons.insert(0, Button(_("Expert judgement"), admin_url(self.object, "judge"), "balance"))
        if self.evidence and self.evidence.facts.explained:
            buttons.append(Button(_("Explain the result"), admin_url(self.object, "explain"), "rate_review"))
        return buttons

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        assessment = self.object
        registers = Register.objects.filter(security=assessment.security.represents_id or assessment.security_id)
        if self.evidence:
            register = registers.filter(date=self.evidence.facts.register.date).first()
        else:
            register = registers.filter(date__lte=assessment.date).first()
        outcome = self.evidence or (self.calculation.problem_note() if self.calculation else None)
        found = obstacles(assessment, outcome, register) if assessment.proposal.is_editable else []
        return super().get_context_data(
            register=register,
            figure=assessment.version.shown(assessment.figure),
            obstacles=found,
            **kwargs,
        )

    def doubts(self, evidence: Evidence) -> list[str]:
        """Return the doubts that neither a draft's obstacles nor an open proposal's panel show."""
        proposal = self.object.proposal
        if proposal.status not in OPEN:
            return [doubt_text(doubt) for doubt in evidence.facts.explained]
        # What was submitted before results were checked may have doubts that nobody has explained.
        doubts = () if proposal.is_editable else doubts_about(evidence, self.object.version.plausibility())
        return [doubt_text(doubt) for doubt in doubts if not doubt.explanation]

    def sections(self, evidence: Evidence) -> dict[str, Any]:
        explanation, result, previous = Explanation(evidence), evidence.result, self.previous
        slices = [(str(_("In free float")), explanation.free_fraction * 100)]
        slices += [(part.label, part.fraction * 100) for part in explanation.segments()]
        return {
            "explanation": explanation,
            "corrected": Coefficient.objects.filter(assessment__proposal=self.object.proposal.corrects_id).first(),
            "result": result,
            "calculated": self.object.version.shown(result.coefficient),
            "change": previous and points(result.coefficient - previous.value),
            "segment_chart": Chart("doughnut", _("Segments"), [ChartSeries(_("Segments"), slices)], unit="%", places=2),
            "warnings": [note_text(note) for note in result.warnings] + self.doubts(evidence),
            "derived": derived_rows(evidence),
            "comparison": self.comparison(evidence) if len(result.holders) <= COMPARED_UP_TO else None,
            **self.holders(evidence, ROWS_AT_A_GLANCE),
            **self.changes(evidence, ROWS_AT_A_GLANCE),
        }
