"""Gives each holder its segment, and splits its shares between the segments and the free float."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.engine.decimals import ZERO, total
from core.engine.notes import Note
from freefloat.engine.chains import Chain
from freefloat.engine.derived import derived_links
from freefloat.engine.facts import Facts, RegisterRow
from freefloat.engine.graph import Graph
from freefloat.engine.groups import groups_from_relations
from freefloat.engine.result import Ground, Holder
from freefloat.engine.rules import NOT_OWNERS, Rules, Segment
from freefloat.engine.ties import ties_from_relations
from market.engine.enums import EntityKind, RelationKind


class Connections:
    """What the relations say of each party, whatever it holds."""

    def __init__(self, facts: Facts, rules: Rules) -> None:
        self.rules, self.graph = rules, Graph(facts.links)
        self.derived = derived_links(self.graph, facts.issuer, facts.parties, rules)
        if self.derived:
            self.graph = Graph([*facts.links, *self.derived])
        self.ties = ties_from_relations(facts, rules, self.graph)
        self.tied = set[str]().union(*self.ties.values())
        self.strategic = dict(self.graph.subjects(facts.issuer, (RelationKind.STRATEGIC_HOLDER,)))

    def related(self) -> set[str]:
        """Return everyone whose relations may give it a segment, a group or a ground for judgement."""
        return {*self.tied, *self.strategic, *self.graph.ends(self.rules.group_relations)}


class Classifier:
    """The classifier of one register's holders. Its sums are exact only under `core.engine.decimals.exact`."""

    def __init__(
        self,
        facts: Facts,
        rules: Rules,
        lines: Mapping[str, Sequence[RegisterRow]],
        issued: Decimal,
        connections: Connections | None = None,
    ) -> None:
        self.facts, self.rules, self.lines, self.issued = facts, rules, lines, issued
        self.warnings: list[Note] = []
        known = connections or Connections(facts, rules)
        self.derived, self.ties, self.tied, self.strategic = known.derived, known.ties, known.tied, known.strategic
        self.stakes = {code: sum((row.shares for row in rows), ZERO) for code, rows in lines.items()}
        exempt = NOT_OWNERS | rules.large_exempt_kinds
        self.may_be_large = {code: stake for code, stake in self.stakes.items() if self._kind(code) not in exempt}
        barred = self.ties[Segment.STATE].keys() | self.ties[Segment.TREASURY].keys()
        self.groups = tuple(groups_from_relations(self.may_be_large, barred, rules, known.graph))
        self.group_of = {code: position for position, group in enumerate(self.groups) for code in group.members}

    def holder(self, code: str) -> Holder:
        """Return a holder with its segment, and with its shares split between the segments and the free float."""
        segment, chain = self._segment(code)
        ground = self._ground(code, segment)
        if not (segment or ground or self._has_claims(code)):  # as nearly every holder of a large register
            return Holder(code, self.stakes[code], None, (), self.group_of.get(code), {}, None, ZERO, "")
        excluded: defaultdict[Segment, Decimal] = defaultdict(Decimal)
        open_parts = []
        for row in self.lines[code]:
            if segment and not (ground and row.nominee):
                excluded[segment] += row.shares
                open_parts.append(ZERO)
            else:
                bound = row.encumbered + (row.restricted if self.rules.excludes_restricted else ZERO)
                excluded[Segment.ENCUMBERED] += bound
                open_parts.append(row.shares - bound if ground else ZERO)
        excluded[Segment.JUDGEMENT], reason = self._judgement(code, open_parts)
        return Holder(
            code=code,
            stake=self.stakes[code],
            segment=segment,
            chain=(self.strategic[code],) if ground == Ground.STRATEGIC else chain,
            group=self.group_of.get(code),
            excluded={part: shares for part, shares in excluded.items() if shares},
            ground=ground,
            open_shares=total(open_parts),
            reason=reason,
        )

    def _has_claims(self, code: str) -> bool:
        """Say whether any of a holder's shares are bound, or someone has asked to deduct them."""
        return code in self.facts.decisions or any(
            row.encumbered or row.restricted or row.deduct for row in self.lines[code]
        )

    def _kind(self, code: str) -> EntityKind:
        return self.facts.parties[code].kind

    def _segment(self, code: str) -> tuple[Segment | None, Chain]:
        if self._kind(code) in NOT_OWNERS:
            return None, ()
        if code not in self.tied:
            return Segment.LARGE_HOLDER if self._is_large(code) else None, ()
        for segment in Segment:
            if segment == Segment.LARGE_HOLDER and self._is_large(code):
                return segment, ()
            if tie := self.ties.get(segment, {}).get(code):
                return segment, tie.links
        return None, ()

    def _is_large(self, code: str) -> bool:
        if code not in self.may_be_large:
            return False
        stake = self.groups[self.group_of[code]].stake if code in self.group_of else self.stakes[code]
        return self.rules.is_large(stake, self.issued)

    def _ground(self, code: str, segment: Segment | None) -> Ground | None:
        kind, rules = self._kind(code), self.rules
        if segment:
            looked_through = rules.judgement_look_through and any(row.nominee for row in self.lines[code])
            return Ground.LOOK_THROUGH if looked_through else None
        if kind == EntityKind.DISPERSED:
            return None
        if kind in rules.judgement_kinds:
            return Ground.KIND
        if kind in rules.judgement_large_kinds and rules.is_large(self.stakes[code], self.issued):
            return Ground.LARGE_STAKE
        return Ground.STRATEGIC if rules.judgement_strategic and code in self.strategic else None

    def _judgement(self, code: str, open_parts: list[Decimal]) -> tuple[Decimal, str]:
        """Return what is deducted and why. The reason is blank where nothing is open or nobody has decided."""
        if decision := self.facts.decisions.get(code):
            wishes = [(decision.deduct, total(open_parts), decision.reason)]
        else:
            wishes = [(row.deduct, part, row.reason) for row, part in zip(self.lines[code], open_parts, strict=True)]
        name = self.facts.parties[code].name
        for asked, allowed, _ in wishes:
            if asked > allowed:
                problem = "deduction_cut" if allowed else "deduction_not_allowed"
                self.warnings.append(Note.of(problem, holder=name, asked=asked, allowed=allowed))
        reasons = dict.fromkeys(reason for _, allowed, reason in wishes if allowed and reason)
        return total(min(asked, allowed) for asked, allowed, _ in wishes), "; ".join(reasons)
