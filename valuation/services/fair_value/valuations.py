"""Stores a date's fair values with their evidence."""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import islice
from operator import attrgetter

from django.db import transaction
from django.db.models import QuerySet, prefetch_related_objects

from approvals.services import chain
from core.db.bulk import copy_create
from core.db.locks import advisory_lock
from core.db.lookups import among
from core.engine import documents
from core.engine.collector import collector_paused
from core.engine.notes import Note
from core.models import User
from core.models.packing import pack
from core.validation.errors import is_outage
from market.models import Security
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.moves import HeldValue, held_since
from valuation.engine.fair_value.result import FairValue
from valuation.models import Valuation, ValuationRun
from valuation.models.fair_value.valuations import COMPARED_WITHIN
from valuation.selectors.fair_value.pricing import PricedSecurity, Pricing
from valuation.selectors.fair_value.stored_prices import basis_of
from valuation.selectors.ledgers.handover import hand_over
from valuation.selectors.shared_parts import parts_of_values
from valuation.services.fair_value.stored_prices import keep_prices
from valuation.services.freshness import mark_day

logger = logging.getLogger(__name__)

DAY_LOCK = "value day"
BATCH = 500
FACTS_AT_ONCE = 4000  # securities. Their quotes and schedules are dropped before the next are read
# How far each document may drift from its shared part. Facts gain quotes daily, and start afresh sooner.
DRIFTS = {"facts_document": 0.25, "result_document": 0.5}

Progress = Callable[[int, int], None]


@collector_paused()
@transaction.atomic
def value_day(
    day: date,
    actor: User | None = None,
    securities: Iterable[Security] | None = None,
    *,
    progress: Progress | None = None,
) -> dict[int, Valuation]:
    """Value securities on a day, by default all, and return their current valuations by id.

    The caller checks the actor's right. A stored one stands while its own facts, its result and the rules' version are
    the same: a corrected curve replaces the bonds that it reached, and no share. A second call for the date waits for
    the first.
    """
    advisory_lock(DAY_LOCK, day)
    chosen = Security.objects.all() if securities is None else Security.objects.filter(pk__in=among(_ids(securities)))
    pricing = Pricing(day, only=None if securities is None else chosen)
    basis = basis_of(pricing)
    ordered = _with_issuers(chosen, pricing.ledgers.securities.values() if securities is None else ())
    stored = _stored(day, ordered)
    run = _run(pricing, whole=securities is None)
    if run.whole or not Valuation.objects.filter(date=day).exists():
        mark_day(day, pricing.position)

    current, new = {}, []
    for done, fresh in enumerate(_valuations(pricing, ordered, run)):
        if progress and not done % BATCH:
            progress(done, len(ordered))
        old = stored.get(fresh.security_id)
        if old and old.fingerprint == fresh.fingerprint:
            current[old.security_id] = _filled(old, fresh)
            continue
        fresh.number, fresh.actor = old.number + 1 if old else 1, actor
        fresh.digest = documents.digest(fresh.document) if fresh.facts_document else ""
        current[fresh.security_id] = fresh
        new.append(fresh)

    if run.pk is None and (new or (run.whole and not ValuationRun.objects.filter(date=day, whole=True).exists())):
        run.save()
        chain.append([run])
    _save(new, day)
    prefetch_related_objects(list(current.values()), "run")
    if run.whole:
        keep_prices(pricing, basis, current.values())
        hand_over(pricing.fund)
    return current


def current_values(pricing: Pricing, actor: User | None, securities: Sequence[Security]) -> list[Valuation]:
    """Return the securities' current valuations, storing any that have changed.

    It takes the date's lock only if there is something to store, so readers never queue.
    """
    day, current = pricing.day.date, []
    stored = _stored(day, securities)
    for fresh in _valuations(pricing, securities, _run(pricing, whole=False)):
        old = stored.get(fresh.security_id)
        if not old or old.fingerprint != fresh.fingerprint:
            return list(value_day(day, actor, securities).values())
        current.append(_filled(old, fresh))
    return current


def _save(new: Sequence[Valuation], day: date) -> None:
    if not new:
        return
    securities = [each.security_id for each in new]
    for field, parts in parts_of_values(securities, day, DRIFTS).items():
        packed = pack([getattr(each, field) for each in new], [parts.get(pk) for pk in securities], drift=DRIFTS[field])
        for each, document in zip(new, packed, strict=True):
            setattr(each, field, document)
    chain.append(copy_create(new))


def _filled(stored: Valuation, same: Valuation) -> Valuation:
    stored.security, stored.result = same.security, same.result
    stored.facts_document, stored.result_document = same.facts_document, same.result_document
    return stored


def _with_issuers(securities: QuerySet[Security], read: Collection[Security]) -> list[Security]:
    """Return the securities in the order of their ids. Some of them have been `read` already."""
    others = securities.exclude(pk__in=among(_ids(read))).select_related("issuer")
    return sorted([*read, *others], key=attrgetter("pk"))


def _ids(securities: Iterable[Security]) -> list[int]:
    return [security.pk for security in securities]


def _stored(day: date, securities: Sequence[Security]) -> dict[int, Valuation]:
    rows = Valuation.objects.filter(date=day, security__in=among(_ids(securities)))
    return {row.security_id: row for row in rows.defer("facts_document", "result_document").order_by("number")}


def _run(pricing: Pricing, *, whole: bool) -> ValuationRun:
    """Return the stored run with this content, or else an unsaved one."""
    rules, market = documents.dumps(pricing.day.rules), documents.dumps(pricing.day.market)
    key = {"date": pricing.day.date, "fingerprint": documents.digest(rules + market), "whole": whole}
    stored = ValuationRun.objects.filter(**key).first()
    return stored or ValuationRun(version=pricing.version, rules=rules, market=market, **key)


def _valuations(pricing: Pricing, securities: Sequence[Security], run: ValuationRun) -> Iterator[Valuation]:
    for start in range(0, len(securities), FACTS_AT_ONCE):
        yield from _valued_together(pricing, securities[start : start + FACTS_AT_ONCE], run)


def _valued_together(pricing: Pricing, securities: Sequence[Security], run: ValuationRun) -> Iterator[Valuation]:
    facts, broken = _facts(pricing, securities)
    priced = pricing.price_all(securities, facts)
    # The processor is quicker when it keeps to one kind of work for a while.
    while batch := list(islice(priced, BATCH)):
        yield from [
            _row_or_failure(_failed(each.security) if each.security.pk in broken else each, run) for each in batch
        ]


def _row_or_failure(priced: PricedSecurity, run: ValuationRun) -> Valuation:
    try:
        return _row(priced, run)
    except Exception as error:
        if is_outage(error):
            raise
        logger.exception("Valuing %s on %s failed", priced.security.code, run.date)
        return _row(_failed(priced.security), run)


def _facts(pricing: Pricing, securities: Sequence[Security]) -> tuple[dict[int, Facts], set[int]]:
    """Return the securities' facts, and the ids of those whose facts raise an error. These are found by halving."""
    try:
        with transaction.atomic():
            return pricing.facts(securities), set()
    except Exception as error:
        if is_outage(error):
            raise
        if len(securities) <= 1:
            logger.exception("Gathering the facts of %s on %s failed", securities, pricing.day.date)
            return {}, set(_ids(securities))
    middle = len(securities) // 2
    (first, first_broken), (rest, rest_broken) = (
        _facts(pricing, half) for half in (securities[:middle], securities[middle:])
    )
    return first | rest, first_broken | rest_broken


def _failed(security: Security) -> PricedSecurity:
    return PricedSecurity(security, None, FairValue(stop=Note.of("valuation_failed", security=security.code)))


def _row(priced: PricedSecurity, run: ValuationRun) -> Valuation:
    result = priced.result
    facts_document = documents.dumps(priced.facts) if priced.facts else ""
    result_document = documents.dumps(result)
    held = held_since(run.date - COMPARED_WITHIN, run.date, priced.facts, result) if priced.facts else HeldValue([], [])
    row = Valuation(
        run=run,
        security=priced.security,
        date=run.date,
        type=result.type.value if result.type else "",
        level=result.type.level if result.type else None,
        value=result.value,
        currency=priced.security.currency,
        failed_adequacy=result.failed_adequacy,
        impaired=result.impairment is not None,
        warned=bool(result.warnings),
        held_changes=held.changes,
        held_worth=held.worth,
        facts_document=facts_document,
        result_document=result_document,
        fingerprint=documents.digest(f"{run.version_id}{facts_document}{result_document}"),
    )
    row.result = result  # or it would be read back from its document
    return row
