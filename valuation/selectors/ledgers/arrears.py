"""What issuers owe the fund. A payment overdue in one portfolio impairs the issuer in all of them [7]."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact
from market.engine.calendar import Calendar
from valuation.engine.impairment import ImpairmentPeriod
from valuation.engine.nav.claims import claims_of, further_claims_of, is_last_principal, overdue_periods
from valuation.engine.nav.opening import Claim
from valuation.engine.nav.positions import positions_of
from valuation.engine.nav.quiet import without_holdings
from valuation.engine.rules import Rules
from valuation.selectors.ledgers.books import Ledgers


@dataclass(frozen=True)
class Arrears:
    """What issuers owe the fund on a day.

    `spells` are by issuer. `received` is by matured bond: how much of its last principal has come in, per unit.
    """

    spells: defaultdict[int | None, list[ImpairmentPeriod]] = field(default_factory=lambda: defaultdict(list))
    received: dict[int, Decimal] = field(default_factory=dict)


@exact
def arrears_on(day: date, ledgers: Ledgers, rules: Rules, calendar: Calendar) -> Arrears:
    """Return the overdue payments and the principal received, over all portfolios."""
    claims: defaultdict[str, list[Claim]] = defaultdict(list)
    last_claims: defaultdict[str, list[Claim]] = defaultdict(list)
    for pk, books in ledgers.books.items():
        for code, holding in books.opening.holdings.items():
            if holding.late:
                claims[code] += holding.late
            if holding.redeemed:
                last_claims[code].append(holding.redeemed)
        for position in positions_of(without_holdings(books, ledgers.quiet.get(pk, ())), day):
            instrument, (own, _surplus) = position.instrument, claims_of(position)
            claims[instrument.code] += [*own, *(each.claim for each in further_claims_of(position))]
            if last := [claim for claim in own if is_last_principal(claim, instrument.bond)]:
                last_claims[instrument.code] += last
    spells: defaultdict[int | None, set[ImpairmentPeriod]] = defaultdict(set)
    for code, own in claims.items():
        spells[ledgers.securities[code].issuer_id].update(overdue_periods(own, day, rules, calendar))
    arrears = Arrears()
    for issuer_id, overdue in spells.items():
        arrears.spells[issuer_id] = sorted(overdue, key=lambda spell: (spell.date, spell.until or date.max))
    for code, last in last_claims.items():
        received = sum(each.quantity * each.per_unit if each.settled else each.received for each in last)
        arrears.received[ledgers.securities[code].pk] = Decimal(received) / sum(each.quantity for each in last)
    return arrears
