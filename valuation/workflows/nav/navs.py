"""Net asset value on its way through four-eyes approval."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from datetime import date

from django.db.models import Count, Min, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.models.enums import OPEN, ApprovalRoute, Status
from approvals.selectors.inputs import Inputs
from approvals.selectors.proposal_types import Deadlines, Notice, ProposalType, SubmissionData
from approvals.services import chain
from core.engine.registry import ListRegistry
from core.models import User
from core.presentation import formatting
from core.validation.errors import Refused
from market.models import FactChange
from valuation.engine.nav.revisions import PARTICULARS, Revision, revisions
from valuation.models import Nav, NavDiscrepancy, Valuation
from valuation.models.nav.locks import hold_books
from valuation.models.rules import version_in_force
from valuation.presentation.messages import note_text
from valuation.selectors.access import only_seen, seen
from valuation.selectors.fair_value.pricing_cache import cached_pricing
from valuation.selectors.freshness import first_unchecked, stale_navs
from valuation.selectors.ledgers.balances import before_opening
from valuation.selectors.nav.calculation import is_outdated
from valuation.selectors.nav.inputs import inputs_of
from valuation.selectors.nav.schedule import rejected_days
from valuation.selectors.nav.sizes import is_large_fund
from valuation.selectors.nav.terms import changed_terms
from valuation.services.freshness import mark_navs
from valuation.services.nav.balances import seal_balances
from valuation.services.nav.navs import PREPARE, PROPOSAL_TYPE, draft_restatement, share_document, tell_followers
from valuation.services.nav.operations import seal
from valuation.workflows.nav.controls import CONTROLS

_INCOMPLETE = _("An incomplete NAV cannot be approved.")
_STRIKE_AGAIN = _("Other valuation rules have been adopted for this date. Strike the NAV again.")
_RETURN_IT = _("Other valuation rules have been adopted for this date. Return the NAV to be struck again.")
_TOO_EARLY = _("This date is before the opening balances, so it has no NAV. Withdraw this one, and close its draft.")
# What other subjects have against NAVs that await approval. Each yields a NAV with a warning.
CHECKS: ListRegistry[Callable[[QuerySet[Nav]], Iterable[tuple[Nav, str]]]] = ListRegistry("check of NAVs")


class NavProposalType(ProposalType[Nav]):
    """The approval of one portfolio's NAV for one date."""

    name = PROPOSAL_TYPE
    label = _("Net asset value")
    prepare_permission = PREPARE
    disclosable = False
    dry_run_on_page = False  # it reads the whole fund
    titled_by = ("portfolio",)
    model = Nav

    def visible_to(self, user: User) -> Q:
        return super().visible_to(user) & only_seen(user, "nav__portfolio")

    def freeze(self, subject: Nav) -> SubmissionData:
        position = FactChange.objects.position()
        if changed_terms(subject) or is_outdated(subject):
            raise Refused(_("The facts have changed since this NAV was struck. Strike it again, and check it."))
        if missing := subject.evidence.result.missing:
            raise Refused("\n".join([str(_INCOMPLETE), *map(note_text, missing)]))
        mark_navs([subject], position)
        valuers = Valuation.objects.filter(pk__in=subject.valuations.values()).values_list("actor", flat=True)
        contributors = frozenset(filter(None, valuers))
        return SubmissionData(
            share_document(subject), ApprovalRoute(subject.version.route), subject.version.body, contributors
        )

    def inputs(self, subject: Nav, document: str) -> Inputs:
        return inputs_of(subject)

    def follows(self, subject: Nav) -> QuerySet[Proposal]:
        earlier = Nav.objects.standing().filter(portfolio=subject.portfolio_id, date__lt=subject.date)
        return Proposal.objects.filter(pk__in=earlier.values("proposal")[:1])

    def in_batch(self) -> AbstractContextManager[None]:
        """Share one reading of the fund within a batch, which is safe since no NAV is a fact of another."""
        return cached_pricing()

    def hold_facts(self) -> None:
        hold_books()

    def facts_have_changed(self, subject: Nav, submission: Submission) -> bool:
        if changed_terms(subject) or is_outdated(subject):
            return True
        return any(control.has_changed(subject) for control in CONTROLS)

    def is_slow_to_compare(self, proposal: Proposal) -> bool:
        """Say so of a large fund's submission. A draft is never struck for its page: the journal tells of it."""
        return proposal.status == Status.SUBMITTED and is_large_fund(date.max)

    def after_submission(self, subject: Nav) -> None:
        for control in CONTROLS:
            control.submitted(subject)

    def take_effect(self, subject: Nav, submission: Submission, *, keep_old: bool) -> None:
        if why := _void([subject.proposal], _RETURN_IT):
            raise Refused(why[subject.proposal_id])
        seal(subject)
        seal_balances(subject)
        chain.append([subject])
        for control in CONTROLS:
            control.approved(subject)
        tell_followers([subject])

    def after_rejection(self, subject: Nav) -> None:
        """Forget the discrepancy that a rejected restatement answered, since the old NAV stands."""
        for each in NavDiscrepancy.objects.filter(nav__proposal__corrections=subject.proposal_id, value=subject.value):
            if _outcomes(each.lines) == _outcomes(revisions(each.nav.evidence.result, subject.evidence.result).lines):
                each.delete()

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        return {}

    def correct(self, subject: Nav, actor: User, reason: str) -> Nav:
        return draft_restatement(subject, actor, reason)

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        navs = Nav.objects.filter(proposal__in=proposals)
        return {
            proposal: " → ".join(formatting.number(each, 2) for each in ([new] if old is None else [old, new]))
            for proposal, old, new in navs.values_list("proposal", "proposal__corrects__nav__value", "value")
        }

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        incomplete = Nav.objects.filter(proposal__in=proposals, value=None)
        found = dict.fromkeys(incomplete.values_list("proposal", flat=True), str(_INCOMPLETE))
        return found | _void(proposals, _STRIKE_AGAIN)

    def bars(self, proposals: Sequence[Proposal], day: date | None = None) -> dict[int, str]:
        return _void(proposals, _RETURN_IT)

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        return self._warnings(proposal, Nav.objects.for_lists().get(proposal=proposal))

    def page_warnings(self, proposal: Proposal, *, on_form: bool = False) -> Sequence[str]:
        """Take the NAV that the page came by, whose document it has parsed already."""
        return self._warnings(proposal, proposal.nav)

    def _warnings(self, proposal: Proposal, nav: Nav) -> list[str]:
        said = [] if proposal.is_editable else list(_void([proposal], _RETURN_IT).values())
        said += [text for _nav, text in _checked([proposal])]
        return [*said, *(text for control in CONTROLS for text in control.warnings(nav))]

    def doubts(self, proposals: Sequence[Proposal]) -> dict[int, list[str]]:
        return _by_proposal(control.doubts(proposals) for control in CONTROLS)

    def assurances(self, proposals: Sequence[Proposal]) -> dict[int, list[str]]:
        return _by_proposal(control.assurances(proposals) for control in CONTROLS)

    def with_warnings(self, proposals: Sequence[Proposal]) -> Iterable[int]:
        own = Nav.objects.filter(proposal__in=proposals)
        troubled = Q(problems__gt=0) | Q(pk__in=stale_navs(own.filter(proposal__status__in=OPEN)).values("pk"))
        troubled |= Q(pk__in=[nav.pk for nav, _text in _checked(proposals)])
        return own.filter(troubled).values_list("proposal", flat=True)

    def notices(self, user: User) -> Iterable[Notice]:
        return notices_for(user) if user.has_perm(PREPARE) else ()


def _checked(proposals: Sequence[Proposal]) -> Iterator[tuple[Nav, str]]:
    for check in CHECKS:
        yield from check(Nav.objects.filter(proposal__in=proposals, proposal__status__in=OPEN))


def _by_proposal(sayings: Iterable[dict[int, str]]) -> dict[int, list[str]]:
    found: dict[int, list[str]] = {}
    for said in sayings:
        for pk, text in said.items():
            found.setdefault(pk, []).append(text)
    return found


def _outcomes(lines: Iterable[Revision]) -> set[tuple[object, ...]]:
    return {(each.line.key, each.new, *(getattr(each.line, name) for name in PARTICULARS)) for each in lines}


def _void(proposals: Sequence[Proposal], of_rules: object) -> dict[int, str]:
    """Return why each NAV cannot stand: the opening balances have moved past it, or other rules govern its date."""
    navs = Nav.objects.filter(proposal__in=proposals).annotate(is_early=before_opening())
    void = navs.filter(Q(is_early=True) | ~Q(version=version_in_force())).values_list("proposal", "is_early")
    return {pk: str(_TOO_EARLY if is_early else of_rules) for pk, is_early in void}


def notices_for(user: User) -> Iterator[Notice]:
    """Yield what the home page tells an accountant about NAV, besides the drafts."""
    found = NavDiscrepancy.objects.seen_by(user).unanswered().aggregate(count=Count("pk"), first=Min("nav__date"))
    if found["count"]:
        said = _("Approved NAVs that differ from today's data: %(count)s, the first of them for %(date)s")
        details = {"count": formatting.number(found["count"]), "date": formatting.day(found["first"])}
        yield Notice(said % details, reverse("admin:valuation_nav_corrections"))
    if days := rejected_days(user):
        said = _("Days with a rejected NAV that has not been struck again: %(count)s, the first of them %(date)s")
        details = {"count": formatting.number(len(days)), "date": formatting.day(days[0])}
        yield Notice(said % details, reverse("admin:valuation_nav_overview", query={"date": str(days[0])}))
    if first := first_unchecked(seen(Nav.objects.standing(), user)):
        said = _("Approved NAVs from %(date)s on have not been checked since data or rules changed")
        yield Notice(said % {"date": formatting.day(first)}, reverse("admin:valuation_nav_corrections"))
