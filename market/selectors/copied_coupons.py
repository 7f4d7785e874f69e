"""Finds the later coupons that were not known on a day: the exchange only copied them, or gave them afterwards."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, total
from market.engine.bonds import Bond, Payment
from market.models import CashFlow, Security
from market.selectors.schedule_provenance import given_by_exchange

KOPECK = Decimal("0.01")
_FIGURES = frozenset({"rate", "coupon"})


def without_copies(bonds: Mapping[int, Bond], securities: Iterable[Security], day: date) -> dict[int, Bond]:
    """Return the bonds, by id, with no copied or later given coupon for a period that begins after a day."""
    varying = [each.pk for each in securities if each.pk in bonds and (each.coupon_index or each.index_linked)]
    given = given_by_exchange(varying, start__gt=day)
    from_feed: defaultdict[int, dict[date, Collection[str]]] = defaultdict(dict)
    later = CashFlow.objects.filter(security__in=varying, start__gt=day, offer="")
    by_then = CashFlow.history.filter(id__in=later.values("pk"), history_date__date__lte=day)
    on_record = set(by_then.values_list("id", "rate", "coupon"))
    hindsight: defaultdict[int, set[date]] = defaultdict(set)
    for pk, security_id, due, rate, coupon in later.values_list("pk", "security", "date", "rate", "coupon"):
        from_feed[security_id][due] = given[pk] & _FIGURES
        if (pk, rate, coupon) not in on_record:
            hindsight[security_id].add(due)
    cleared = {
        pk: replace(bonds[pk], payments=tuple(_payments(bonds[pk], own, hindsight[pk])))
        for pk, own in from_feed.items()
    }
    return {**bonds, **cleared}


def _payments(bond: Bond, from_feed: Mapping[date, Collection[str]], hindsight: Collection[date]) -> Iterator[Payment]:
    """Yield the payments, with no figure of the exchange's from the first later coupon that was not known.

    `from_feed` has the dates of the later coupons, each with those of its figures that the exchange gave.
    `hindsight` has those whose figures were loaded after the day.
    """
    known: list[Payment] = []
    is_unknown = False
    for payment in bond.payments:
        stated = {name for name in _FIGURES if getattr(payment, name) is not None}
        given = stated.intersection(from_feed.get(payment.date, ()))
        if payment.date not in from_feed:
            known = [payment] if stated else known
        elif bond.index_linked and payment.rate is not None:
            known.append(payment)  # its rate is fixed, and the model never takes its amount
        elif given != stated:
            # A person's figure stands, and the exchange's other one must not override it.
            payment = _without(payment, given)
        elif stated and not payment.announced:
            is_unknown = is_unknown or payment.date in hindsight or any(_repeats(payment, each, bond) for each in known)
            known.append(payment)
            payment = _without(payment, given) if is_unknown else payment
        yield payment


def _without(payment: Payment, figures: Collection[str]) -> Payment:
    rate = None if "rate" in figures else payment.rate
    return replace(payment, rate=rate, coupon=None if "coupon" in figures else payment.coupon)


@exact
def _repeats(later: Payment, earlier: Payment, bond: Bond) -> bool:
    """Return whether two coupons have one rate. The exchange may give their amounts alone."""
    if later.rate is not None and earlier.rate is not None:
        return later.rate == earlier.rate
    if later.coupon is None or earlier.coupon is None:
        return False
    new, old = _face_days(later, bond), _face_days(earlier, bond)
    # Each amount is rounded to a kopeck.
    return later.coupon == earlier.coupon or abs(later.coupon * old - earlier.coupon * new) < KOPECK * max(new, old)


def _face_days(payment: Payment, bond: Bond) -> Decimal:
    start = payment.start or payment.date
    face = bond.initial_face - total(each.principal for each in bond.payments if each.date <= start)
    return face * (payment.date - start).days
