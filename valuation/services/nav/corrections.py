"""Finds the approved NAVs that differ from today's data, and drafts their restatements."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Max, Min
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
from valuation.selectors.changes import earliest_changed, state_of_facts
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.nav.calculation import strike_all
from valuation.selectors.nav.editions import first_of_earlier_edition
from valuation.selectors.nav.restatements import restatable
from valuation.selectors.nav.terms import changed_terms, under_other_terms
from valuation.services.fair_value.valuations import Progress
from valuation.services.nav.navs import PREPARE
from valuation.services.nav.schedule import noting_failure

CHECK = "valuation.check_navs"
RESTATE = "valuation.restate_navs"
_UNDER_EDITION = f"{CHECK}:edition {CURRENT:d}:"
# Always checked, because loading a quote that was missing replaces nothing, and so leaves no dated trace.
RECENT = timedelta(days=31)
# A load that was still running when the last check began is stamped earlier than that check.
OVERLAP = timedelta(hours=1)


def check_when_due(today: date) -> Job | None:
    """Start the check once a day and after any change of the facts, from as far back as the changes reach."""
    approved = Nav.objects.standing().aggregate(last=Max("date"), struck=Min("struck_at"), newest=Max("pk"))
    if approved["last"] is None:
        return None
    previous = Job.objects.filter(name=CHECK, actor=None, status=Job.Status.DONE).order_by("pk").last()
    reached = earliest_changed((previous.created_at if previous else approved["struck"]) - OVERLAP)
    # An upgrade may correct a ruling, which changes no fact. What the earlier rulings gave is checked once.
    checked = previous.created_at - OVERLAP if previous and previous.key.startswith(_UNDER_EDITION) else None
    since = min(approved["last"] - RECENT, reached or date.max, first_of_earlier_edition(checked) or date.max)
    key = f"{_UNDER_EDITION}{today}:{approved['newest']}:{state_of_facts()}"
    return start_job(CHECK, None, key=key, since=since.isoformat())


def start_check(actor: User, since: date | None = None) -> Job:
    require(actor, PREPARE)
    return start_job(CHECK, actor, since=(since or date.min).isoformat())


def check(since: date, actor: User | None, progress: Progress) -> None:
    """Recalculate the approved NAVs from a date, and record those that differ.

    It changes no NAV, and stores no fair value.
    """
    portfolios = Portfolio.objects.seen_by(actor) if actor else Portfolio.objects.all()
    approved = Nav.objects.standing().filter(date__gte=since, portfolio__in=portfolios)
    days = list(approved.order_by("date").values_list("date", flat=True).distinct())
    failures: list[str] = []
    for done, day in enumerate(days):
        progress(done, len(days))
        with noting_failure(day, failures):
            _check_day(day, list(approved.filter(date=day).for_lists()))
    if failures:
        raise Refused("\n".join(failures))


@transaction.atomic
def _check_day(day: date, navs: list[Nav]) -> None:
    advisory_lock("nav check", day)  # or a slow check could write its older finding over a newer one
    fresh = strike_all([nav.portfolio for nav in navs], Pricing(day))
    for nav in sorted(navs, key=lambda each: each.pk):
        result = fresh[nav.portfolio_id].result
        is_same = (result.assets, result.liabilities) == (nav.assets, nav.liabilities)
        if (is_same and not changed_terms(nav)) or _was_rejected(nav, result):
            NavDiscrepancy.objects.filter(nav=nav).delete()
            continue
        totals = {"assets": result.assets, "liabilities": result.liabilities, "value": result.nav}
        document = documents.dumps(revisions(nav.evidence.result, result))
        NavDiscrepancy.objects.update_or_create(
            nav=nav, defaults={**totals, "document": document, "checked_at": timezone.now()}
        )


def _was_rejected(nav: Nav, result: Statement) -> bool:
    """Say whether an approver rejected a restatement with these totals. One that was abandoned settles nothing."""
    same = Nav.objects.filter(proposal__corrects=nav.proposal_id, assets=result.assets, liabilities=result.liabilities)
    same = same.exclude(pk__in=under_other_terms(same))
    return same.filter(proposal__steps__event=StepEvent.DECIDED, proposal__steps__verdict=Verdict.REJECT).exists()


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
