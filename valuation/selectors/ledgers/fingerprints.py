"""Tells whether anything that an opening rests on has changed, by whatever door, without reading it all out."""

from collections.abc import Collection
from datetime import date

from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from core.engine import documents
from market.models import CashFlow, Entity, Event, FactChange, IndexedFace, ReplacedValue, Security
from valuation.engine.nav.closing import REVISION
from valuation.engine.rules import Rules
from valuation.models import Estate, OpeningBalance, Operation
from valuation.selectors.ledgers.banks import BankMoves
from valuation.selectors.rules import interest_places

Closing = tuple[int, date]  # a portfolio's id, and the day at whose end its books are closed

# Sums of 64-bit hashes of rows. What comes after the day is left out, so that ordinary work leaves an opening standing:
# a later payment of an open operation, or a coupon announced for a later date. But a later coupon does count if a call
# or a conversion has been worked out from it, or if it alone tells a coupon's row from one of principal.
_QUERY = """
WITH dealt AS (
    SELECT closing.portfolio, closing.day, o.security_id, sum(hashtextextended(ROW(
        o.reference, o.date, o.registered, o.type, o.amount, o.currency, o.security_id, o.quantity, o.due, o.rate,
        o.counter_amount, o.counter_currency, o.measure, o.interest_months, o.principal, o.opened, o.deposit,
        account.code, to_account.code, estate.code,
        CASE WHEN o.paid <= closing.day THEN ROW(o.paid, o.returned) END
    )::text, 0)) AS hash
    FROM unnest(%(portfolios)s::bigint[], %(days)s::date[]) AS closing (portfolio, day)
    JOIN valuation_operation o ON o.portfolio_id = closing.portfolio
    LEFT JOIN market_entity account ON account.id = o.account_id
    LEFT JOIN market_entity to_account ON to_account.id = o.to_account_id
    LEFT JOIN valuation_estate estate ON estate.id = o.estate_id
    WHERE o.reversed_at IS NULL AND least(o.date, o.paid, o.registered) <= closing.day
    GROUP BY 1, 2, 3
    UNION ALL
    SELECT closing.portfolio, closing.day, b.security_id, sum(hashtextextended(ROW(
        to_jsonb(b) - ARRAY['note', 'load_id', 'paid', 'returned'], account.code, estate.code,
        CASE WHEN b.paid <= closing.day THEN ROW(b.paid, b.returned) END
    )::text, 0))
    FROM unnest(%(portfolios)s::bigint[], %(days)s::date[]) AS closing (portfolio, day)
    JOIN valuation_openingbalance b ON b.portfolio_id = closing.portfolio
    LEFT JOIN market_entity account ON account.id = b.account_id
    LEFT JOIN valuation_estate estate ON estate.id = b.estate_id
    WHERE b.reversed_at IS NULL AND b.date <= closing.day
    GROUP BY 1, 2, 3
    UNION ALL
    SELECT closing.portfolio, closing.day, e.successor_id, hashtextextended(ROW(
        e.security_id, e.successor_id, e.date, e.value, e.fraction_price, e.until
    )::text, 0)
    FROM unnest(%(portfolios)s::bigint[], %(days)s::date[]) AS closing (portfolio, day)
    JOIN market_event e ON e.successor_id IS NOT NULL AND e.date <= closing.day
), terms AS MATERIALIZED (
    SELECT used.day, s.id, hashtextextended(ROW(
        s.id, s.code, s.type, s.currency, s.face, s.day_count, s.index_linked,
        (SELECT ROW(code, country) FROM market_entity WHERE id = s.issuer_id),
        (SELECT sum(hashtextextended(ROW(
            f.date, f.start, f.principal, CASE WHEN f.record_date <= used.day THEN f.record_date END,
            CASE WHEN ending.id IS NOT NULL THEN ROW(f.rate, f.coupon, f.announced)
                WHEN f.date <= used.day OR (f.start IS NULL AND f.principal > 0) THEN ROW(f.rate, f.coupon) END
         )::text, 0)) FROM market_cashflow f WHERE f.security_id = s.id AND f.offer = ''),
        (SELECT sum(hashtextextended(ROW(
            e.type, e.date, e.value, e.withheld, e.ex_date, e.notice_date, e.currency, e.number
         )::text, 0)) FROM market_event e WHERE e.security_id = s.id AND e.date <= used.day),
        (SELECT sum(hashtextextended(ROW(i.date, i.face)::text, 0))
         FROM market_indexedface i WHERE s.index_linked AND i.security_id = s.id AND i.date <= used.day)
    )::text, 0) AS hash
    FROM (SELECT DISTINCT day, security_id FROM dealt) used JOIN market_security s ON s.id = used.security_id
    LEFT JOIN market_event ending
        ON ending.security_id = s.id AND ending.type IN ('call', 'conversion') AND ending.date <= used.day
)
SELECT dealt.portfolio, dealt.day, concat(sum(dealt.hash), ' ', sum(terms.hash))
FROM dealt LEFT JOIN terms ON terms.id = dealt.security_id AND terms.day = dealt.day
GROUP BY 1, 2
"""
# All that the query reads. Changes to indexed faces are entered as replaced values.
_SOURCES = (Operation, OpeningBalance, Estate, Entity, Event, Security, CashFlow, IndexedFace, ReplacedValue)


def fingerprints_of(closings: Collection[Closing], rules: Rules, at_cost: Collection[str]) -> dict[Closing, str]:
    """Return a digest of the facts behind each opening, read in one query and so at one moment.

    It begins with the opening's method. `at_cost` has the issuers whose lots an opening must keep.
    """
    with connection.cursor() as cursor:
        cursor.execute(_QUERY, {"portfolios": [pk for pk, _day in closings], "days": [day for _pk, day in closings]})
        facts = {(pk, day): hashes for pk, day, hashes in cursor.fetchall()}
    methods = methods_of(closings, rules, at_cost)
    return {each: f"{methods[each]} {facts.get(each, '')}" for each in closings}


def changes_behind(position: OuterRef, portfolio: OuterRef, day: OuterRef) -> QuerySet[FactChange]:
    """Return the journal's entries after a position that may have changed the facts behind an opening."""
    changed = OuterRef("security_id")
    dealt = [Exists(model.objects.filter(security=changed)) for model in (Operation, OpeningBalance)]
    read = Q(Q(security_id=None), *dealt, Exists(Event.objects.filter(successor=changed)), _connector=Q.OR)
    changes = FactChange.objects.since(position, day).filter(source__in=[each._meta.db_table for each in _SOURCES])
    return changes.filter(Q(portfolio_id=portfolio) | Q(read, portfolio_id=None))


def methods_of(closings: Collection[Closing], rules: Rules, at_cost: Collection[str]) -> dict[Closing, str]:
    """Return a digest of the rest that each opening depends on, which is little enough to read every time."""
    method = f"{REVISION} {rules.overdue_days} {rules.overdue_income_days} {rules.foreign_dividends} {sorted(at_cost)}"
    places, moves, days = interest_places(), BankMoves(), {day for _pk, day in closings}
    shared = {day: f"{method} {places.between(date.min, day)}" for day in days}
    return {(pk, day): documents.digest(shared[day] + moves.digest(pk, day)) for pk, day in closings}
