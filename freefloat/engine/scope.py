"""Decides which securities a methodology covers."""

from dataclasses import dataclass

from core.engine.notes import Note
from market.engine.enums import SHARE_TYPES, EntityKind, ListingLevel, SecurityType


@dataclass(frozen=True, slots=True)
class Scope:
    """The securities that a methodology covers."""

    levels: frozenset[ListingLevel]
    covers_applicants: bool
    covers_receipts: bool
    covers_pending_placements: bool


@dataclass(frozen=True, slots=True)
class SecurityStatus:
    """A security's type, issuer and listing on one day."""

    type: SecurityType
    issuer_kind: EntityKind
    level: ListingLevel = ListingLevel.NONE
    applying: bool = False
    placement_pending: bool = False


def why_out_of_scope(standing: SecurityStatus, scope: Scope, *, regular: bool = False) -> Note | None:
    """Return why a security is out of scope, or None if it is in.

    A regular review covers listed securities only, and no applicants.
    """
    if standing.type not in SHARE_TYPES and not (standing.type == SecurityType.RECEIPT and scope.covers_receipts):
        return Note.of("type_not_covered")
    if standing.issuer_kind == EntityKind.INVESTMENT_FUND:
        return Note.of("investment_fund")
    if standing.placement_pending and not scope.covers_pending_placements:
        return Note.of("placement_pending")
    is_applicant = standing.applying or standing.level == ListingLevel.APPLICANT
    if standing.level in scope.levels or (is_applicant and scope.covers_applicants and not regular):
        return None
    return Note.of("not_listed")
