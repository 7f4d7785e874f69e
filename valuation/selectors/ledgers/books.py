"""Every portfolio's books on a day, opening at the end of the month before."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache

from django.db.models import Q

from core.db.lookups import among, among_codes
from core.engine import documents
from market.engine.bonds import Bond
from market.models import Entity, Security
from market.selectors.actions import bonds_on, conversions_through, predecessors_of, with_successors
from valuation.engine.nav.balances import HOLDING_ITEMS
from valuation.engine.nav.bank_moves import with_bank_moves
from valuation.engine.nav.books import Books
from valuation.engine.nav.closing import close_books
from valuation.engine.nav.editions import CURRENT
from valuation.engine.nav.moving_in import carry_on, is_of_holding, move_in
from valuation.engine.nav.opening import Opening
from valuation.engine.nav.operation_types import DEALINGS
from valuation.engine.nav.positions import dealings_in
from valuation.engine.nav.quiet import Quiet, quiet_holdings, uneventful
from valuation.engine.rules import Rules
from valuation.models import OpeningBalance, Operation, Portfolio, StoredOpening
from valuation.selectors.ledgers.balances import balances_through, opening_dates
from valuation.selectors.ledgers.banks import BankMoves
from valuation.selectors.ledgers.investees import issuers_at_cost
from valuation.selectors.ledgers.openings import gaps_left_by_calls, openings_at
from valuation.selectors.ledgers.operations import instruments_of, operations_through

FEW_ISSUERS = 50


@dataclass(frozen=True)
class Ledgers:
    """The portfolios' books on a day.

    `books` are by portfolio id, and have no prices or parties yet. `securities` are all that they name, by code.
    `bonds` are the whole schedules of those that may give a line, by id. `at_cost` has the codes of the subsidiaries
    and associates that are carried at cost. `unstored` has the fingerprint of each opening that had to be worked out,
    taken before its facts were read, and `stored` the rows that were found to hold. `moved_in` has the day of each
    portfolio's opening balances, and `quiet` its holdings to which nothing has happened since its opening.
    """

    books: dict[int, Books] = field(default_factory=dict)
    securities: dict[str, Security] = field(default_factory=dict)
    bonds: dict[int, Bond] = field(default_factory=dict)
    at_cost: frozenset[str] = frozenset()
    unstored: dict[int, str] = field(default_factory=dict)
    moved_in: dict[int, date] = field(default_factory=dict)
    stored: dict[int, StoredOpening] = field(default_factory=dict)
    quiet: dict[int, Quiet] = field(default_factory=dict)


def ledgers_on(day: date, rules: Rules, *, thorough: bool = False) -> Ledgers:
    """Return every portfolio's books on a day.

    It starts from a cached month end that still holds, or else from the opening balances or the first operation.
    To be `thorough` is to check that from the facts themselves, and not from the journal of their changes.
    """
    portfolios = Portfolio.objects.with_terms().in_bulk()
    if not portfolios:
        return Ledgers()
    month_end = day.replace(day=1) - date.resolution
    at_cost = issuers_at_cost(day, rules.investees)
    stored = openings_at(month_end, portfolios.keys(), rules, at_cost, thorough=thorough)
    balances, moved_in = balances_through(day, OpeningBalance.objects.all()), opening_dates(portfolios)
    gaps = gaps_left_by_calls(day)

    def is_settled(closed: date) -> bool:
        return not any(last < closed < called for last, called in gaps)

    usable = {pk: each for pk, each in stored.standing.items() if each.date >= moved_in.get(pk, date.min)}
    standing = {pk: each for pk, each in usable.items() if is_settled(each.date)}
    cached = {pk: documents.loads(each.document, Opening) for pk, each in standing.items()}
    openings = dict.fromkeys(portfolios, Opening()) | cached
    operations = operations_through(day, Operation.objects.filter(_since(openings)))
    live = {code for pk, opening in openings.items() for code in dealings_in(opening, operations[pk], day)}
    live |= {each.security for pk in balances.keys() - cached for each in balances[pk] if is_of_holding(each)}
    conversions = conversions_through(day)
    live = with_successors(live, conversions)
    named = live.union(*(opening.holdings for opening in openings.values()))
    securities = _by_code(named)
    dealt = [securities[code] for code in live]
    bonds = bonds_on(day, dealt)
    instruments = instruments_of(dealt, bonds, day, rules, at_cost, conversions)

    ledgers = Ledgers(securities=securities, bonds=bonds, at_cost=at_cost, stored=standing, moved_in=moved_in)
    moves, calm = BankMoves(), cache(lambda opened: uneventful(instruments.values(), opened, day))
    for pk, opening in openings.items():
        # A property registered before the opening and handed over after it is read again, though it may be over.
        own = tuple(each for each in operations[pk] if each.date > opening.date or each.id in opening.open)
        code, bank = portfolios[pk].code, portfolios[pk].terms_on(day).bank
        books = Books(code, own, instruments, opening=opening, bank=bank.code if bank else "", edition=CURRENT)
        books = carry_on(books, balances[pk]) if pk in cached else move_in(books, balances[pk])
        books = with_bank_moves(books, moves.through(pk, day))
        if books.opening.date < month_end and moved_in.get(pk, date.min) <= day:
            books = close_books(books, month_end, rules)
            if is_settled(month_end):
                ledgers.unstored[pk] = stored.missing[pk]
        ledgers.books[pk], ledgers.quiet[pk] = books, quiet_holdings(books, calm(books.opening.date))
    return ledgers


def ledgers_for_arrears(day: date, rules: Rules, issuers: Collection[int | None]) -> Ledgers:
    """Return books that tell what these issuers owe.

    A few issuers' dealings are read from the first. For many, it is quicker to start from every portfolio's opening.
    """
    return ledgers_of_issuers(day, rules, issuers) if len(issuers) <= FEW_ISSUERS else ledgers_on(day, rules)


def _by_code(codes: Collection[str]) -> dict[str, Security]:
    """Return securities with their issuers, each of which is read once."""
    securities = list(Security.objects.filter(code__in=among_codes(codes)).order_by("pk"))
    issuers = Entity._base_manager.filter(pk__in=among({each.issuer_id for each in securities if each.issuer_id}))
    by_id: dict[int | None, Entity] = {each.pk: each for each in issuers}
    for each in securities:
        Security.issuer.field.set_cached_value(each, by_id[each.issuer_id] if each.issuer_id else None)
    return {each.code: each for each in securities}


def _since(openings: Mapping[int, Opening]) -> Q:
    """Return the condition for the operations after each portfolio's opening, or still open at it."""
    by_day = defaultdict(list)
    for pk, opening in openings.items():
        by_day[opening.date].append(pk)
    later = (Q(portfolio__in=ids, date__gt=opened) for opened, ids in by_day.items())
    still_open = (Q(portfolio=pk, reference__in=each.open) for pk, each in openings.items() if each.open)
    return Q(*later, *still_open, _connector=Q.OR)


def ledgers_of_issuers(day: date, rules: Rules, issuers: Collection[int | None]) -> Ledgers:
    """Return only the dealings in these issuers' securities and in those that became them, from the first.

    They tell what is owed, and give no NAV.
    """
    conversions, wanted = conversions_through(day), Q(security__issuer__in=issuers)
    if conversions:
        issued = set(Security.objects.filter(issuer__in=issuers).values_list("code", flat=True))
        wanted |= Q(security__code__in=predecessors_of(issued, conversions))
    operations = operations_through(day, Operation.objects.filter(wanted, type__in=DEALINGS))
    brought = OpeningBalance.objects.filter(wanted, item__in=HOLDING_ITEMS)
    balances = balances_through(day, brought)
    named = {each.security for own in operations.values() for each in own}
    named |= {each.security for own in balances.values() for each in own}
    named = with_successors(named, conversions)
    securities = _by_code(named)
    bonds = bonds_on(day, securities.values())
    instruments = instruments_of(securities.values(), bonds, day, rules, conversions=conversions)
    books = {
        pk: move_in(Books("", tuple(operations[pk]), instruments, edition=CURRENT), balances[pk])
        for pk in {*operations, *balances}
    }
    return Ledgers(books, securities, bonds)
