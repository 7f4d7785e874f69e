"""The page on which an analyst records expert judgements on holders."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core import paginator
from django.utils.translation import gettext_lazy as _

from core.admin import FormPage, admin_url, job_url
from core.db.fields import TypedNumberField
from core.engine.decimals import SHARE_PLACES, ZERO
from core.engine.notes import CannotCalculate
from core.presentation.formatting import number
from core.web.forms import Form, styled
from freefloat.engine.evidence import Evidence
from freefloat.engine.facts import Decision
from freefloat.engine.result import Holder
from freefloat.engine.rules import Segment
from freefloat.models.labels import GROUNDS
from freefloat.presentation.explanation import Explanation, HolderRow
from freefloat.selectors.assessments import evidence_of, fresh_evidence, previous_value
from freefloat.services import assessments

HOLDERS_PER_PAGE = 50
LEAVE, ALL, PART, LAST = "leave", "all", "part", "last"


@dataclass(frozen=True)
class Question:
    """A holder to decide on. `last` is the holder as the last approved evidence had it, if it was judged there."""

    row: HolderRow
    required: bool
    recorded: Decision | None
    last: Holder | None

    @property
    def holder(self) -> Holder:
        return self.row.holder

    @property
    def ground(self) -> Any:
        if self.holder.ground and self.holder.open_shares:
            return GROUNDS[self.holder.ground]
        return _("No longer open to judgement: cancel the decision")

    @property
    def in_register(self) -> str:
        return _described(self.holder) if self.holder.reason and not self.recorded else ""

    @property
    def last_time(self) -> str:
        return _described(self.last) if self.last else ""

    def choices(self) -> list[tuple[str, Any]]:
        choices = [("", _("As the register says") if self.in_register else _("No decision"))]
        if self.holder.open_shares:
            choices += [(LEAVE, _("Leave in free float")), (ALL, _("Deduct all")), (PART, _("Deduct a part"))]
            choices += [(LAST, _("As last time"))] if self.last else []
        return choices

    def initial(self, *, reuse: bool) -> dict[str, Any]:
        if not self.holder.open_shares:
            return {}
        if self.recorded is None:
            return {"choice": LAST} if reuse and self.last and not self.in_register else {}
        deduct = self.recorded.deduct
        choice = {ZERO: LEAVE, self.holder.open_shares: ALL}.get(deduct, PART)
        return {"choice": choice, "shares": deduct if choice == PART else None, "reason": self.recorded.reason}


class JudgementForm(Form):
    def __init__(self, *args: Any, questions: list[Question], reuse: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.questions = questions
        self.decisions: dict[str, Decision | None] = {}
        for question in questions:
            initial = question.initial(reuse=reuse)
            fields = {
                "choice": forms.ChoiceField(label=_("Decision"), choices=question.choices()),
                "shares": TypedNumberField(label=_("Shares, if a part"), max_digits=28, decimal_places=SHARE_PLACES),
                "reason": forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2})),
            }
            for name, field in fields.items():
                field.required, field.initial = False, initial.get(name)
                self.fields[f"{name}-{question.holder.code}"] = styled(field)

    def rows(self) -> list[tuple[Question, list[forms.BoundField]]]:
        return [(question, self._fields_of(question)) for question in self.questions]

    def clean(self) -> None:
        for question in self.questions:
            fields = self._fields_of(question)
            # A holder that came onto this page after it was drawn has no answer, which is not a withdrawal.
            if fields[0].name in self.data and all(field.name in self.cleaned_data for field in fields):
                self.decisions[question.holder.code] = self._decision(question, [field.name for field in fields])

    def _fields_of(self, question: Question) -> list[forms.BoundField]:
        return [self[f"{name}-{question.holder.code}"] for name in ("choice", "shares", "reason")]

    def _decision(self, question: Question, names: list[str]) -> Decision | None:
        choice, shares, reason = (self.cleaned_data[name] for name in names)
        choice_field, shares_field, reason_field = names
        available = question.holder.open_shares
        if not choice:
            if (shares or reason) and not question.recorded:
                self.add_error(choice_field, _("Choose a decision, or clear the other fields."))
            return None
        if choice == LAST and (last := question.last):
            deduct = available if _deducted(last) == last.open_shares else min(_deducted(last), available)
            return Decision(deduct, reason or last.reason)
        if choice == PART and not ZERO < (shares or ZERO) <= available:
            self.add_error(shares_field, _("Give a number above 0 and up to %(most)s.") % {"most": number(available)})
        if not reason:
            self.add_error(reason_field, _("Give the reason."))
        return Decision({LEAVE: ZERO, ALL: available}.get(choice, shares), reason)


class JudgementPage(FormPage):
    permission = assessments.PREPARE
    template_name = "freefloat/assessment/judgements.html"
    form_class = JudgementForm
    submit_label = _("Save and calculate")

    def get_title(self) -> str:
        label = _("Expert judgement")
        return f"{label}: {self.object}"

    @cached_property
    def evidence(self) -> Evidence | None:
        try:
            return fresh_evidence(self.object) if self.object.proposal.is_editable else None
        except CannotCalculate:
            return None

    @cached_property
    def page(self) -> "paginator.Page[Holder]":
        """Return a page of the holders to judge, largest first, and so first those that need a decision."""
        holders = self.evidence.result.holders if self.evidence else ()
        decided = self.evidence.facts.decisions if self.evidence else {}
        return self.paginate([each for each in holders if each.open_shares or each.code in decided], HOLDERS_PER_PAGE)

    @cached_property
    def questions(self) -> list[Question]:
        if self.evidence is None:
            return []
        old = evidence_of(previous_value(self.object))
        judged = {holder.code: holder for holder in old.result.holders if holder.reason} if old else {}
        rules, decisions = self.evidence.rules, self.evidence.facts.decisions
        return [
            Question(row, row.fraction > rules.attention_stake, decisions.get(code), judged.get(code))
            for row in map(Explanation(self.evidence).row, self.page)
            for code in [row.holder.code]
        ]

    @property
    def has_precedents(self) -> bool:
        return any(question.last and not question.holder.reason for question in self.questions)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"questions": self.questions, "reuse": "reuse" in self.request.GET}

    def perform(self, form: JudgementForm) -> str:
        job = assessments.judge(self.object, self.actor, form.decisions)
        return job_url(job, then=admin_url(self.object), back=self.request.get_full_path())


def _deducted(holder: Holder) -> Decimal:
    return holder.excluded.get(Segment.JUDGEMENT, ZERO)


def _described(holder: Holder) -> str:
    details = {"deducted": number(_deducted(holder)), "open": number(holder.open_shares), "reason": holder.reason}
    if _deducted(holder):
        return _("Deducted %(deducted)s of %(open)s: %(reason)s") % details
    return _("Left in free float: %(reason)s") % details
