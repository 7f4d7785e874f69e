"""How the money that comes is applied to the claims that wait for it."""

import datetime
from collections import deque
from collections.abc import Callable, Iterable
from decimal import Decimal

from core.engine.dates import Dated
from core.engine.decimals import ZERO
from valuation.engine.nav.editions import CURRENT, Edition
from valuation.engine.nav.opening import Claim
from valuation.engine.nav.operations import Operation

# Money comes in whole kopecks or cents, and a claim need not.
SMALLEST_COIN = Decimal("0.01")
# Tax is withheld in whole roubles, so a payment may fall short by less than one.
SHORTFALL = Decimal(1)

Money = list[Dated[Decimal]]


def settle(
    owed: Iterable[Claim],
    receipts: Money,
    earliest: Callable[[datetime.date], datetime.date] | None = None,
    edition: Edition = CURRENT,
) -> tuple[list[Claim], Money]:
    """Apply receipts to claims, oldest first, and return the claims as they then stand and the money left over.

    `earliest` gives, for a due date, the first day whose money can settle that claim. Without it any can.
    """
    tolerance = SMALLEST_COIN if edition == Edition.FIRST else SHORTFALL
    claims, surplus = list(owed), []
    payable = deque(place for place, claim in enumerate(claims) if not (claim.stop or claim.settled))
    for receipt in receipts:
        money = receipt.value
        while money and payable and (earliest is None or earliest(claims[payable[0]].due) <= receipt.date):
            oldest = claims[payable[0]]
            taken = min(money, oldest.unpaid)
            settled = receipt.date if oldest.unpaid - taken < tolerance else None
            claims[payable[0]] = oldest._replace(received=oldest.received + taken, settled=settled)
            money = money - taken if money - taken >= SMALLEST_COIN else ZERO
            if settled:
                payable.popleft()
        if money:
            surplus.append(Dated(receipt.date, money))
    return claims, surplus


def paid_in(receipt: Operation, currency: str, own: str) -> Decimal:
    """Return how much a receipt from an issuer pays of what is owed in a currency. `own` is the security's."""
    owed_in = receipt.counter_currency or own
    if receipt.counter_amount is not None and owed_in != receipt.currency:
        return receipt.counter_amount if currency == owed_in else ZERO
    return receipt.amount if currency == receipt.currency else ZERO


def pays_other_currency(receipt: Operation, own: str) -> bool:
    """Say whether a receipt from an issuer pays nothing in the security's `own` currency."""
    owed_in = receipt.counter_currency or own
    return (receipt.currency if receipt.counter_amount is None else owed_in) != own
