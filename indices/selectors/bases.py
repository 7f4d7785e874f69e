"""Looks up stored bases."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Count, Min

from approvals.models import Proposal
from approvals.models.enums import Status
from core.engine.decimals import exact, ratio, total
from indices.engine import bases as engine
from indices.engine.capping import WEIGHT_PLACES
from indices.engine.corporate_actions import ActionType
from indices.models import Base, Change, Constituent, Index, IndexVersion
from indices.selectors import inputs

BASES_TABLE = "index_bases"


def base_in_force(index: Index, base: engine.Base) -> tuple[Base | None, bool]:
    """Return the base that stands for the same first day, and whether it has the same figures."""
    standing = Base.objects.filter(index=index, first_day=base.first_day).standing().first()
    if standing is None:
        return None, False
    stored = inputs.engine_bases([standing])[standing.pk]
    return standing, replace(stored, members=base.members) == base and set(stored.members) == set(base.members)


@exact
def weights_of(base: Base) -> dict[int, Decimal]:
    """Return a base's weights at the weighting day's prices, by the security's id, or none if they are not known.

    An extraordinary base has those of the regular one that it comes from, spread over the securities that are left.
    """
    rows = list(base.constituents.all())
    if base.occasion != Base.Occasion.EXTRAORDINARY:
        return {row.security_id: row.weight for row in rows if row.weight is not None}
    same_count = Base.objects.filter(index=base.index_id, counted_on=base.counted_on, pk__lt=base.pk)
    regular = same_count.exclude(occasion=Base.Occasion.EXTRAORDINARY).order_by("-pk")[:1]
    old = Constituent.objects.filter(base__in=regular, factor__gt=0).exclude(weight=None)
    per_factor = {
        pk: weight / factor for pk, weight, factor in old.values_list("security", "weight", "factor") if weight
    }
    if any(row.factor and row.security_id not in per_factor for row in rows):
        return {}
    worth = {row.security_id: row.factor and row.factor * per_factor[row.security_id] for row in rows}
    whole = total(worth.values())
    return {pk: ratio(each, whole, WEIGHT_PLACES) for pk, each in worth.items()} if whole else {}


def factors_ordered_on(index: Index, first_day: date) -> date | None:
    """Return the day of new factors that were ordered after a first day, and before the next chosen base."""
    later = Base.objects.filter(index=index, first_day__gt=first_day)
    end = later.exclude(occasion=Base.Occasion.EXTRAORDINARY).aggregate(day=Min("first_day"))["day"] or date.max
    orders = Change.objects.standing().filter(happening=ActionType.NEW_FACTORS, index=index)
    return orders.filter(date__gt=first_day, date__lt=end).order_by("date").values_list("date", flat=True).first()


def was_approved_ahead(base: Base) -> bool:
    """Say whether a base was approved before its first day."""
    return base.first_day > (base.proposal.approved_on or base.first_day)


def undisclosed_versions(proposals: Sequence[Proposal]) -> dict[int, Proposal]:
    """Return, by proposal id, what is not disclosed yet and stands behind its base.

    That is a version of the methodology that begins by its first day, or else a base that it follows.
    """
    hidden = IndexVersion.objects.approved().filter(proposal__disclosure=None).select_related("proposal")
    bases = list(Base.objects.filter(proposal__in=proposals))
    return _undisclosed_predecessors(bases) | {
        base.proposal_id: version.proposal
        for version in hidden
        for base in bases
        if version.index_id == base.index_id and (version.effective_from or base.first_day) <= base.first_day
    }


def _undisclosed_predecessors(bases: Sequence[Base]) -> dict[int, Proposal]:
    """Return the first approval that each base waits for. Only an earlier one counts, so no two wait for each other."""
    waiting = Base.objects.filter(proposal__status=Status.APPROVED, proposal__submission__isnull=False)
    return {
        base.proposal_id: earlier.proposal
        for earlier in waiting.select_related("proposal").order_by("-pk")
        for base in bases
        if earlier.index_id == base.index_id and earlier.proposal_id != base.proposal_id
        if earlier.pk < base.pk and earlier.first_day <= base.first_day
    }


def latest_sizes() -> dict[int, int]:
    """Return the number of constituents in each index's latest base, by the index's id."""
    latest = Base.objects.order_by("index_id", "-first_day", "-pk").distinct("index_id")
    return dict(
        Constituent.objects.filter(base__in=latest.values("pk"))
        .values_list("base__index")
        .annotate(Count("pk"))
        .order_by()
    )
