"""Finds prices that moved too far in a day, and the split that would explain each."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from statistics import median

from django.db.models import F, Q, Window
from django.db.models.functions import Coalesce, Lag
from django.utils.translation import gettext as _

from core.engine.decimals import rounded
from core.engine.ratios import as_stored
from core.presentation.formatting import day as shown
from core.presentation.formatting import number, ratio
from market.engine.enums import DEBT_TYPES, HOME_VENUE, EventType
from market.engine.splits import split_ratio
from market.models import Event, Indicator, Quote, Security
from market.selectors.health.report import DataProblem, ProblemType
from market.selectors.inputs import splits_through

JUMP = Decimal("1.4")  # times, up or down
LOOK_BACK = timedelta(days=45)  # trading is often suspended round a split
NEAR = Decimal("0.15")
# The whole market has moved when its median share has, by so many times. Beyond the upper bound, its data is at fault.
CRASH = (Decimal("1.1"), Decimal("1.8"))
LEAST_ISSUERS = 3
SHARE_INDEX = "IMOEX"


def in_prices(first: date, last: date, securities: Mapping[int, Security]) -> Iterator[DataProblem]:
    """Yield a problem for each jump that no recorded split, default or move of the whole market explains."""
    splits = splits_through(last, securities.keys())
    defaults = list(Event.objects.filter(type=EventType.DEFAULT))
    jumps = []
    for pk, earlier, before, day, price in _moves(first, last, list(splits)):
        security, recorded = securities[pk], split_ratio(splits[pk], earlier, day)
        fall = before / recorded / price
        defaulted = any(each.entity_id == security.issuer_id and earlier <= each.date <= day for each in defaults)
        if day >= first and _is_far(fall) and not (defaulted and fall > 1):
            jumps.append((security, earlier, before, day, price, recorded))
    market = _ShareMarket({day for each in jumps if not each[0].is_bond for day in (each[1], each[3])}, securities)
    for security, earlier, before, day, price, recorded in jumps:
        fall = before / recorded / price / market.crash(security, earlier, day)
        if not _is_far(fall):
            continue
        prices = {"before": number(before), "earlier": shown(earlier), "price": number(price), "day": shown(day)}
        text = _("From %(before)s on %(earlier)s to %(price)s on %(day)s.") % prices
        likely = None if security.is_bond or recorded != 1 else likely_split(fall)
        if likely:
            text += " " + _("It looks like a split; new shares per old one: %(ratio)s.") % {"ratio": ratio(likely)}
        if recorded != 1:
            text += " " + _("The recorded split does not explain it: check its date and ratio.")
        yield DataProblem(ProblemType.JUMP, security.code, text, [day], security, likely)


def _is_far(fall: Decimal) -> bool:
    return not 1 / JUMP < fall < JUMP


class _ShareMarket:
    """The prices of all shares on some days, to tell a security's own move from everyone's."""

    def __init__(self, days: Collection[date], securities: Mapping[int, Security]) -> None:
        self.securities = securities
        self.index = dict(Indicator.objects.filter(code=SHARE_INDEX, date__in=days).values_list("date", "value"))
        self.prices: defaultdict[date, dict[int, Decimal]] = defaultdict(dict)
        shares = Quote.objects.filter(venue=HOME_VENUE, date__in=days).exclude(security__type__in=DEBT_TYPES)
        priced = shares.annotate(price=Coalesce("market_price2", "close")).filter(price__gt=0)
        for day, pk, price in priced.values_list("date", "security", "price"):
            self.prices[day][pk] = price

    def crash(self, security: Security, earlier: date, day: date) -> Decimal:
        """Return how many times the other issuers' shares fell, or else the index. In an ordinary market it is 1."""
        then, now = self.prices[earlier], self.prices[day]
        falls = {self._issuer(pk): then[pk] / now[pk] for pk in sorted(then.keys() & now.keys())}
        falls.pop(self._issuer(security.pk), None)
        fall = Decimal(1)
        if len(falls) >= LEAST_ISSUERS:
            fall = median(falls.values())
        elif self.index.get(earlier, 0) > 0 and self.index.get(day, 0) > 0:
            fall = self.index[earlier] / self.index[day]
        return fall if not security.is_bond and CRASH[0] <= max(fall, 1 / fall) < CRASH[1] else Decimal(1)

    def _issuer(self, pk: int) -> int | str:
        """Return what an issuer's classes of shares have in common, since they split together."""
        return self.securities[pk].issuer_id or self.securities[pk].code


def likely_split(fall: Decimal) -> Decimal | None:
    """Return the round ratio nearest to a fall of so many times, if one is near."""
    times = max(fall, 1 / fall)
    nearest = rounded(times, -times.adjusted())
    if abs(times / nearest - 1) > NEAR:
        return None
    return Decimal(int(nearest)) if fall > 1 else as_stored(Fraction(1, int(nearest)))


def _moves(first: date, last: date, split: list[int]) -> list[tuple[int, date, Decimal, date, Decimal]]:
    """Return the pairs of successive prices that are far apart, and all those of a security with a split.

    The split may be misrecorded.
    """

    def previous(name: str) -> Window:
        return Window(Lag(name), partition_by=["security", "venue"], order_by="date")

    priced = Quote.objects.annotate(price=Coalesce("market_price2", "close"))
    pairs = priced.filter(date__range=(first - LOOK_BACK, last), price__gt=0).annotate(
        earlier=previous("date"), before=previous("price")
    )
    far = Q(before__gte=F("price") * JUMP) | Q(before__lte=F("price") / JUMP)
    moves = pairs.filter(far | Q(before__gt=0, security__in=split))
    return sorted(moves.values_list("security", "earlier", "before", "date", "price"))
