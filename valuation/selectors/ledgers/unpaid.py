"""The overdue payments for which an issuer is impaired."""

from dataclasses import dataclass
from datetime import date

from core.engine.decimals import exact
from core.models import User
from market.models import Security
from market.selectors.inputs import trading_calendar
from valuation.engine.nav.claims import claims_of, further_claims_of, overdue_periods
from valuation.engine.nav.enums import Item
from valuation.engine.nav.positions import positions_of
from valuation.engine.rules import Rules
from valuation.models import Portfolio
from valuation.selectors.ledgers.books import ledgers_of_issuers


@dataclass(frozen=True)
class UnpaidPayment:
    """A payment that was overdue on a day. `portfolios` are those of its creditors that the user may see."""

    security: Security
    item: Item
    due: date
    portfolios: list[Portfolio]


@exact
def unpaid_payments(issuer_id: int | None, day: date, rules: Rules, user: User) -> list[UnpaidPayment]:
    """Return an issuer's payments that were overdue on a day, by today's books, oldest first.

    To know of one is to know that the fund holds the security. So a user who may not see every fair value is told
    only of those owed to their own portfolios.
    """
    ledgers, calendar = ledgers_of_issuers(day, rules, [issuer_id]), trading_calendar()
    owed: dict[tuple[date, str, Item], set[int]] = {}
    for pk, books in ledgers.books.items():
        for position in positions_of(books, day):
            for claim in (*claims_of(position)[0], *(each.claim for each in further_claims_of(position))):
                if any(period.is_open(day) for period in overdue_periods([claim], day, rules, calendar)):
                    owed.setdefault((claim.due, position.instrument.code, claim.item), set()).add(pk)
    seen = list(Portfolio.objects.seen_by(user, day).order_by("code")) if user.has_perm("valuation.view_nav") else []
    payments = [
        UnpaidPayment(ledgers.securities[code], item, due, [each for each in seen if each.pk in holders])
        for (due, code, item), holders in sorted(owed.items())
    ]
    return [each for each in payments if each.portfolios or user.has_perm("valuation.view_valuation")]
