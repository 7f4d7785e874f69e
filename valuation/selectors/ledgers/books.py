"""Every portfolio's books on a day, opening at the end of the month before."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from django.db.models import Q

from core.engine import documents
from market.engine.bonds import Bond
from market.models import Security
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
from valuation.engine.rules import Rules
from valuation.models import OpeningBalance, Operation, Portfolio, StoredOpening
from valuation.selectors.ledgers.balances import balances_through, opening_dates
from valuation.selectors.ledgers.banks import BankMoves
from valuation.selectors.ledgers.fingerprints import fingerprints_of
from valuation.selectors.ledgers.investees import issuers_at_cost
from valuation.selectors.ledgers.operations import instruments_of, operations_through


@dataclass(frozen=True)
class Ledgers:
    """The portfolios' books on a day.

    `books` are by portfolio id, and have no prices or parties yet. `securities` are all that they name, by code.
    `bonds` are the whole schedules of those that may give a line, by id. `at_cost` has the codes of the subsidiaries
    and associates that are carried at cost. `unstored` has the fingerprint of each opening that had to be worked out,
    taken before its facts were read. `moved_in` has the day of each portfolio's opening balances.
    """

    books: dict[int, Books] = field(default_factory=dict)
    securities: dict[str, Security] = field(default_factory=dict)
    bonds: dict[int, Bond] = field(default_factory=dict)
    at_cost: frozenset[str] = frozenset()
    unstored: dict[int, str] = field(default_factory=dict)
    moved_in: dict[int, date] = field(default_factory=dict)


def ledgers_on(day: date, rules: Rules) -> Ledgers:
    """Return every portfolio's books on a day.

    It starts from a cached month end that still holds, or else from the opening balances or the first operation.
    """
    portfolios = Portfolio.objects.with_terms().in_bulk()
    if not portfolios:
        return Ledgers()
    month_end = day.replace(day=1) - date.resolution
    stored = StoredOpening.objects.filter(date__lte=month_end).order_by("portfolio_id", "-date")
    latest = list(stored.filter(pk__in=stored.distinct("portfolio_id").values("pk")))
    closings = {(pk, month_end) for pk in portfolios} | {(each.portfolio_id, each.date) for each in latest}
    at_cost = issuers_at_cost(day, rules.investees)
    fingerprints = fingerprints_of(closings, rules, at_cost)
    balances, moved_in = balances_through(day, OpeningBalance.objects.all()), opening_dates(portfolios)
    cached = {
        each.portfolio_id: documents.loads(each.document, Opening)
        for each in latest
        if each.portfolio_id in portfolios
        and each.date >= moved_in.get(each.portfolio_id, date.min)
        and each.fingerprint == fingerprints[each.portfolio_id, each.date]
    }
    openings = dict.fromkeys(portfolios, Opening()) | cached
    since = Q()
    for pk, opening in openings.items():
        since |= Q(portfolio=pk, date__gt=opening.date) | Q(portfolio=pk, reference__in=opening.open)
    operations = operations_through(day, Operation.objects.filter(since))
    live = {code for pk, opening in openings.items() for code in dealings_in(opening, operations[pk], day)}
    live |= {each.security for pk in balances.keys() - cached for each in balances[pk] if is_of_holding(each)}
    conversions = conversions_through(day)
    live = with_successors(live, conversions)
    named = live.union(*(opening.holdings for opening in openings.values()))
    securities = Security.objects.select_related("issuer").in_bulk(named, field_name="code")
    dealt = [securities[code] for code in live]
    bonds = bonds_on(day, dealt)
    instruments = instruments_of(dealt, bonds, day, rules, at_cost, conversions)

    ledgers = Ledgers(securities=securities, bonds=bonds, at_cost=at_cost, moved_in=moved_in)
    moves = BankMoves()
    for pk, opening in openings.items():
        # A property registered before the opening and handed over after it is read again, though it may be over.
        own = tuple(each for each in operations[pk] if each.date > opening.date or each.id in opening.open)
        code, bank = portfolios[pk].code, portfolios[pk].terms_on(day).bank
        books = Books(code, own, instruments, opening=opening, bank=bank.code if bank else "", edition=CURRENT)
        books = carry_on(books, balances[pk]) if pk in cached else move_in(books, balances[pk])
        books = with_bank_moves(books, moves.through(pk, day))
        if books.opening.date < month_end and moved_in.get(pk, date.min) <= day:
            books, ledgers.unstored[pk] = close_books(books, month_end, rules), fingerprints[pk, month_end]
        ledgers.books[pk] = books
    return ledgers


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
    securities = Security.objects.select_related("issuer").in_bulk(named, field_name="code")
    bonds = bonds_on(day, securities.values())
    instruments = instruments_of(securities.values(), bonds, day, rules, conversions=conversions)
    books = {
        pk: move_in(Books("", tuple(operations[pk]), instruments, edition=CURRENT), balances[pk])
        for pk in {*operations, *balances}
    }
    return Ledgers(books, securities, bonds)
