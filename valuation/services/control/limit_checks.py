"""Checks NAVs against their limits, and keeps each result with its evidence."""

from collections.abc import Collection, Mapping, Sequence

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
from valuation.selectors.shared_parts import parts_of_checks

TASK = "valuation.tasks.check_limits_again"
FOUND_LATE = "limit_failed_late"


def keep_checks(navs: Collection[Nav], occasion: Occasion) -> list[LimitCheck]:
    """Check NAVs whose proposals the caller has locked, and return the checks that were added.

    A submission and an approval always get theirs. On other occasions one is added only if the result has changed.
    """
    if not (book := LimitBook()):
        return []
    newest = LimitCheck.objects.newest().filter(nav__in=navs).select_related("evidence")
    before, found, due = {each.nav_id: each for each in newest}, check_navs(navs, book), []
    for nav in navs:
        checked, last = found[nav.pk], before.get(nav.pk)
        is_milestone = occasion in (Occasion.SUBMITTED, Occasion.APPROVED) and (checked.result or last)
        if is_milestone or checked.result != (last.checked.result if last else ()):
            due.append(nav)
    added = _keep(due, occasion, found)
    for check in added:
        if occasion == Occasion.CHANGED and check.nav.proposal.status in APPROVED_STATUSES:
            _tell_of_unchecked(check, before.get(check.nav_id))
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


def _keep(navs: Sequence[Nav], occasion: Occasion, found: Mapping[int, LimitEvidence]) -> list[LimitCheck]:
    if not navs:
        return []
    texts = [documents.dumps(found[nav.pk]) for nav in navs]
    hashes = list(map(documents.digest, texts))
    kept = set(Evidence.objects.filter(pk__in=hashes).values_list("pk", flat=True))
    if new := {
        sha256: (nav, text) for sha256, nav, text in zip(hashes, navs, texts, strict=True) if sha256 not in kept
    }:
        parts = parts_of_checks([nav.portfolio_id for nav in navs], max(nav.date for nav in navs))
        packed = pack([text for _nav, text in new.values()], [parts[nav.portfolio_id] for nav, _text in new.values()])
        Evidence.objects.bulk_create(
            (Evidence(sha256=sha256, document=document) for sha256, document in zip(new, packed, strict=True)),
            ignore_conflicts=True,
        )
    return LimitCheck.objects.bulk_create(
        LimitCheck(
            nav=nav,
            occasion=occasion,
            evidence_id=sha256,
            terms_digest=terms_digest(found[nav.pk].limits),
            breached=found[nav.pk].breached,
            unchecked=found[nav.pk].unchecked,
        )
        for nav, sha256 in zip(navs, hashes, strict=True)
    )


def _tell_of_unchecked(check: LimitCheck, last: LimitCheck | None) -> None:
    """Raise one alert a day for each portfolio and limit, which names the first NAV concerned. A breach has its own."""
    nav, today = check.nav, timezone.localdate()
    new = check.checked.unchecked_shares - (last.checked.unchecked_shares if last else frozenset())
    for code in sorted({code for code, _subject in new}):
        note = Note.of(FOUND_LATE, portfolio=nav.portfolio.code, date=nav.date, limit=code)
        raise_alert(note, key=f"{nav.portfolio_id}:{code}:{today}", day=today, url=admin_url(nav))
