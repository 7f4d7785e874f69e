"""The banks, debtors and real estate that portfolios' operations refer to."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from operator import itemgetter

from django.db.models import Q

from core.db import lookups
from core.engine.dates import Dated
from market.engine.enums import EventType
from market.models import Entity, Event
from market.selectors.inputs import RatingBook
from valuation import models
from valuation.engine.impairment import ImpairmentPeriod, impairment_on
from valuation.engine.nav.books import Books, PartyStatus
from valuation.models.portfolios import BANKS
from valuation.selectors.fair_value.judgements import latest_inputs, usable_appraisals
from valuation.selectors.ledgers.banks import FAILURES


def parties_of(
    codes: Collection[str], day: date, spells: Mapping[int | None, list[ImpairmentPeriod]]
) -> dict[str, PartyStatus]:
    """Return how each of some parties stands on a day, by code."""
    entities = list(Entity.objects.filter(code__in=lookups.among_codes(codes)).values_list("pk", "code", "kind"))
    # A bankruptcy has no end, whatever its event says.
    ends = Event.objects.filter(type__in=FAILURES, date__lte=day).exclude(~Q(type=EventType.BANKRUPT), until__lte=day)
    since = {(each.entity_id, each.type): each.date for each in ends.order_by("-date")}
    failed = {entity_id: dated for (entity_id, _type), dated in sorted(since.items(), key=itemgetter(1), reverse=True)}
    ratings, judged = RatingBook(day, Q(entity__isnull=False)), _judged(day)
    return {
        code: PartyStatus(
            is_bank=kind in BANKS,
            impaired=pk in spells and impairment_on(day, spells[pk]) is not None,
            liquidated=(pk, EventType.LIQUIDATED) in since,
            licence_revoked=since.get((pk, EventType.LICENCE_REVOKED)),
            ratings=ratings.of_entity(pk),
            premium=judged.get((pk, models.Input.DEPOSIT_PREMIUM)),
            failed=failed.get(pk),
            recovery=judged.get((pk, models.Input.RECOVERY)) if pk in failed else None,
        )
        for pk, code, kind in entities
    }


def parties_in(books: Books) -> set[str]:
    """Return the codes of all the parties that some books name."""
    named = {code for each in books.operations for code in (each.counterparty, each.account, each.to_account)}
    keepers = {balance.account for balance in books.opening.cash} | {books.bank}
    return (named | keepers | {each.issuer for each in books.instruments.values()}) - {""}


def estate_appraisals(day: date) -> dict[str, Dated[Decimal]]:
    """Return the latest usable appraisal of each property, by code."""
    latest = usable_appraisals(day).exclude(estate=None).order_by("estate_id", "-date").distinct("estate_id")
    return {code: Dated(dated, value) for code, dated, value in latest.values_list("estate__code", "date", "value")}


def _judged(day: date) -> dict[tuple[int | None, str], Decimal | None]:
    """Return the fund's premiums on deposits and its expected recoveries, by party and type of input."""
    inputs = latest_inputs(day, "entity_id", "input", input__in=(models.Input.DEPOSIT_PREMIUM, models.Input.RECOVERY))
    return {(each.entity_id, each.input): each.value for each in inputs}
