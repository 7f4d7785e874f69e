"""What an index holds on a day."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db.models import F

from core.db.option_fields import fraction
from core.engine.decimals import CONTEXT, SHARE_PLACES, exact, padded, ratio, rounded, total
from core.public.as_of import today
from indices.engine.bases import Member
from indices.engine.formulas.interface import SecurityLine
from indices.engine.values import ValueEvidence, breakdown
from indices.models import Constituent, Index, IndexVersion, Value
from indices.public.disclosed.bases import bases_by_id
from indices.public.disclosed.series import of_index
from indices.public.records import Composition, PublicMember
from market.engine.enums import BOND_TYPES, EventType
from market.engine.splits import restated_count
from market.models import Event
from market.selectors.inputs import splits_through

WEIGHT_PLACES = 6


def composition(index: str, on: date | None = None, version: int | None = None) -> Composition:
    """Return what an index holds on a day.

    A day to come gives what has been announced for it. With `version`, `on` is the first day of that base.
    """
    day = on or today()
    if shares := _shares(index, day):
        return Composition(members=_parts(shares, _last_close(index, date.min, day)))
    for pk, base in reversed(bases_by_id(index).items()):
        asked_for = (base.first_day, base.version) == (day, version)
        if asked_for if version else base.first_day <= day and not base.replaced:
            close = None if base.replaced else _last_close(index, base.first_day, day)
            return Composition(base, _members(pk, close, day))
    return Composition()


def _last_close(index: str, since: date, day: date) -> ValueEvidence | None:
    value = (
        Value.objects.published().filter(of_index(index), date__range=(since, day)).order_by("date", "number").last()
    )
    return value.evidence() if value else None


@exact
def _members(base_id: int, close: ValueEvidence | None, day: date) -> list[PublicMember]:
    rows = list(Constituent.objects.filter(base=base_id).select_related("base", "security__issuer"))
    lines = _lines(close, rows)
    whole = total(line.amount for line in lines.values())
    splits = splits_through(min(day, today()), [row.security_id for row in rows])
    members = []
    for row in rows:
        security, quantity, stated_on = row.security, row.quantity, row.base.counted_on
        weight = row.weight and rounded(row.weight, WEIGHT_PLACES)
        if close and whole:
            line = lines[security.code]
            quantity, stated_on, weight = line.quantity, close.day.date, ratio(line.amount, whole, WEIGHT_PLACES)
        members.append(
            PublicMember(
                code=security.code,
                name=security.name,
                isin=security.isin,
                issuer=security.issuer.name if security.issuer else "",
                quantity=padded(
                    rounded(restated_count(quantity, splits[security.pk], stated_on, day), SHARE_PLACES).normalize(
                        CONTEXT
                    ),
                    0,
                ),
                freefloat=None if security.type in BOND_TYPES else padded(row.freefloat, 2),
                factor=padded(row.factor, 7),
                weight=weight,
                weighed_on=None if weight is None else stated_on,
            )
        )
    return sorted(members, key=lambda each: (-(each.weight or 0), each.code))


def _lines(close: ValueEvidence | None, rows: list[Constituent]) -> Mapping[str, SecurityLine]:
    """Return the base's securities at the prices of a close.

    The close may rest on a base that is not disclosed, so only the market's figures are taken from it.
    """
    priced = {line.code: line for line in close.day.securities()} if close else {}
    if not close or any(row.security.code not in priced for row in rows):
        return {}
    quantities = _stated_quantities(rows, close.day.date)
    members = (Member(row.security.code, quantities[row.security_id], row.freefloat, row.factor) for row in rows)
    return {member.code: priced[member.code].for_member(member) for member in members}


def _stated_quantities(rows: list[Constituent], day: date) -> dict[int, Decimal]:
    """Return each quantity: the base's own or that of the latest freeze to end since, restated for splits."""
    stated = {row.security_id: (row.quantity, row.base.counted_on) for row in rows}
    ended = Event.objects.filter(type=EventType.PRICE_FREEZE, security__in=stated, until__lte=day)
    for pk, quantity, until in ended.values_list("security", "value", "until"):
        if quantity and until and until > stated[pk][1]:
            stated[pk] = quantity, until
    splits = splits_through(day, list(stated))
    return {pk: restated_count(quantity, splits[pk], since, day) for pk, (quantity, since) in stated.items()}


def _shares(index: str, day: date) -> dict[str, Decimal]:
    begun = IndexVersion.objects.disclosed().filter(of_index(index)).exclude(effective_from__gt=day)
    latest = begun.order_by(F("effective_from").desc(nulls_last=True), "-number").values_list("shares", flat=True)
    return {code: fraction(Decimal(share)) for code, share in (latest.first() or {}).items()}


def _parts(shares: dict[str, Decimal], close: ValueEvidence | None) -> list[PublicMember]:
    factors: Mapping[str, Decimal] = {}
    weights, weighed_on = {}, None
    if close and close.close.shares == shares:
        factors = {code: padded(factor, close.rules.factor_places) for code, factor in close.close.weights.items()}
        weighed_on = close.day.date
        weights = {line.code: line.weight for line in breakdown(close, None)}
    return [
        PublicMember(
            code=part.code,
            name=str(part),
            weight=weights.get(part.code),
            factor=factors.get(part.code),
            weighed_on=weighed_on,
            target=shares[part.code],
        )
        for part in Index.objects.filter(code__in=[code for code, share in shares.items() if share])
    ]
