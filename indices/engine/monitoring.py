"""What a person should know of a base's constituents at a close."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, ratio, total
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, member_size
from indices.engine.market import Market, SecurityData
from indices.engine.rules import Formula, Rules
from market.engine.enums import ListingLevel
from market.engine.ratings import is_downgrade

_LEVELS = (ListingLevel.FIRST, ListingLevel.SECOND, ListingLevel.THIRD)


@dataclass(frozen=True, slots=True)
class ConstituentAlert:
    """`key` stays the same for as long as it is the same matter."""

    key: str
    note: Note
    security: str = ""


def constituent_alerts(
    index: str, base: Base, day: date, market: Market, rules: Rules, stale_days: int
) -> Iterator[ConstituentAlert]:
    """Events count from the day on which the base was weighed, since the review knew of the earlier ones."""
    stale_from = market.calendar.add_trading_days(day, -stale_days)
    for member in base.members:
        paper = market.papers[member.code]
        if paper.bond and not paper.bond.principal_flaw and day >= (paper.bond.maturity or date.max):
            continue  # repaid
        notes = [*_listing(paper, base.counted_on, day), *_stale(paper, day, stale_from, market, rules)]
        if paper.bond:
            notes += _ratings(paper, base.counted_on, day, market)
            for span in paper.issuer.defaults:
                if span.start <= day and base.counted_on < (span.until or date.max):
                    note = Note.of("issuer_defaulted", index=index, issuer=paper.issuer.code, date=span.start)
                    yield ConstituentAlert(f"{index} {paper.issuer.code} {span.start}", note, paper.code)
        for note in notes:
            key = " ".join([index, paper.code, str(note.dates["date"]), *note.names.values()])
            yield ConstituentAlert(
                key, Note.of(note.code, index=index, security=paper.code, **note.names, **note.dates), paper.code
            )
    if rules.formula == Formula.DIVISOR and rules.issuer_cap and day in market.quoted:
        yield from _above_cap(index, base, day, market, rules, rules.issuer_cap)


def _listing(paper: SecurityData, since: date, day: date) -> Iterator[Note]:
    for changed_on in paper.levels.between(since + date.resolution, day).days:
        old, new = paper.level(changed_on - date.resolution), paper.level(changed_on)
        if old in _LEVELS and new not in _LEVELS:
            yield Note.of("delisted", date=changed_on)
        elif old in _LEVELS and _LEVELS.index(new) > _LEVELS.index(old):
            yield Note.of("level_lowered", old=old.value, new=new.value, date=changed_on)


def _ratings(paper: SecurityData, since: date, day: date, market: Market) -> Iterator[Note]:
    """Report on the agencies that have a floor or, until any floor is loaded, on all."""
    agencies = {agency for agency, floors in market.rating_floors.items() if floors.latest(day)}
    ratings = paper.ratings.by(agencies) if agencies else paper.ratings
    for given_on in sorted({each.date for each in (*ratings.issue, *ratings.issuer, *ratings.guarantor)}):
        if not since < given_on <= day:
            continue
        now = {each.agency: each.rating for each in ratings.current(given_on, paper.currency)[1]}
        for old in ratings.current(given_on - date.resolution, paper.currency)[1]:
            if old.agency not in now:
                yield Note.of("rating_withdrawn", old=old.rating, date=given_on)
            elif is_downgrade(old.agency, old.rating, now[old.agency]):
                yield Note.of("downgraded", old=old.rating, new=now[old.agency], date=given_on)


def _stale(paper: SecurityData, day: date, stale_from: date, market: Market, rules: Rules) -> Iterator[Note]:
    """A day with no quotes at all holds the value, and says nothing of any one security."""
    last = paper.prices[rules.price].latest(day) if rules.price in paper.prices else None
    if last and last.date <= stale_from and day in market.quoted and not paper.freeze(day):
        yield Note.of("stale_price", date=last.date)


@exact
def _above_cap(index: str, base: Base, day: date, market: Market, rules: Rules, cap: Decimal) -> list[ConstituentAlert]:
    """A capped issuer is a little above on every other day, so it is news once in a base for each whole percent."""
    amounts: defaultdict[str, Decimal] = defaultdict(Decimal)
    try:
        for member in base.members:
            amounts[market.papers[member.code].issuer.code] += member.factor * member_size(
                member, base, day, market, rules
            )
    except CannotCalculate:
        return []  # there is no close, and its hold says why
    whole, found = total(amounts.values()), []
    for issuer, amount in amounts.items():
        if amount > cap * whole:
            weight = ratio(100 * amount, whole, 4)
            note = Note.of("issuer_above_cap", index=index, issuer=issuer, weight=weight, cap=100 * cap)
            found.append(ConstituentAlert(f"{index} {issuer} {base.first_day} {int(weight)}", note))
    return found
