"""Gathers the engine's input from the database, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import QuerySet, Sum

from core.db import lookups
from core.db.reading import once_per_reading
from core.engine.dates import latest_on
from core.engine.decimals import total
from core.engine.notes import CannotCalculate, Note
from freefloat.engine import facts
from freefloat.engine.coefficient import counting_day
from freefloat.engine.deadlines import ListingRecord
from freefloat.engine.evidence import Evidence, evidence_from_facts
from freefloat.engine.graph import Graph
from freefloat.engine.relevance import links_that_matter
from freefloat.engine.scope import Scope, SecurityStatus, why_out_of_scope
from freefloat.models import Coefficient, Holding, MethodologyVersion, Register
from market.engine.enums import EntityKind, ListingLevel, RelationKind, SecurityType
from market.engine.splits import Split
from market.models import Entity, Listing, Relation, Security, ShareCount
from market.selectors.inputs import listings_on, splits_through

_PARTY = ("code", "name", "kind", "kind_confirmed")
_KINDS = {kind.value: kind for kind in EntityKind}  # quicker than calling the class for each holder


class Ownership:
    """All that is known on one day about who owns some securities. Any methodology can be run on it."""

    def __init__(self, day: date, securities: Collection[Security]) -> None:
        self.day = day
        shares = Security.objects.filter(pk__in={_shares_id(security) for security in securities})
        self._shares = {security.pk: security for security in shares.select_related("issuer")}
        latest = Register.objects.filter(security__in=self._shares, date__lte=day).order_by("security_id", "-date")
        self._registers = {register.security_id: register for register in latest.distinct("security_id")}
        self._splits = splits_through(day, self._shares)
        self._counts = self._load_counts()
        self._parties = {share.issuer.code: _party(share.issuer) for share in self._shares.values() if share.issuer}
        self._rows = self._load_rows()
        self._graph = self._load_graph()

    def register(self, security: Security) -> Register | None:
        """Return the latest register of a security, or of the shares that it represents."""
        return self._registers.get(_shares_id(security))

    def splits_counted(self, security: Security, version: MethodologyVersion) -> list[Split]:
        """Return the splits that a calculation's numbers of shares already reflect."""
        register = self.register(security)
        day = counting_day(version.rules(), self.day, register.date if register else self.day)
        return [split for split in self._splits[_shares_id(security)] if split.date <= day]

    def evidence(
        self,
        security: Security,
        version: MethodologyVersion,
        previous: Coefficient | None = None,
        decisions: Mapping[str, facts.Decision] | None = None,
    ) -> Evidence:
        """Return a security's evidence under a version, or raise `CannotCalculate` on missing or impossible facts."""
        shares, register, rules = self._shares[_shares_id(security)], self.register(security), version.rules()
        if shares.type == SecurityType.RECEIPT:
            raise CannotCalculate("no_underlying", security=security.code)
        if shares.issuer is None:
            raise CannotCalculate("incomplete_security", security=shares.code)
        if register is None:
            raise CannotCalculate("no_register", security=shares.code, date=self.day)
        counted_on = counting_day(rules, self.day, register.date)
        count = latest_on(counted_on, self._counts[shares.pk], lambda count: count.date)
        if count is None:
            raise CannotCalculate("no_count", security=shares.code, date=counted_on)
        rows = tuple(self._rows[register.pk])
        holders = {row.holder for row in rows} | {row.nominee for row in rows if row.nominee}
        links = links_that_matter(holders, shares.issuer.code, self._parties, rules, self._graph)
        named = {shares.issuer.code, *holders, *(code for link in links for code in (link.subject, link.object))}
        gathered = facts.Facts(
            security=security.code,
            shares=shares.code,
            issuer=shares.issuer.code,
            date=self.day,
            count=count,
            register=facts.RegisterData(register.date, register.source, rows, register.approximate),
            parties={code: self._parties[code] for code in named},
            links=links,
            splits=tuple(self._splits[shares.pk]),
            decisions=self._decisions_on(holders, decisions or {}),
            previous=facts.PreviousValue(previous.value, previous.approved_on) if previous else None,
        )
        return evidence_from_facts(gathered, rules, version.methodology.code, version.number)

    def _decisions_on(self, holders: set[str], given: Mapping[str, facts.Decision]) -> dict[str, facts.Decision]:
        """Return the decisions on these holders. One on a duplicate has passed to its survivor, with its shares."""
        found = defaultdict(list)
        for code, decision in given.items():
            found[code if code in holders else self._survivors.get(code, code)].append(decision)
        return {code: _joined(decisions) for code, decisions in found.items() if code in holders}

    @cached_property
    def _survivors(self) -> dict[str, str]:
        return dict(Entity.merged().values_list("code", "merged_into__code"))

    def _load_counts(self) -> defaultdict[int, list[facts.IssuedCount]]:
        counts = defaultdict(list)
        stated = ShareCount.objects.filter(security__in=self._shares, valid_from__lte=self.day)
        for security_id, valid_from, issued in stated.values_list("security", "valid_from", "issued"):
            counts[security_id].append(facts.IssuedCount(valid_from, issued))
        return counts

    def _load_rows(self) -> defaultdict[int, list[facts.RegisterRow]]:
        parties, rows = _holdings_in(frozenset(self._registers.values()))
        self._parties |= parties
        return rows.copy()

    def _load_graph(self) -> Graph:
        relations = Relation.objects.in_force(self.day)
        self._load_parties(relations.values("subject").union(relations.values("object")))
        # Overlapping records of one relation make one link, and their stakes add up.
        links = relations.values_list("subject__code", "kind", "object__code").annotate(Sum("share")).order_by()
        return Graph(facts.RelationLink(subject, RelationKind(kind), *rest) for subject, kind, *rest in links)

    def _load_parties(self, ids: QuerySet[Any, Any]) -> None:
        self._parties |= _parties_among(ids)


def scope_notes(
    version: MethodologyVersion, day: date, securities: Iterable[Security], *, regular: bool = False
) -> dict[Security, Note | None]:
    """Return why each security is out of scope, or None where it is in. Pass them with `select_related("issuer")`."""
    asked = list(securities)
    listings, scope = listings_on(day, asked), version.scope()
    return {security: scope_note(security, listings.get(security.pk), scope, regular=regular) for security in asked}


def listing_histories(security_ids: Collection[int]) -> defaultdict[int, list[ListingRecord]]:
    """Return every listing of each security, by its id."""
    admissions = defaultdict(list)
    listings = Listing.objects.filter(security__in=lookups.among(security_ids))
    columns = ("security", "valid_from", "level", "applying_for", "decided_on")
    for pk, valid_from, level, applying_for, decided_on in listings.values_list(*columns):
        admissions[pk].append(ListingRecord(valid_from, ListingLevel(level), bool(applying_for), decided_on))
    return admissions


@once_per_reading
def _holdings_in(
    registers: frozenset[Register],
) -> tuple[dict[str, facts.Party], defaultdict[int, list[facts.RegisterRow]]]:
    """Return the parties that some registers name, and each register's rows by its id."""
    holdings = Holding.objects.filter(register__in=registers)
    parties = _parties_among(holdings.values("holder").order_by())
    parties |= _parties_among(holdings.exclude(nominee=None).values("nominee").order_by())
    rows = defaultdict(list)
    columns = ("holder__code", "shares", "nominee__code", "encumbered", "restricted", "deduct", "reason")
    for register_id, *row in holdings.values_list("register", *columns):
        rows[register_id].append(facts.RegisterRow(*row))
    return parties, rows


def _parties_among(ids: QuerySet[Any, Any]) -> dict[str, facts.Party]:
    rows = Entity.objects.filter(pk__in=ids).order_by().values_list(*_PARTY)
    return {code: facts.Party(name, _KINDS[kind], confirmed) for code, name, kind, confirmed in rows}


def _shares_id(security: Security) -> int:
    return security.represents_id or security.pk


def _joined(decisions: list[facts.Decision]) -> facts.Decision:
    if len(decisions) == 1:
        return decisions[0]
    return facts.Decision(
        total(each.deduct for each in decisions), "; ".join(sorted(each.reason for each in decisions))
    )


def _party(entity: Entity) -> facts.Party:
    return facts.Party(entity.name, EntityKind(entity.kind), entity.kind_confirmed)


def scope_note(security: Security, listing: Listing | None, scope: Scope, *, regular: bool = False) -> Note | None:
    """Return why a security with this listing is out of scope, or None if it is in."""
    if security.issuer is None or not security.type:
        return Note.of("incomplete_security", security=security.code)
    place = (ListingLevel(listing.level), bool(listing.applying_for), listing.placement_pending) if listing else ()
    standing = SecurityStatus(SecurityType(security.type), EntityKind(security.issuer.kind), *place)
    return why_out_of_scope(standing, scope, regular=regular)
