"""The last market price of one unit, against which a typed price is judged."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import DateField, ExpressionWrapper, OuterRef, Subquery, Sum
from django.db.models.functions import Coalesce, NullIf

from core.engine.decimals import ZERO, exact
from market.engine.enums import DEBT_TYPES, HOME_VENUE, ROUBLE
from market.models import CashFlow, Quote

LOOK_BACK = timedelta(days=30)


class LastPrice(NamedTuple):
    security: str
    value: Decimal
    currency: str
    date: date


@exact
def last_prices(records: Sequence[Any]) -> dict[int, LastPrice]:
    """Return the last home price for each saved record with a `security` and a `date`, by its id, in one query.

    A bond's is in money, without accrued interest.
    """
    if not records:
        return {}
    same = {"security": OuterRef("security"), "date__lte": OuterRef("date")}
    since = ExpressionWrapper(OuterRef("date") - LOOK_BACK, DateField())
    quotes = Quote.objects.filter(venue=HOME_VENUE, date__gte=since, **same).order_by("-date")
    priced = quotes.annotate(price=Coalesce(NullIf("market_price2", ZERO), "close")).filter(price__gt=0)
    repaid = CashFlow.objects.filter(**same).values("security").annotate(total=Sum("principal")).values("total")
    rows = type(records[0]).objects.filter(pk__in=[record.pk for record in records]).order_by()
    rows = rows.values_list(
        *("pk", "security__code", "security__type", "security__face", "security__currency"),
        *(Subquery(query[:1]) for query in (priced.values("price"), priced.values("date"), repaid)),
    )
    found = {}
    for pk, code, kind, face, currency, price, day, redeemed in rows:
        if price and kind not in DEBT_TYPES:
            found[pk] = LastPrice(code, price, ROUBLE, day)
        elif price and face and face > (redeemed or 0):
            found[pk] = LastPrice(code, (price * (face - (redeemed or 0))).scaleb(-2), currency, day)
    return found
