"""Describes statements' assets from the records of their date: issuers, groups, ratings, listings and units issued."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from django.db.models import Q, QuerySet, Sum

from core.db import lookups
from core.engine.notes import CannotCalculate
from market.engine.enums import EntityKind, ListingLevel, RelationKind
from market.engine.ratings import RatingHistory
from market.engine.splits import restated_count
from market.engine.stakes import Stake
from market.models import Entity, Listing, Relation, Security, ShareCount
from market.selectors.inputs import RatingBook, splits_through
from valuation.engine.control.exposures import (
    RATED_CLASSES,
    Exposure,
    PartyProfile,
    SecurityProfile,
    debtor_of,
    exposures_in,
)
from valuation.engine.control.groups import groups_of
from valuation.engine.fair_value.spreads import grouping_of
from valuation.engine.nav.enums import HOLDINGS
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.rules import SpreadRules
from valuation.models import Input
from valuation.selectors.fair_value.judgements import latest_inputs

_READ = {Security: ("type", "issuer_id", "guarantor_id"), Entity: ("country", "kind")}
_Described = tuple[dict[str, SecurityProfile], dict[str, PartyProfile]]


class Profiles:
    """What is on record about all that some statements of one day hold, read in a fixed number of queries."""

    def __init__(self, day: date, statements: Collection[NavEvidence]) -> None:
        held = {line.security for each in statements for line in each.result.lines if line.item in HOLDINGS}
        owing = {debtor_of(line, each.books) for each in statements for line in each.result.lines}
        self._securities, self._parties = _survivors(Security, held), _survivors(Entity, owing)
        ids = [each.pk for each in self._securities.values()]
        debtors = {pk for each in self._securities.values() for pk in (each.issuer_id, each.guarantor_id) if pk}
        debtors |= {each.pk for each in self._parties.values()}
        rated = Q(security__in=lookups.among(ids)) | Q(entity__in=lookups.among(debtors))
        self._groups, self._ratings = groups_on(day), RatingBook(day, rated)
        self._levels, self._issued = _listing_levels(day, ids), _units_issued(day, ids)
        chosen = latest_inputs(day, "security_id", input=Input.GROUP, security__in=lookups.among(ids))
        self._chosen = {each.security_id: each.group for each in chosen}
        self._under: list[tuple[SpreadRules, _Described]] = []

    def exposures(self, statement: NavEvidence) -> tuple[Exposure, ...]:
        """Return the assets of one of the statements, in the rating groups of its own valuation rules."""
        rules = statement.rules.spreads
        found = next((profiles for known, profiles in self._under if known == rules), None)
        if found is None:
            found = self._profiles(statement)
            self._under.append((rules, found))
        return exposures_in(statement.result, statement.books, *found)

    def _profiles(self, statement: NavEvidence) -> _Described:
        """Describe every security and party. Of the statement, only its rules for spreads and its date matter."""
        group_of = cache(partial(_rating_group, statement))
        securities = {
            code: SecurityProfile(
                each.code,
                each.type,
                group_of(self._ratings.of(each), self._chosen.get(each.pk, "")) if each.type in RATED_CLASSES else "",
                self._levels.get(each.pk, ListingLevel.NONE.value),
                self._issued.get(each.pk),
            )
            for code, each in self._securities.items()
        }
        parties = {
            code: PartyProfile(
                each.code,
                self._groups.get(each.code, each.code),
                each.country,
                group_of(RatingHistory(issuer=self._ratings.of_entity(each.pk))),
                each.kind,
            )
            for code, each in self._parties.items()
        }
        return securities, parties


def groups_on(day: date) -> dict[str, str]:
    """Return the group of each entity that is in one on a day, by code."""
    relations = Relation.objects.in_force(day).values_list("subject__code", "object__code").order_by()
    # Overlapping records of one stake add up, as they do in free float.
    stakes = relations.filter(kind=RelationKind.OWNS).annotate(Sum("share"))
    states = set(Entity.objects.filter(kind=EntityKind.STATE).values_list("code", flat=True))
    return groups_of(relations.filter(kind=RelationKind.CONTROLS), [Stake(*each) for each in stakes], states)


def _survivors(model: type[Entity | Security], codes: Collection[str]) -> dict[str, Any]:
    """Return named rows by the codes that evidence has. A record that was merged since gives way to its survivor."""
    rows: QuerySet[Any] = model._base_manager.order_by()
    rows = rows.values_list("pk", "code", "merged_into_id", *_READ[model], named=True)
    return _unmerged({each.code: each for each in rows.filter(code__in=lookups.among_codes(codes))}, rows)


def _unmerged(found: dict[str, Any], rows: QuerySet[Any]) -> dict[str, Any]:
    if not (merged := {code: each.merged_into_id for code, each in found.items() if each.merged_into_id}):
        return found
    survivors = {each.pk: each for each in rows.filter(pk__in=merged.values())}
    return found | _unmerged({code: survivors[pk] for code, pk in merged.items()}, rows)


def _listing_levels(day: date, ids: Collection[int]) -> dict[int, str]:
    listings = Listing.objects.filter(security__in=lookups.among(ids), valid_from__lte=day)
    latest = listings.order_by("security_id", "-valid_from").distinct("security_id")
    return dict(latest.values_list("security", "level"))


def _units_issued(day: date, ids: Collection[int]) -> dict[int, Decimal]:
    counts = ShareCount.objects.filter(security__in=lookups.among(ids), valid_from__lte=day)
    latest, splits = counts.order_by("security_id", "-valid_from").distinct("security_id"), splits_through(day, ids)
    return {
        pk: restated_count(issued, splits[pk], stated_on, day) if pk in splits else issued
        for pk, stated_on, issued in latest.values_list("security", "valid_from", "issued")
    }


def _rating_group(statement: NavEvidence, ratings: RatingHistory, chosen: str = "") -> str:
    rules = statement.rules.spreads
    try:
        return grouping_of(ratings.by(rules.agencies), statement.market, rules, chosen).group
    except CannotCalculate:  # the fund chose a group that these rules lack
        return ""
