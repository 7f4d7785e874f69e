"""Values an issuer's classes of shares on a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, exact
from core.engine.notes import Note
from freefloat.engine.facts import IssuedCount
from market.engine.enums import ROUBLE
from market.engine.splits import Split, ratio_between, restated_count


@dataclass(frozen=True, slots=True)
class DatedPrice:
    date: date
    value: Decimal


@dataclass(frozen=True, slots=True)
class ShareClass:
    """A class of shares with its latest count and price, each as it was stated on its own date."""

    code: str
    count: IssuedCount | None
    price: DatedPrice | None
    splits: Sequence[Split] = ()
    currency: str = ROUBLE


@dataclass(frozen=True, slots=True)
class ValuedClass:
    """A class of shares valued on a day, restated for splits. Without a `worth`, `missing` says why."""

    code: str
    shares: Decimal | None
    price: DatedPrice | None
    worth: Decimal | None
    missing: tuple[Note, ...]


@exact
def valued_on(day: date, share_class: ShareClass) -> ValuedClass:
    """Return a class's count, price and worth in roubles on a day."""
    code, count, price, splits = share_class.code, share_class.count, share_class.price, share_class.splits
    shares = restated_count(count.issued, splits, count.date, day) if count else None
    if shares == 0:
        return ValuedClass(code, shares, None, ZERO, ())
    missing = [] if count else [Note.of("no_count", security=code, date=day)]
    if price is None:
        return ValuedClass(code, shares, None, None, (*missing, Note.of("no_price", security=code, date=day)))
    if share_class.currency != ROUBLE:
        foreign = Note.of("foreign_price", security=code, currency=share_class.currency)
        return ValuedClass(code, shares, None, None, (*missing, foreign))
    of_price = ratio_between(splits, price.date, day).inverse
    # Dividing last keeps the worth exact where the restated price has no end, as after a split by three.
    worth = (ratio_between(splits, count.date, day) * of_price).times(count.issued * price.value) if count else None
    return ValuedClass(code, shares, DatedPrice(price.date, of_price.times(price.value)), worth, tuple(missing))
