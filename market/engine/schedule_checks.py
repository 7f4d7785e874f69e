"""Finds the gaps, overlaps and missing principal in a bond's schedule."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from core.engine.decimals import total
from core.engine.notes import Note
from market.engine.bonds import Bond, Flaw, FlawKind, Payment

# Principal that falls due on a day off may be dated a little after the last coupon.
DAYS_OFF = timedelta(days=4)


def with_flaws(bond: Bond) -> Bond:
    """Return the bond with the flaws of its whole schedule, so that it gives no figure that depends on one."""
    flaws = (*_of_principal(bond), *_of_periods(bond))
    return replace(bond, flaws=flaws) if flaws else bond


def with_flaws_from(bond: Bond, day: date) -> Bond:
    """Return the bond with further flaws if its coupons do not span the time from a day to the horizon."""
    coupons, flaws = _coupons(bond), []
    if not coupons:
        return bond
    is_perpetual = not any(payment.principal for payment in reversed(bond.payments))
    if (start := coupons[0].start) and day < start:
        note = Note.of("schedule_starts_late", security=bond.code, start=start, date=day)
        # With no principal either, it may be a later page of any bond's schedule.
        flaws.append(Flaw(FlawKind.PRINCIPAL, note) if is_perpetual else Flaw(FlawKind.GAP, note, through=start))
    if is_perpetual and (offer := bond.horizon(day)):
        flaws += _short_of(offer, coupons[-1], bond)
    return replace(bond, flaws=(*bond.flaws, *flaws)) if flaws else bond


def _of_principal(bond: Bond) -> Iterator[Flaw]:
    """Yield a flaw unless principal adds up to the face. A bond with coupons and no principal is perpetual."""
    repaid = total([payment.principal for payment in bond.payments])
    if not bond.payments:
        yield Flaw(FlawKind.PRINCIPAL, Note.of("schedule_absent", security=bond.code))
    elif repaid and repaid != bond.initial_face:
        note = Note.of("principal_differs", security=bond.code, repaid=repaid, face=bond.initial_face)
        yield Flaw(FlawKind.PRINCIPAL, note)


def _of_periods(bond: Bond) -> Iterator[Flaw]:
    coupons = _coupons(bond)
    for earlier, later in pairwise(coupons):
        end, start = earlier.date, later.start or earlier.date
        if start > end:
            yield Flaw(FlawKind.GAP, Note.of("periods_apart", security=bond.code, end=end, start=start), end, start)
        elif start < end:
            note = Note.of("periods_overlap", security=bond.code, end=end, start=start)
            yield Flaw(FlawKind.OVERLAP, note, start, end)
    repayments = [payment for payment in bond.payments if payment.principal]
    if not (coupons and repayments):
        return
    last = repayments[-1].date
    yield from _short_of(last, coupons[-1], bond)
    surplus = [each.start for each in coupons if each.start and each.start >= last]
    if surplus and total(payment.principal for payment in repayments) >= bond.initial_face:
        note = Note.of("coupons_after_maturity", security=bond.code, end=coupons[-1].date, date=last)
        yield Flaw(FlawKind.SURPLUS, note, min(surplus), coupons[-1].date)


def _short_of(horizon: date, last: Payment, bond: Bond) -> Iterator[Flaw]:
    if horizon - last.date > DAYS_OFF:
        note = Note.of("coupons_end_early", security=bond.code, end=last.date, date=horizon)
        yield Flaw(FlawKind.GAP, note, last.date, horizon)


def _coupons(bond: Bond) -> list[Payment]:
    return [payment for payment in bond.payments if payment.start or payment.coupon or payment.rate]
