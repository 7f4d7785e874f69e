"""Reads what a register is checked against: share counts, splits and unconfirmed holders."""

from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Sum

from core.engine.decimals import ZERO
from freefloat.models import Register
from market.engine.enums import SecurityType
from market.engine.splits import ratio_between, split_ratio
from market.models import Entity, Security, ShareCount
from market.selectors.inputs import splits_through


def ratio_of_splits(security: Security, since: date, day: date) -> Decimal:
    """Return a security's new shares per old one between two days."""
    return split_ratio(splits_through(day, [security.pk])[security.pk], since, day)


def share_counts_of(register: Register) -> tuple[Decimal | None, Decimal]:
    """Return the shares issued, if known, and the issuer's own, on the register's date."""
    count = register.security.counts.filter(valid_from__lte=register.date).order_by("valid_from").last()
    if count is None:
        return None, ZERO
    splits = splits_through(register.date, [register.security_id])[register.security_id]
    ratio = ratio_between(splits, count.valid_from, register.date)
    return ratio.times(count.issued), ratio.times(count.treasury)


def share_classes_of(register: Register) -> list[Security]:
    """Return the issuer's ordinary and preferred shares, but for those known to be issued after the register's date."""
    shares = Security.objects.filter(
        issuer=register.security.issuer_id, type__in=(SecurityType.ORDINARY, SecurityType.PREFERRED)
    )
    counts = ShareCount.objects.filter(security=OuterRef("pk"))
    in_force = counts.filter(valid_from__lte=register.date).order_by("-valid_from").values("issued")[:1]
    return list(shares.alias(issued=Subquery(in_force)).filter(Q(issued__gt=0) | ~Exists(counts)))


def unconfirmed_holders(register: Register) -> QuerySet[Entity]:
    """Return a register's holders whose kind is only suggested, the largest first, each with its `shares`."""
    holders = Entity.objects.filter(holdings__register=register, kind_confirmed=False)
    return holders.annotate(shares=Sum("holdings__shares")).order_by("-shares", "pk")
