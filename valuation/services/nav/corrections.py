"""Finds the approved NAVs that differ from today's data, and drafts their restatements."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Max, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models.enums import StepEvent, Verdict
from approvals.services.steps import required
from core.db.locks import advisory_lock
from core.engine import documents
from core.jobs.runner import start_job
from core.models import Job, User
from core.security.permissions import require
from core.validation.errors import Refused
from valuation.engine.nav.editions import CURRENT
from valuation.engine.nav.revisions import revisions
from valuation.engine.nav.statement import Statement
from valuation.models import Nav, NavDiscrepancy, Portfolio
from valuation.selectors.changes import state_of_facts
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.freshness import first_unchecked
from valuation.selectors.nav.calculation import strike_all
from valuation.selectors.nav.restatements import restatable
from valuation.selectors.nav.terms import changed_terms, under_other_terms
from valuation.services.fair_value.valuations import Progress
from valuation.services.freshness import advance, mark_navs
from valuation.services.nav.navs import PREPARE
from valuation.services.nav.schedule import noting_failure

CHECK = "valuation.check_navs"
RESTATE = "valuation.restate_navs"
# Checked each day whatever the journal says, as a safeguard.
RECENT = timedelta(days=31)


def check_when_due(today: date) -> Job | None:
    """Start the check once a day and after any change of the facts or the rulings, from the first NAV that is stale."""
    standing = Nav.objects.standing()
    approved = standing.aggregate(last=Max("date"), which=Sum("pk"))
    if approved["last"] is None:
        return None
    key = f"{CHECK}:{today}:{CURRENT:d}:{approved['which']}:{state_of_facts()}"
    since = min(approved["last"] - RECENT, first_unchecked(standing) or date.max)
    return start_job(CHECK, None, key=key, since=since.isoformat())


def start_check(actor: User, since: date | None = None) -> Job:
    require(actor, PREPARE)
    return start_job(CHECK, actor, since=(since or date.min).isoformat())


def check(since: date, actor: User | None, progress: Progress) -> None:
    """Recalculate the approved NAVs from a date, and record those that differ in any line.

    It changes no NAV, and stores no fair value.
    """
    portfolios = Portfolio.objects.seen_by(actor) if actor else Portfolio.objects.all()
    approved = Nav.objects.standing().filter(date__gte=since, portfolio__in=portfolios)
    days = list(approved.order_by("date").values_list("date", flat=True).distinct())
    failures: list[str] = []
    for done, day in enumerate(days):
        progress(done, len(days))
        with noting_failure(day, failures):
            _check_day(day, list(approved.filter(date=day).select_related("portfolio", "proposal")))
    advance(Nav.objects.standing())
    if failures:
        raise Refused("\n".join(failures))


@transaction.atomic
def _check_day(day: date, navs: list[Nav]) -> None:
    advisory_lock("nav check", day)  # or a slow check could write its older finding over a newer one
    pricing = Pricing(day, thorough=True)
    fresh = strike_all([nav.portfolio for nav in navs], pricing)
    mark_navs(navs, pricing.position)
    for nav in sorted(navs, key=lambda each: each.pk):
        result = fresh[nav.portfolio_id].result
        revised = revisions(nav.evidence.result, result)
        if not (revised.lines or changed_terms(nav)) or _was_rejected(nav, result):
            NavDiscrepancy.objects.filter(nav=nav).delete()
            continue
        totals = {"assets": result.assets, "liabilities": result.liabilities, "value": result.nav}
        document = documents.dumps(revised)
        NavDiscrepancy.objects.update_or_create(
            nav=nav, defaults={**totals, "document": document, "checked_at": timezone.now()}
        )


def _was_rejected(nav: Nav, result: Statement) -> bool:
    """Say whether an approver rejected a restatement with these lines. One that was abandoned settles nothing."""
    same = Nav.objects.filter(proposal__corrects=nav.proposal_id, assets=result.assets, liabilities=result.liabilities)
    same = same.exclude(pk__in=under_other_terms(same))
    rejected = same.filter(proposal__steps__event=StepEvent.DECIDED, proposal__steps__verdict=Verdict.REJECT)
    return any(not revisions(each.evidence.result, result).lines for each in rejected)


def start_restating(actor: User, reason: str, nav_ids: Collection[int] | None = None) -> Job:
    """Start the job that drafts restatements, by default of all that the last check found."""
    require(actor, PREPARE)
    found = set(restatable(actor).values_list("nav", flat=True))
    chosen = found if nav_ids is None else set(nav_ids)
    if not chosen:
        raise Refused(_("Nothing is selected."))
    if chosen - found:
        raise Refused(_("Some of these have changed since you opened the page. Nothing was done: check the list."))
    return start_job(RESTATE, actor, navs=sorted(chosen), reason=required(reason))


@transaction.atomic
def restate(nav_ids: Collection[int], actor: User, reason: str, progress: Progress) -> None:
    """Open a draft restatement of each NAV, or of none. The approved ones stand until those are approved."""
    for done, nav in enumerate(Nav.objects.filter(pk__in=nav_ids).for_lists().order_by("date", "pk")):
        progress(done, len(nav_ids))
        workflow.correct(nav.proposal, actor, reason)
