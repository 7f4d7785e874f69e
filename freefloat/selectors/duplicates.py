"""Finds free holders who may be duplicates of someone whose shares would not be free."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import zip_longest

from django.db.models import Q

from core.engine.decimals import ZERO
from core.engine.notes import CannotCalculate
from freefloat.engine.result import Holder
from freefloat.engine.rules import NOT_OWNERS, Segment
from freefloat.models import Assessment, MethodologyVersion
from freefloat.selectors.inputs import Ownership
from market.engine.near_names import NearNames
from market.models import Entity, OtherName, Relation, Security
from market.selectors.near_matches import MOST_SUGGESTED, are_told_apart

# Of a register's holders, only this many of the largest can make a large stake with one namesake.
LARGEST = 200

Case = tuple[Security, MethodologyVersion]


@dataclass(frozen=True)
class PossibleDuplicate:
    """A holder that counts as free float, and the party that it may be, as which it would take a segment."""

    security: Security
    holder: Entity
    party: Entity
    segment: Segment


class DuplicateFinder(Ownership):
    """The ownership of one day, which can be calculated again as if some holders were other parties."""

    def __init__(self, day: date, cases: Collection[Case]) -> None:
        super().__init__(day, {security for security, _version in cases})
        ties = Relation.objects.in_force(day)
        notable = Entity.objects.filter(
            Q(pk__in=ties.values("subject"))
            | Q(pk__in=ties.values("object"))
            | Q(pk__in=[shares.issuer_id for shares in self._shares.values()])
            | Q(kind__in={kind for _security, version in cases for kind in version.rules().state_kinds})
        )
        self._load_parties(notable.values("pk"))
        self._notable = NearNames[str]()
        other_names = OtherName.objects.filter(entity__in=notable).values_list("entity__code", "name")
        for code, name in [*notable.values_list("code", "name"), *other_names]:
            self._notable.add(name, code)
        near = {security: self._near(security) for security, _version in cases}
        named = {code for found in near.values() for holder, others in found.items() for code in (holder, *others)}
        self._entities = Entity.objects.in_bulk(named, field_name="code")
        self._suspects = {security: self._not_told_apart(found) for security, found in near.items()}

    def find(self, security: Security, version: MethodologyVersion) -> Iterator[PossibleDuplicate]:
        """Yield the possible duplicates in a security's register. The engine says who would take a segment."""
        holders = self._holders(security, version, {}) if self._suspects[security] else {}
        free = {
            code: others
            for code, others in self._suspects[security].items()
            if code in holders and not holders[code].segment and holders[code].free
        }
        for guesses in zip_longest(*free.values()):
            same = {code: other for code, other in zip(free, guesses, strict=True) if other}
            supposed = self._holders(security, version, same)
            for code, other in same.items():
                if other in supposed and (segment := supposed[other].segment):
                    yield PossibleDuplicate(security, self._entities[code], self._entities[other], segment)

    def _near(self, security: Security) -> dict[str, list[str]]:
        """Return, for each holder, the notable parties and the larger holders with a near name."""
        register = self.register(security)
        stakes: dict[str, Decimal] = {}
        for row in self._rows[register.pk] if register else ():
            if self._parties[row.holder].kind not in NOT_OWNERS:
                stakes[row.holder] = stakes.get(row.holder, ZERO) + row.shares
        known, near = NearNames(over=self._notable), {}
        for place, code in enumerate(sorted(stakes, key=stakes.__getitem__, reverse=True)):
            name = self._parties[code].name
            found = known.near(name)
            found.pop(code, None)
            if found:
                near[code] = sorted(found, key=lambda other: (found[other], other))[:MOST_SUGGESTED]
            if place < LARGEST:
                known.add(name, code)
        return near

    def _not_told_apart(self, near: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
        entities = self._entities
        kept = {
            code: [each for each in near[code] if not are_told_apart(entities[code], entities[each])] for code in near
        }
        return {code: others for code, others in kept.items() if others}

    def _holders(self, security: Security, version: MethodologyVersion, same: Mapping[str, str]) -> dict[str, Holder]:
        register = self.register(security)
        key = register.pk if register else 0
        rows = self._rows[key]
        # Of two holders who may be each other, one must stay as it is, or they would only change places.
        same = {code: other for code, other in same.items() if same.get(other) != code or code > other}
        self._rows[key] = [replace(row, holder=same[row.holder]) if row.holder in same else row for row in rows]
        try:
            return {holder.code: holder for holder in self.evidence(security, version).result.holders}
        except CannotCalculate:
            return {}
        finally:
            self._rows[key] = rows


def duplicates_in(assessments: Collection[Assessment]) -> dict[Assessment, list[PossibleDuplicate]]:
    """Return the possible duplicates among each assessment's free holders, in a fixed number of queries a date."""
    by_day = defaultdict(list)
    for assessment in assessments:
        by_day[assessment.date].append(assessment)
    found: dict[Assessment, list[PossibleDuplicate]] = {}
    for day, own in by_day.items():
        finder = DuplicateFinder(day, [(each.security, each.version) for each in own])
        found |= {each: list(finder.find(each.security, each.version)) for each in own}
    return found


def duplicates_on(day: date) -> list[PossibleDuplicate]:
    """Return the possible duplicates in the latest registers, under any methodology in force, each pair once."""
    securities = Security.objects.filter(registers__date__lte=day).distinct()
    versions = list(MethodologyVersion.objects.in_force(day).select_related("methodology"))
    cases = [(security, version) for security in securities for version in versions]
    if not cases:
        return []
    finder = DuplicateFinder(day, cases)
    return list({(each.holder, each.party): each for case in cases for each in finder.find(*case)}.values())
