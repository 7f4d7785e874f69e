"""The banks that portfolios' main accounts have left."""

from collections import defaultdict
from datetime import date
from itertools import pairwise

from market.engine.enums import EventType
from market.models import Event
from valuation.engine.nav.bank_moves import BankMove
from valuation.models import FormerTerms, Portfolio

FAILURES = (EventType.LICENCE_REVOKED, EventType.BANKRUPT, EventType.LIQUIDATED)


class BankMoves:
    """Every move of a main account."""

    def __init__(self) -> None:
        self._moves: defaultdict[int, list[BankMove]] = defaultdict(list)
        former = FormerTerms.objects.exclude(bank=None)
        portfolios = list(Portfolio.objects.filter(pk__in=former.values("portfolio")).with_terms())
        failures = list(Event.objects.filter(entity__in=former.values("bank"), type__in=FAILURES)) if portfolios else []
        for portfolio in portfolios:
            for old, new in pairwise(portfolio.periods()):
                if old.bank and old.until and old.bank != new.bank:
                    own = (each for each in failures if each.entity_id == old.bank.pk)
                    has_failed = any(each.date < old.until < _end_of(each) for each in own)
                    self._moves[portfolio.pk].append(BankMove(old.until, old.bank.code, has_failed))

    def through(self, portfolio_id: int, day: date) -> list[BankMove]:
        """Return a portfolio's moves on or before a day, oldest first."""
        return [move for move in self._moves[portfolio_id] if move.date <= day]

    def digest(self, portfolio_id: int, day: date) -> str:
        """Return the moves that left money behind by a day, for the fingerprint of an opening."""
        return "".join(f" {move.date} {move.bank}" for move in self.through(portfolio_id, day) if move.has_failed)


def _end_of(failure: Event) -> date:
    """Return the day on which a failure is over. A bankruptcy has no end, whatever its event says."""
    return failure.until if failure.until and failure.type != EventType.BANKRUPT else date.max
