"""Stores approved bases."""

from collections.abc import Mapping
from decimal import Decimal

from approvals.models import Evidence, Proposal
from approvals.services import chain
from core.models import Load
from indices.engine import bases as engine
from indices.models import Base, Constituent, Index
from market.models import Security


def record_base(
    index: Index,
    base: engine.Base,
    proposal: Proposal,
    occasion: Base.Occasion,
    *,
    weights: Mapping[str, Decimal] | None = None,
    coefficient_ids: Mapping[str, int] | None = None,
    load: Load | None = None,
    evidence: Evidence | None = None,
) -> Base:
    """Store a base of a proposal that has just been approved. The mappings are by the security's code."""
    stored = Base.objects.create(
        index=index,
        proposal=proposal,
        occasion=occasion,
        first_day=base.first_day,
        counted_on=base.counted_on,
        load=load,
        evidence=evidence,
    )
    securities = Security.objects.in_bulk([member.code for member in base.members], field_name="code")
    members = Constituent.objects.bulk_create(
        Constituent(
            base=stored,
            security=securities[member.code],
            quantity=member.quantity,
            freefloat=member.freefloat,
            factor=member.factor,
            weight=(weights or {}).get(member.code),
            coefficient_id=(coefficient_ids or {}).get(member.code),
        )
        for member in base.members
    )
    chain.append([stored])
    chain.append(members)
    return stored
