"""Strikes net asset values and stores them as drafts."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from approvals import services as workflow
from approvals.models.enums import APPROVED_STATUSES
from core.db.bulk import copy_create
from core.db.locks import advisory_locks
from core.engine import documents
from core.engine.collector import collector_paused
from core.engine.registry import ListRegistry
from core.models import User
from core.models.packing import pack, shared
from core.security.permissions import require
from market.models import FactChange, Security
from valuation.engine.fair_value.result import FairValue
from valuation.models import Nav, Portfolio, StoredOpening
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.stored_prices import standing_prices
from valuation.selectors.nav.calculation import check_nav_day, strike_all
from valuation.selectors.nav.counted import changed_balances, changed_operations
from valuation.selectors.shared_parts import parts_of_navs
from valuation.services.fair_value.valuations import current_values
from valuation.services.freshness import mark_navs

PROPOSAL_TYPE = "nav"
PREPARE = "valuation.prepare_nav"
# What is kept in step with NAVs, and is told of those that were struck or approved.
FOLLOWERS: ListRegistry[Callable[[Sequence[Nav]], None]] = ListRegistry("follower of NAVs")


@collector_paused()
@transaction.atomic
def strike_day(day: date, actor: User | None, portfolios: Collection[Portfolio]) -> list[Nav]:
    """Draft each portfolio's NAV, or strike its draft again.

    One that was submitted or approved is returned as it is. No actor means the scheduled task.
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
    if new := [portfolio for portfolio in ordered if portfolio.pk not in found]:
        proposals = workflow.open_proposals(PROPOSAL_TYPE, [f"{each.code} · {day:%d.%m.%Y}" for each in new], actor)
        for portfolio, proposal in zip(new, proposals, strict=True):
            found[portfolio.pk] = Nav(proposal=proposal, portfolio=portfolio, date=day)
    _strike([*(nav for nav in found.values() if nav.proposal.is_editable), *restatements], pricing, actor)
    return [found[portfolio.pk] for portfolio in ordered]


@transaction.atomic
def strike_again(nav: Nav, actor: User) -> Nav:
    """Recalculate a draft from today's data."""
    workflow.lock_for_editing(nav.proposal, actor)
    nav = Nav.objects.get(pk=nav.pk)
    _strike([nav], Pricing(nav.date, thorough=True), actor)
    return nav


@transaction.atomic
def draft_restatement(nav: Nav, actor: User, reason: str) -> Nav:
    """Strike a draft that will replace an approved NAV. `approvals.services.correct` checks that the actor may."""
    proposal = workflow.open_proposal(PROPOSAL_TYPE, nav.proposal.title, actor, corrects=nav.proposal, reason=reason)
    restated = Nav(proposal=proposal, portfolio=nav.portfolio, date=nav.date)
    _strike([restated], Pricing(nav.date, thorough=True), actor)
    return restated


def _strike(drafts: Sequence[Nav], pricing: Pricing, actor: User | None) -> None:
    standing = standing_prices(pricing)
    valuations = {code: each.valuation for code, each in standing.items()}

    def stored_values(securities: list[Security]) -> Mapping[str, FairValue]:
        current = {each.security.code: each for each in current_values(pricing, actor, securities)}
        valuations.update({code: each.pk for code, each in current.items()})
        return {code: each.result for code, each in current.items()}

    store_openings([nav.portfolio for nav in drafts], pricing)
    struck = strike_all([nav.portfolio for nav in drafts], pricing, stored_values, standing) if drafts else {}
    portfolios = Portfolio.objects.with_terms().in_bulk({nav.portfolio_id for nav in drafts})
    changed = []
    for nav, document in zip(drafts, documents.dumps_all(struck[nav.portfolio_id] for nav in drafts), strict=True):
        evidence = nav.evidence = struck[nav.portfolio_id]  # or an unchanged one would be read from its document
        links = {code: valuations[code] for code in evidence.books.prices}
        has_new_heading = nav.take_heading(portfolios[nav.portfolio_id])
        # An operation may have been replaced by one that counts alike, and `struck_at` says which was counted.
        differs = has_new_heading or (document, links) != (nav.document, nav.valuations)
        if differs or changed_operations(nav) or changed_balances(nav):
            result = evidence.result
            nav.document, nav.valuations, nav.version = document, links, pricing.version
            nav.assets, nav.liabilities, nav.value = result.assets, result.liabilities, result.nav
            nav.problems, nav.struck_at = len(result.problems), timezone.now()
            changed.append(nav)
    _save(changed, pricing.day.date)
    workflow.note_contribution((nav.proposal for nav in drafts), actor)
    tell_followers(drafts)
    mark_navs(drafts, pricing.position)


def _save(navs: Sequence[Nav], day: date) -> None:
    parts = parts_of_navs([nav.portfolio_id for nav in navs], day)
    packed = pack([nav.document for nav in navs], [parts[nav.portfolio_id] for nav in navs])
    for nav, document in zip(navs, packed, strict=True):
        nav.document = document
        if nav.pk:
            nav.save()
    copy_create([nav for nav in navs if not nav.pk])


def share_document(nav: Nav) -> str:
    """Return a draft's document for its submission, after storing it so that both can hold the one copy."""
    document = shared(nav.document)
    Nav.objects.filter(pk=nav.pk).update(document=document)
    return document


def tell_followers(navs: Sequence[Nav]) -> None:
    for follow in FOLLOWERS:
        follow(navs)


@transaction.atomic(savepoint=False)
def store_openings(portfolios: Iterable[Portfolio], pricing: Pricing) -> None:
    """Store the openings that had to be worked out, unless their facts changed while they were being read.

    The journal tells that. Fingerprints cannot: an opening may be built on an earlier one that was checked before them.
    Those that were found to hold move on in the journal, so that the next check has less of it to read.
    """
    ledgers, ids = pricing.ledgers, sorted(each.pk for each in portfolios)
    if found := [Q(pk=row.pk, fingerprint=row.fingerprint) for row in map(ledgers.stored.get, ids) if row]:
        behind = StoredOpening.objects.filter(Q(*found, _connector=Q.OR), position__lt=pricing.position)
        free = behind.select_for_update(skip_locked=True).values("pk")
        StoredOpening.objects.filter(pk__in=free).update(position=pricing.position)
    openings = {pk: ledgers.books[pk].opening for pk in ids if pk in ledgers.unstored}
    if not openings or FactChange.objects.since(pricing.position, max(x.date for x in openings.values())).exists():
        return
    StoredOpening.objects.bulk_create(
        [
            StoredOpening(
                portfolio_id=pk,
                date=opening.date,
                fingerprint=ledgers.unstored[pk],
                position=pricing.position,
                document=documents.dumps(opening),
            )
            for pk, opening in openings.items()
        ],
        update_conflicts=True,
        unique_fields=["portfolio", "date"],
        update_fields=["fingerprint", "position", "document"],
    )
