"""Net asset value on its way through the workflow."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals import services as workflow
from approvals.models import Proposal, Submission
from approvals.models.enums import APPROVED_STATUSES, ApprovalRoute
from approvals.selectors.proposal_types import Deadlines, Notice, ProposalType, SubmissionData, register_proposal_type
from approvals.services import chain
from core.db.locks import advisory_locks
from core.engine import documents
from core.models import User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.models import ReplacedValue, Security
from valuation.engine.fair_value.result import FairValue
from valuation.engine.nav.evidence import Evidence
from valuation.models import Nav, NavDiscrepancy, Operation, Portfolio, Valuation
from valuation.models.nav.locks import hold_books
from valuation.models.rules import version_in_force
from valuation.presentation.messages import note_text
from valuation.presentation.nav.notices import notices_for
from valuation.selectors.access import only_seen
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.pricing_cache import pricing_on, sharing_pricing
from valuation.selectors.nav.calculation import is_nav_day, strike_all
from valuation.services.fair_value.valuations import current_values
from valuation.services.nav.openings import keep_openings
from valuation.services.nav.operations import seal

KIND = "nav"
PREPARE = "valuation.prepare_nav"
_INCOMPLETE = _("An incomplete NAV cannot be approved.")
_STRIKE_AGAIN = _("Other valuation rules have been adopted for this date. Strike the NAV again.")
_RETURN_IT = _("Other valuation rules have been adopted for this date. Return the NAV to be struck again.")


def check_nav_day(day: date, calendar: Calendar) -> None:
    if not is_nav_day(day, calendar):
        message = _("NAV is struck for working days and a month's last day, and %(date)s is neither.")
        raise Refused(message % {"date": formatting.day(day)})


@transaction.atomic
def strike_day(day: date, actor: User | None, portfolios: Collection[Portfolio]) -> list[Nav]:
    """Draft each one's NAV, or strike its draft again. One that was submitted or approved is returned as it is.

    No actor means the scheduled task.
    """
    if actor:
        require(actor, PREPARE)
    ids = [portfolio.pk for portfolio in portfolios]
    advisory_locks(("strike", day, pk) for pk in ids)
    ordered = list(Portfolio.objects.filter(pk__in=ids).order_by("pk"))
    pricing = Pricing(day)
    check_nav_day(day, pricing.calendar)
    of_day = Nav.objects.filter(date=day, portfolio__in=ordered).select_related("proposal", "portfolio")
    list(of_day.editable().for_lists().select_for_update(of=["proposal"]))  # nobody submits one half struck
    found = {nav.portfolio_id: nav for nav in of_day.current()}
    restatements = of_day.editable().filter(proposal__corrects__status__in=APPROVED_STATUSES)
    for portfolio in ordered:
        if portfolio.pk not in found:
            proposal = workflow.open_proposal(KIND, f"{portfolio.code} · {day:%d.%m.%Y}", actor)
            found[portfolio.pk] = Nav(proposal=proposal, portfolio=portfolio, date=day)
    _strike([*(nav for nav in found.values() if nav.proposal.is_editable), *restatements], pricing, actor)
    return [found[portfolio.pk] for portfolio in ordered]


@transaction.atomic
def strike_again(nav: Nav, actor: User) -> Nav:
    workflow.lock_for_editing(nav.proposal, actor)
    nav = Nav.objects.get(pk=nav.pk)
    _strike([nav], Pricing(nav.date), actor)
    return nav


def as_it_would_be(nav: Nav) -> Evidence:
    """On today's facts."""
    return strike_all([nav.portfolio], pricing_on(nav.date))[nav.portfolio_id]


def is_outdated(nav: Nav) -> bool:
    fresh, stored = as_it_would_be(nav), nav.evidence
    return (fresh.rules, fresh.result) != (stored.rules, stored.result)


def _strike(drafts: Sequence[Nav], pricing: Pricing, actor: User | None) -> None:
    valuations: dict[str, Valuation] = {}

    def stored_values(securities: list[Security]) -> Mapping[str, FairValue]:
        valuations.update({each.security.code: each for each in current_values(pricing, actor, securities)})
        return {code: valuation.result for code, valuation in valuations.items()}

    keep_openings([nav.portfolio for nav in drafts], pricing)
    struck = strike_all([nav.portfolio for nav in drafts], pricing, stored_values) if drafts else {}
    for nav in drafts:
        evidence = struck[nav.portfolio_id]
        document, links = documents.dumps(evidence), {code: valuations[code].pk for code in evidence.books.prices}
        if (document, links) != (nav.document, nav.valuations):
            result = evidence.result
            nav.document, nav.valuations, nav.evidence, nav.version = document, links, evidence, pricing.version
            nav.assets, nav.liabilities, nav.value = result.assets, result.liabilities, result.nav
            nav.problems, nav.struck_at = len(result.problems), timezone.now()
            nav.save()


@register_proposal_type
class NavKind(ProposalType[Nav]):
    name = KIND
    label = _("Net asset value")
    prepare_permission = PREPARE
    disclosable = False
    dry_run_on_page = False  # it reads the whole fund
    titled_by = ("portfolio",)
    model = Nav

    def visible_to(self, user: User) -> Q:
        return super().visible_to(user) & only_seen(user, "nav__portfolio")

    def freeze(self, subject: Nav) -> SubmissionData:
        if is_outdated(subject):
            raise Refused(_("The facts have changed since this NAV was struck. Strike it again, and check it."))
        if missing := subject.evidence.result.missing:
            raise Refused("\n".join([str(_INCOMPLETE), *map(note_text, missing)]))
        contributors = _bookkeepers(subject) | _correctors(subject)
        return SubmissionData(
            subject.document, ApprovalRoute(subject.version.route), subject.version.body, contributors
        )

    def in_batch(self) -> AbstractContextManager[None]:
        """No NAV is a fact of another."""
        return sharing_pricing()

    def hold_facts(self) -> None:
        hold_books()

    def facts_have_changed(self, subject: Nav, submission: Submission) -> bool:
        return is_outdated(subject)

    def take_effect(self, subject: Nav, submission: Submission, *, keep_old: bool) -> None:
        if _under_replaced_rules([subject.proposal]):
            raise Refused(_RETURN_IT)
        seal(subject)
        chain.append([subject])

    def after_rejection(self, subject: Nav) -> None:
        """The difference has been ruled on, and the old NAV stands."""
        NavDiscrepancy.objects.filter(nav__proposal__corrections=subject.proposal_id, value=subject.value).delete()

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        return {}

    @transaction.atomic
    def correct(self, subject: Nav, actor: User, reason: str) -> Nav:
        old = subject.proposal
        proposal = workflow.open_proposal(KIND, old.title, actor, corrects=old, reason=reason)
        restated = Nav(proposal=proposal, portfolio=subject.portfolio, date=subject.date)
        _strike([restated], Pricing(subject.date), actor)
        return restated

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        navs = Nav.objects.filter(proposal__in=proposals)
        return {
            proposal: " → ".join(formatting.number(each, 2) for each in ([new] if old is None else [old, new]))
            for proposal, old, new in navs.values_list("proposal", "proposal__corrects__nav__value", "value")
        }

    def obstacles(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        incomplete = Nav.objects.filter(proposal__in=proposals, value=None)
        found = dict.fromkeys(incomplete.values_list("proposal", flat=True), str(_INCOMPLETE))
        return found | dict.fromkeys(_under_replaced_rules(proposals), str(_STRIKE_AGAIN))

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        return [str(_RETURN_IT)] if not proposal.is_editable and _under_replaced_rules([proposal]) else []

    def with_warnings(self, proposals: Sequence[Proposal]) -> Iterable[int]:
        return Nav.objects.filter(proposal__in=proposals, problems__gt=0).values_list("proposal", flat=True)

    def notices(self, user: User) -> Iterable[Notice]:
        return notices_for(user) if user.has_perm(PREPARE) else ()


def _under_replaced_rules(proposals: Sequence[Proposal]) -> list[int]:
    """Return the ids of those whose NAV was struck before other rules were adopted for its date."""
    outdated = Nav.objects.filter(proposal__in=proposals).exclude(version=version_in_force())
    return list(outdated.values_list("proposal", flat=True))


def _bookkeepers(nav: Nav) -> frozenset[int]:
    """All who entered or changed its operations since the last approved NAV before it was struck."""
    edits = Operation.history.filter(portfolio=nav.portfolio_id, date__lte=nav.date).exclude(history_user=None)
    if last := nav.portfolio.navs.standing().filter(date__lt=nav.date).for_lists().first():
        edits = edits.exclude(history_date__lt=last.struck_at, date__lte=last.date)
    return frozenset(edits.order_by().values_list("history_user", flat=True).distinct())


def _correctors(nav: Nav) -> frozenset[int]:
    """For a restatement, whoever has loaded a corrected price of one of its securities."""
    old = Nav.objects.filter(proposal__corrections=nav.proposal_id).for_lists().first()
    if old is None:
        return frozenset()
    replaced = ReplacedValue.objects.filter(
        security__code__in=list(nav.valuations), date__lte=nav.date, replaced_at__gt=old.struck_at
    )
    return frozenset(filter(None, replaced.values_list("replaced_by__author", flat=True)))
