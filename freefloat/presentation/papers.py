"""The wording of assessments in the memorandum, order, extract and disclosure notice."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from approvals.models import Proposal
from approvals.selectors.paper_items import PaperItem, PublicWording
from core.presentation.blocks import Block, Heading, Table
from core.presentation.formatting import NOTHING, day, number, percent
from freefloat.engine.packing import from_document
from freefloat.models import Assessment, Coefficient, MethodologyVersion
from freefloat.presentation.explanation import Explanation, points
from freefloat.presentation.messages import doubt_text, note_text

HOLDERS_SHOWN = 30


def assessment_items(proposals: Sequence[Proposal]) -> dict[int, PaperItem]:
    """Return the wording of submitted assessments by proposal id, in a fixed number of queries."""
    assessments = (
        Assessment.objects.filter(proposal__in=proposals)
        .with_figures()
        .select_related("proposal__submission__evidence", "review")
        .annotate(version_disclosed=Exists(MethodologyVersion.objects.disclosed().filter(pk=OuterRef("version"))))
    )
    corrected = Coefficient.objects.filter(assessment__proposal__in=[each.corrects_id for each in proposals])
    related = corrected.select_related("assessment__version", "assessment__proposal__disclosure")
    wrong = {each.assessment.proposal_id: each for each in related}
    return {
        each.proposal_id: AssessmentWording(each, wrong.get(each.proposal.corrects_id or 0)).item(
            each.version_disclosed
        )
        for each in assessments
    }


class AssessmentWording:
    """One assessment's sentences. `corrected` is the value that it is to supersede."""

    def __init__(self, assessment: Assessment, corrected: Coefficient | None) -> None:
        submission = assessment.proposal.submission
        assert submission is not None  # noqa: S101 - only what is submitted has papers
        self.assessment, self.corrected = assessment, corrected
        self.evidence = from_document(submission.evidence.document)
        facts, shown = self.evidence.facts, assessment.version.shown
        codes = ", ".join(filter(None, [facts.security, assessment.security.isin]))
        self.names = {
            "security": f"{assessment.security.name} ({codes})",
            "issuer": facts.parties[facts.issuer].name,
            "date": day(facts.date),
            "value": shown(self.evidence.result.coefficient),
            "old": shown(facts.previous.coefficient if facts.previous else None),
        }

    def item(self, version_disclosed: bool) -> PaperItem:
        methodology = {"name": self.assessment.version.methodology, "number": self.evidence.version}
        basis = _("the free-float methodology (%(name)s), version %(number)s") % methodology
        topic, replacing = _("On free-float coefficients"), self._replacing()
        approve = _("To approve a free-float coefficient of %(value)s for %(security)s, calculated as of %(date)s.")
        keep = _(
            "To keep the free-float coefficient of %(security)s at %(old)s (calculated as of %(date)s: %(value)s)."
        )
        reject = _("To reject the free-float coefficient of %(value)s proposed for %(security)s as of %(date)s.")
        public_basis = basis if version_disclosed else _("the free-float methodology (%(name)s)") % methodology
        return PaperItem(
            topic=topic,
            basis=basis,
            approve=f"{approve % self.names} {replacing}".strip(),
            keep=f"{keep % self.names} {replacing}".strip(),
            reject=reject % self.names,
            public=PublicWording(topic, public_basis, list(self._announcement())),
            summary=[self._summary()],
            details=list(self._details()),
        )

    def _replacing(self) -> str:
        if self.corrected is None:
            return ""
        wrong = {"value": self.corrected.shown(), "date": day(self.corrected.approved_on)}
        return _("This corrects the value of %(value)s that was approved on %(date)s.") % wrong

    def _announcement(self) -> Iterator[str]:
        """Yield the public sentences. They name no earlier value but a corrected one that was itself disclosed."""
        approved = getattr(self.assessment, "coefficient", None)
        if approved and approved.kept:
            yield _("The free-float coefficient of %(security)s remains %(old)s.") % self.names
        else:
            yield _("The free-float coefficient of %(security)s is set at %(value)s.") % self.names
        yield _("The calculation date is %(date)s.") % self.names
        if approved:
            yield _("The decision was taken on %(date)s.") % {"date": day(approved.approved_on)}
        if self.corrected and hasattr(self.corrected.assessment.proposal, "disclosure"):
            yield self._replacing()

    def _summary(self) -> Table:
        facts, names = self.evidence.facts, self.names
        change = points(self.evidence.result.coefficient - facts.previous.coefficient) if facts.previous else NOTHING
        header = [_("Security"), _("Register date"), _("Old value"), _("Calculated value"), _("Difference")]
        return Table(header, [[facts.security, day(facts.register.date), names["old"], names["value"], change]])

    def _details(self) -> Iterator[Block]:
        explanation, register, result = Explanation(self.evidence), self.evidence.facts.register, self.evidence.result
        yield Heading(f"{self.names['security']} · {self.names['issuer']}")
        if (review := self.assessment.review) and review.trigger:
            yield _("Grounds: %(text)s") % {"text": review.trigger}
        yield _("Register of %(date)s. Source: %(source)s") % {"date": day(register.date), "source": register.source}
        rows = [
            [_("Shares placed"), number(result.total), percent(Decimal(1), 2)],
            *([each.label, number(each.shares), percent(each.fraction, 2)] for each in explanation.segments()),
            [_("In free float"), number(result.free), percent(explanation.free_fraction, 2)],
        ]
        yield Table([_("Segment"), _("Shares"), _("Stake")], rows)
        yield from self._holders(explanation)
        if keeping := explanation.keeping():
            yield f"{_may_keep(result.may_keep)} {keeping}"
        yield from map(note_text, result.warnings)
        yield from map(doubt_text, self.evidence.facts.explained)

    def _holders(self, explanation: Explanation) -> Iterator[Block]:
        """Yield the largest holders whose shares are not all free, and every holder that an expert judged."""
        notable = [each for each in self.evidence.result.holders if each.not_free or each.reason]
        shown = [explanation.row(each) for place, each in enumerate(notable) if place < HOLDERS_SHOWN or each.reason]
        rows = [
            [row.name, "\n".join([*(each.label for each in row.parts), *row.why]), number(row.holder.not_free)]
            for row in shown
        ]
        if rows:
            yield Table([_("Holder"), _("Why"), _("Not in free float")], rows, figures_from=2)
        if hidden := len(notable) - len(shown):
            yield _("Further holders, named in the evidence: %(count)s.") % {"count": number(hidden)}


def _may_keep(allowed: bool) -> str:
    return _("The old value may be kept.") if allowed else _("The old value may not be kept.")
