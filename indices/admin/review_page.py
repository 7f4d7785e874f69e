"""The page that answers "why this base?". It shows the very document that submitting freezes."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.core import paginator
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, admin_url
from core.presentation import formatting
from core.presentation.charts import Chart, ChartSeries
from indices.engine.capping import Weight
from indices.engine.formulas import formula_of
from indices.engine.review_reading import Candidates, read_apart
from indices.engine.reviews import ReviewEvidence
from indices.engine.screening import Criterion
from indices.models import Base, BaseReview
from indices.models.messages import note_text, with_issuer_name
from indices.presentation.later_bases import later_base_rows
from indices.presentation.review_explanation import CandidateRow, Move, ReviewExplanation
from indices.selectors.reviews import is_large, is_outdated, why_too_early, why_too_late
from indices.services.reviews import PREPARE
from market.models import Entity

CANDIDATES_PER_PAGE = 50
MEMBERS, MOVES, STEPS = 100, 25, 25  # on a page of the other tables
BARS = 20


class ReviewPage(Page):
    template_name = "indices/reviews/review.html"

    @cached_property
    def may_edit(self) -> bool:
        return self.object.proposal.is_editable and self.actor.has_perm(PREPARE)

    def get_buttons(self) -> Sequence[Button]:
        review = self.object
        regular = review.proposal.bases.filter(occasion=Base.Occasion.REGULAR)
        buttons = [Button(_("Approved base"), admin_url(base), "list_alt") for base in regular]
        if hasattr(review.proposal, "disclosure"):
            public = reverse("indices:base", args=[review.index.code], query={"on": review.first_day})
            buttons.append(Button(_("On the public site"), public, "public"))
        if self.may_edit:
            buttons.append(Button(_("Calculate"), admin_url(review, "calculate"), "calculate"))
        if self.may_edit and not review.proposal.corrects_id:
            dates = admin_url(BaseReview, "dates", month=review.month, index=review.index.code)
            buttons.append(Button(_("Set other dates"), dates, "event"))
        return buttons

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        evidence, candidates = read_apart(self.object.document) if self.object.document else (None, None)
        obstacles = self.obstacles(evidence) if self.object.proposal.is_editable else []
        sections = self.sections(evidence, candidates) if evidence else {}
        return super().get_context_data(obstacles=obstacles, **sections, **kwargs)

    def obstacles(self, evidence: ReviewEvidence | None) -> list[Any]:
        review, problem = self.object, self.object.problem_note()
        outdated = _("The result on the page does not match current data. Recalculate and check it first.")
        found = [
            not is_large(review.proposal) and is_outdated(review) and outdated,
            problem and note_text(problem),
            problem and evidence and _lacking_coefficients(evidence),
            why_too_late([review]).get(review),
            why_too_early([review]).get(review),
        ]
        return [text for text in found if text]

    def sections(self, evidence: ReviewEvidence, tested: Candidates | None = None) -> dict[str, Any]:
        explanation, outcome = ReviewExplanation(evidence, tested), evidence.outcome
        codes = explanation.codes()
        weights, old = explanation.weights, explanation.old_codes
        new = [code for code in codes if code in weights]
        entering = self.rows_of([code for code in new if code not in old], explanation, "entering", MOVES)
        leaving = self.rows_of(
            [code for code in codes if code in old and code not in weights], explanation, "leaving", MOVES
        )
        members, steps = (
            self.rows_of(new, explanation, "members", MEMBERS),
            self.paginate(explanation.steps, STEPS, "steps"),
        )
        page = self.paginate(self.narrowed(codes, explanation), CANDIDATES_PER_PAGE)
        candidates = [explanation.row(code) for code in page]
        issuers = {row.candidate.issuer for row in (*members, *candidates) if row.candidate}
        issuers |= {step.names["issuer"] for step in steps if "issuer" in step.names}
        names = dict(Entity.objects.filter(code__in=issuers).values_list("code", "name"))

        def named(rows: Iterable[CandidateRow]) -> list[tuple[CandidateRow, str]]:
            return [(row, names.get(row.candidate.issuer, "") if row.candidate else "") for row in rows]

        suggested = urlencode({"security": outcome.suggested}, doseq=True)
        return {
            "evidence": evidence,
            "issuer_count": len({explanation.issuers[code] for code in new}),
            "entering": entering,
            "leaving": leaving,
            "old_gap": evidence.old and evidence.old.gap and note_text(evidence.old.gap),
            "members": named(members),
            "members_page": members,
            "price_places": _price_places(members),
            "has_freefloat": formula_of(evidence.rules.formula).uses_freefloat,
            "spec": _chart([(code, weights[code]) for code in new[:BARS]]),
            "caps": evidence.rules.caps(evidence.facts.days.weighting_day),
            "steps": [note_text(with_issuer_name(step, names)) for step in steps],
            "steps_page": steps,
            "suggested_url": f"{admin_url(self.object, 'choose')}?{suggested}",
            "later_bases": later_base_rows(evidence),
            "moves": Move.choices,
            "page": page,
            "tests": candidates[0].tests if candidates else [],
            "candidates": named(candidates),
        }

    def rows_of(self, codes: list[str], explanation: ReviewExplanation, key: str, most: int) -> "paginator.Page[Any]":
        """Return a page of one table's securities. Only those on it are put into words."""
        page = self.paginate(codes, most, key)
        page.object_list = [explanation.row(code) for code in page]
        return page

    def narrowed(self, codes: list[str], explanation: ReviewExplanation) -> list[str]:
        text, move = self.request.GET.get("q", "").strip().casefold(), self.request.GET.get("move", "")
        return [
            code
            for code in codes
            if code in explanation.issuers
            and (not text or text in f"{code} {explanation.issuers[code]}".casefold())
            and (not move or move == explanation.move(code))
        ]


def _lacking_coefficients(evidence: ReviewEvidence) -> str:
    """Name the shares that pass every test but that of free float."""
    failed = {code: [each.test for each in own if not each.passed] for code, own in evidence.outcome.checks.items()}
    if not (codes := [code for code, tests in failed.items() if tests == [Criterion.FREE_FLOAT]]):
        return ""
    return _(
        "These shares lack only a free-float coefficient approved by the weighting day, %(date)s: %(codes)s. "
        "For one approved later to count, decide on a later weighting day."
    ) % {"date": formatting.day(evidence.facts.days.weighting_day), "codes": ", ".join(codes)}


def _price_places(members: Iterable[CandidateRow]) -> int:
    """Return enough decimals for the longest price, so that prices line up and none is rounded."""
    prices = (row.candidate.price.value for row in members if row.candidate and row.candidate.price)
    return max([2, *(-int(price.as_tuple().exponent) for price in prices)])


def _chart(weights: list[tuple[str, Weight]]) -> Chart:
    series = [
        ChartSeries(_("Before capping"), [(code, 100 * each.uncapped) for code, each in weights]),
        ChartSeries(_("After capping"), [(code, 100 * each.weight) for code, each in weights]),
    ]
    return Chart("bar", _("The largest weights"), series, unit="%", places=2)
