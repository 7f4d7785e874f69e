"""A bond's schedule, and the face value, coupon and accrued interest that follow from it."""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter

from core.engine import documents
from core.engine.dates import Series
from core.engine.decimals import ZERO, exact, rounded, total
from core.engine.notes import CannotCalculate, Note
from core.engine.records import quick_init
from market.engine.enums import DayCount, OfferKind

KOPECKS = 2


@quick_init
@dataclass(frozen=True, slots=True)
class Payment:
    """What one bond is due on a date. `start` is that of the coupon's period, and None for principal alone."""

    date: date
    start: datetime.date | None = None
    rate: Decimal | None = None
    coupon: Decimal | None = None
    principal: Decimal = ZERO
    paid: datetime.date | None = None
    announced: datetime.date | None = None


@dataclass(frozen=True, slots=True)
class Offer:
    """A day on which a bond may be sold back or called."""

    date: date
    kind: OfferKind
    whole_issue: bool = False
    cancelled: bool = False

    @property
    def counts(self) -> bool:
        """Say whether the offer shortens the bond's horizon."""
        return not self.cancelled and (self.kind != OfferKind.AGREED or self.whole_issue)


class FlawKind(StrEnum):
    """The ways in which a schedule can be incomplete or inconsistent."""

    PRINCIPAL = "principal"  # it does not add up to the face
    GAP = "gap"
    OVERLAP = "overlap"
    SURPLUS = "surplus"  # coupons go on after the last repayment


@dataclass(frozen=True, slots=True)
class Flaw:
    """Something wrong with a schedule, and the days that it leaves in doubt."""

    kind: FlawKind
    note: Note
    after: date = date.min
    through: date = date.max

    def touches(self, after: date, through: date) -> bool:
        return self.after < through and after < self.through


@dataclass(frozen=True, slots=True)
class Bond:
    """A bond's terms and schedule.

    Payments and offers are in date order. An index-linked bond has its face for each day in `indexed_faces`.

    `flaws` are found by `schedule_checks`. A figure that depends on one raises `CannotCalculate` with its note.
    `premium` is what a call pays for one bond above its face, with the last principal.
    """

    code: str
    initial_face: Decimal
    payments: tuple[Payment, ...]
    offers: tuple[Offer, ...] = ()
    day_count: DayCount = DayCount.ACTUAL
    index_linked: bool = False
    indexed_faces: Series[Decimal] = field(default_factory=Series)
    flaws: tuple[Flaw, ...] = documents.added(())
    premium: Decimal = documents.added(ZERO)

    @property
    def principal_flaw(self) -> Note | None:
        """Return why the face, the maturity and the horizon are in doubt, if they are."""
        return next((flaw.note for flaw in self.flaws if flaw.kind == FlawKind.PRINCIPAL), None)

    def require_whole(self) -> None:
        """Raise `CannotCalculate` if any flow is in doubt.

        Coupons after the last repayment do not count: no figure reads them.
        """
        for flaw in self.flaws:
            if flaw.kind != FlawKind.SURPLUS:
                raise CannotCalculate.noted(flaw.note)

    def require_principal(self) -> None:
        """Raise `CannotCalculate` if the face, a repayment or the maturity is in doubt."""
        if self.flaws and (note := self.principal_flaw):
            raise CannotCalculate.noted(note)

    def require_coupons(self, after: date, through: date) -> None:
        """Raise `CannotCalculate` if the coupons of these days are in doubt."""
        for flaw in self.flaws:
            if flaw.kind != FlawKind.PRINCIPAL and flaw.touches(after, through):
                raise CannotCalculate.noted(flaw.note)

    @property
    def maturity(self) -> date | None:
        """Return the day of the last repayment, or None for a perpetual bond or one whose schedule stops short."""
        if self.payments and self.payments[-1].principal:
            return self.payments[-1].date
        repaid = [payment for payment in self.payments if payment.principal]
        return repaid[-1].date if repaid and total(each.principal for each in repaid) >= self.initial_face else None

    def horizon(self, day: date) -> date | None:
        """Return the nearest offer strictly after a day, or maturity if that is sooner."""
        if not self.offers:
            return self.maturity
        offers = [offer.date for offer in self.offers if offer.counts and offer.date > day]
        return min(filter(None, [self.maturity, *offers]), default=None)

    @exact
    def face(self, day: date) -> Decimal:
        """Return the face value outstanding on a day."""
        if not self.index_linked:
            self.require_principal()
            return self.initial_face - sum([each.principal for each in self.payments if each.date <= day], ZERO)
        if day >= (self.maturity or date.max):
            self.require_principal()
            return ZERO
        if indexed := self.indexed_faces.latest(day):
            return indexed.value
        raise CannotCalculate("no_indexed_face", security=self.code, date=day)

    @exact
    def principal(self, payment: Payment) -> Decimal:
        """Return the principal that a payment repays.

        An index-linked bond repays its share of the face as indexed by then.
        """
        repaid = payment.principal
        if self.premium and payment.date == self.maturity:
            repaid += self.premium
        if not (self.index_linked and repaid):
            return repaid
        if indexed := self.indexed_faces.latest(payment.date):
            return rounded(repaid * indexed.value / self.initial_face, KOPECKS)
        raise CannotCalculate("no_indexed_face", security=self.code, date=payment.date)

    def amortises(self, after: date, through: date) -> bool:
        return any(payment.principal and after < payment.date <= through for payment in self.payments)

    def period(self, day: date) -> Payment | None:
        """Return the coupon that is accruing. On a coupon date it is the next one."""
        return next(
            (payment for payment in self.payments if payment.start and payment.start <= day < payment.date), None
        )

    @exact
    def interest(self, face: Decimal, rate: Decimal, start: date, end: date, places: int = KOPECKS) -> Decimal:
        """Return the interest on a face at a yearly rate in percent, by the bond's day count."""
        if self.day_count == DayCount.THIRTY_360:
            return rounded(face * rate * days_30_360(start, end) / 36_000, places)
        return rounded(face * rate * (end - start).days / 36_500, places)

    @exact
    def rate(self, payment: Payment) -> Decimal:
        """Return a coupon's rate as announced or, failing that, the one that its announced amount implies."""
        if payment.rate is not None:
            return payment.rate
        if payment.coupon is None or payment.start is None:
            raise CannotCalculate("unknown_coupon", security=self.code, date=payment.date)
        if self.day_count == DayCount.THIRTY_360:
            return payment.coupon * 36_000 / (self.face(payment.start) * days_30_360(payment.start, payment.date))
        return payment.coupon * 36_500 / (self.face(payment.start) * (payment.date - payment.start).days)

    def coupon(self, payment: Payment) -> Decimal:
        """Return a coupon's amount as announced or, failing that, from its announced rate."""
        if payment.coupon is not None or payment.start is None:
            return payment.coupon or ZERO
        if payment.rate is None:
            raise CannotCalculate("unknown_coupon", security=self.code, date=payment.date)
        face = self.face(payment.date - date.resolution if self.index_linked else payment.start)
        return self.interest(face, payment.rate, payment.start, payment.date)

    @exact
    def accrued(self, day: date, coupon: Decimal | None = None, places: int = KOPECKS) -> Decimal:
        """Return the interest accrued on a day, by the schedule.

        `coupon` is an estimate, for one that is not announced yet.
        """
        if self.flaws:
            self.require_coupons(day - date.resolution, day)
        period = self.period(day)
        if period is None or period.start is None:
            self._check_no_period_is_missing(day)
            return ZERO
        if period.start == day:
            return ZERO
        if self.index_linked and period.rate is not None:
            return self.interest(self.face(day), period.rate, period.start, day, places)
        coupon = self.coupon(period) if coupon is None else coupon
        if self.day_count == DayCount.THIRTY_360:
            return rounded(coupon * days_30_360(period.start, day) / days_30_360(period.start, period.date), places)
        return rounded(coupon * (day - period.start).days / (period.date - period.start).days, places)

    def _check_no_period_is_missing(self, day: date) -> None:
        following = next((payment for payment in self.payments if payment.date >= day), None)
        if following is None and self.maturity is None:
            raise CannotCalculate("no_schedule", security=self.code, date=day)
        if following and following.date > day and not following.start and (following.coupon or following.rate):
            raise CannotCalculate("no_period_start", security=self.code, date=following.date)


@contextmanager
def guard_arithmetic(code: str) -> Iterator[None]:
    """Turn a division by zero or an overflow into one security's own stop, so that the others go on."""
    try:
        yield
    except ArithmeticError as error:
        raise impossible_figures(code) from error


def impossible_figures(code: str) -> CannotCalculate:
    return CannotCalculate("impossible_figures", security=code)


@exact
def dirty_price(percent: Decimal, face: Decimal, accrued: Decimal) -> Decimal:
    """Return the money price of one bond with accrued interest, from its clean price in percent."""
    return percent * face / 100 + accrued


def days_30_360(start: date, end: date) -> int:
    """Return the days between two dates by the 30/360 convention."""
    first = min(start.day, 30)
    last = min(end.day, 30) if first == 30 else end.day
    return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - first


def resolve_schedule(stated: Iterable[Payment]) -> tuple[Payment, ...]:
    """Put a schedule in order, and start each period that names no start on the coupon date before it."""
    rows = sorted(stated, key=attrgetter("date"))
    if all(map(attrgetter("start"), rows)):
        return tuple(rows)
    rows = _without_remnants(rows)
    names_starts = any(row.start for row in rows[1:])
    payments: list[Payment] = []
    last_coupon: Payment | None = None
    for row in rows:
        is_known = row.rate is not None or row.coupon is not None
        # A last row with principal alone still bears a coupon, if those before it are not known either.
        follows_unknown = not names_starts and last_coupon and last_coupon.coupon is None and row is rows[-1]
        if row.start is None and last_coupon and (is_known or not row.principal or follows_unknown):
            row = replace(row, start=last_coupon.date)
        if row.start or is_known:
            last_coupon = row
        payments.append(row)
    return tuple(payments)


def _without_remnants(rows: list[Payment]) -> list[Payment]:
    """Drop each row without figures for which the schedule has no place.

    Such a row is left when a newer schedule retires a coupon on which a person had entered dates.
    """

    def is_remnant(row: Payment) -> bool:
        if row.start or row.principal or row.rate is not None or row.coupon is not None:
            return False
        periods = [(each.start, each.date) for each in rows if each.start]
        has_ended = any(each.principal and each.date == periods[-1][1] < row.date for each in rows if periods)
        return has_ended or any(start < row.date < end for start, end in periods)

    return [row for row in rows if not ((row.paid or row.announced) and is_remnant(row))]
