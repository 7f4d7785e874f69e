"""Checks NAVs against their limits, and keeps each result with its evidence."""

from collections.abc import Collection, Sequence

from django.db import transaction
from django.utils import timezone

from approvals.models import Evidence
from approvals.models.enums import APPROVED_STATUSES
from approvals.services import chain
from approvals.services.alerts import raise_alert
from core.engine import documents
from core.engine.notes import Note
from core.jobs.broker import send_task
from core.models.packing import pack
from core.web.links import admin_url
from market.models import FactChange
from valuation.engine.control.limit_evidence import LimitEvidence
from valuation.models import LimitCheck, LimitCheckpoint, Nav
from valuation.models.control.limit_checks import Occasion
from valuation.selectors.control.limit_checks import due_for_check, terms_digest
from valuation.selectors.control.limits import LimitBook, check_navs
from valuation.selectors.shared_parts import part_of_last_check

TASK = "valuation.tasks.check_limits_again"
FOUND_LATE = "limit_failed_late"


def keep_checks(navs: Collection[Nav], occasion: Occasion) -> list[LimitCheck]:
    """Check NAVs whose proposals the caller has locked, and return the checks that were added.

    A submission and an approval always get theirs. On other occasions one is added only if the result has changed.
    """
    if not (book := LimitBook()):
        return []
    newest = LimitCheck.objects.newest().filter(nav__in=navs).select_related("evidence")
    before, found, added = {each.nav_id: each for each in newest}, check_navs(navs, book), []
    for nav in navs:
        checked, last = found[nav.pk], before.get(nav.pk)
        is_milestone = occasion in (Occasion.SUBMITTED, Occasion.APPROVED) and (checked.result or last)
        if is_milestone or checked.result != (last.checked.result if last else ()):
            added.append(_keep(nav, occasion, checked))
            if occasion == Occasion.CHANGED and nav.proposal.status in APPROVED_STATUSES:
                _tell_of_unchecked(added[-1], last)
    chain.append(added)
    return added


def check_drafts(navs: Sequence[Nav]) -> None:
    keep_checks([nav for nav in navs if nav.proposal.is_editable], Occasion.STRUCK)


def check_again_soon() -> None:
    """Start `check_again` once the caller's transaction has committed. The schedule makes up for a lost start."""
    transaction.on_commit(lambda: send_task(TASK), robust=True)


def check_again() -> None:
    """Check the NAVs that are due, a day at a time. One that somebody is working on is left for the next run."""
    position, is_whole = FactChange.objects.position(), True
    for ids in due_for_check().values():
        with transaction.atomic():
            free = Nav.objects.filter(pk__in=ids).select_for_update(of=["proposal"], skip_locked=True)
            locked = [nav.pk for nav in free.for_lists()]
            navs = Nav.objects.filter(pk__in=locked).select_related("portfolio", "proposal")
            keep_checks(list(navs), Occasion.CHANGED)
        is_whole &= len(locked) == len(ids)
    if is_whole:
        LimitCheckpoint.objects.update_or_create(pk=1, defaults={"position": position})


def _keep(nav: Nav, occasion: Occasion, checked: LimitEvidence) -> LimitCheck:
    return LimitCheck.objects.create(
        nav=nav,
        occasion=occasion,
        evidence=_evidence(nav, documents.dumps(checked)),
        terms_digest=terms_digest(checked.limits),
        breached=checked.breached,
        unchecked=checked.unchecked,
    )


def _evidence(nav: Nav, document: str) -> Evidence:
    kept = Evidence.objects.filter(pk=documents.digest(document)).defer("document").first()
    return kept or Evidence.keep(*pack([document], [part_of_last_check(nav)]))


def _tell_of_unchecked(check: LimitCheck, last: LimitCheck | None) -> None:
    """Raise one alert a day for each portfolio and limit, which names the first NAV concerned. A breach has its own."""
    nav, today = check.nav, timezone.localdate()
    new = check.checked.unchecked_shares - (last.checked.unchecked_shares if last else frozenset())
    for code in sorted({code for code, _subject in new}):
        note = Note.of(FOUND_LATE, portfolio=nav.portfolio.code, date=nav.date, limit=code)
        raise_alert(note, key=f"{nav.portfolio_id}:{code}:{today}", day=today, url=admin_url(nav))
