"""The lines of a portfolio's securities, and of the claims under them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, rounded, total
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond, guard_arithmetic
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.amortised_cost import EffectiveRate, flows_after
from valuation.engine.nav.books import Books, HoldingPrice, Instrument
from valuation.engine.nav.claims import claims_of, days_left, further_claims_of, recognised_claims, unmatched_of
from valuation.engine.nav.dividend_claims import recognised_further
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.opening import Claim, Lot
from valuation.engine.nav.positions import Position, round_quantity
from valuation.engine.nav.redemptions import unexplained_income
from valuation.engine.nav.statement import StatementLine
from valuation.engine.rules import IncomeDate


def is_held(position: Position) -> bool:
    """Say whether a position is a holding on its day. From maturity a bond is only the claim for its principal."""
    bond = position.instrument.bond
    return position.quantity(position.day) > 0 and position.day < ((bond and bond.maturity) or date.max)


def holding_key(code: str, measure: Measure) -> str:
    return f"security:{code}:{measure}"


def price_of(code: str, books: Books) -> HoldingPrice:
    return books.prices.get(code) or HoldingPrice(stop=Note.of("needs_appraisal", security=code))


def security_lines(position: Position, books: Books, day: Day) -> Iterator[StatementLine | Note]:
    """Yield the lines and problems of one security: the holding in each class, and the claims under it."""
    instrument = position.instrument
    issuer = books.party(instrument.issuer)
    if issuer.liquidated:
        return
    code, party = instrument.code, instrument.issuer
    item = Item.CERTIFICATE if instrument.is_certificate else Item.SECURITY
    blank = StatementLine("", item, instrument.currency, None, security=code, party=party, impaired=issuer.impaired)
    claims, surplus = claims_of(position)
    early = total(each.value for each in surplus)
    for measure, units, lots in position.stocks():
        quantity = round_quantity(units)
        line = replace(blank, key=holding_key(code, measure), quantity=quantity, measure=measure)
        if quantity < 0:
            yield replace(line, stop=Note.of("oversold", security=instrument.code, quantity=-quantity))
        elif quantity and is_held(position):
            ended = _why_not_held(position, early)
            places = day.rules.amortised_places
            yield replace(line, stop=ended) if ended else _holding(line, quantity, lots, position, books, places)
    unmatched = [Note.of("income_in_other_currency", operation=each, security=code) for each in unmatched_of(position)]
    # Such money is in cash already, so a claim that it may have paid would count twice.
    in_doubt = unmatched[0] if unmatched and position.edition > Edition.FIRST else None
    for claim in recognised_claims(claims, position):
        yield from _claim_lines(blank, claim._replace(stop=claim.stop or in_doubt), instrument, books, day)
    yield from _further_lines(blank, position, books, day)
    if instrument.bond and early:
        # The rules know no liability for it, so it is cash, although the bond's value may still include it.
        yield Note.of("income_exceeds_claims", security=instrument.code, amount=early)
    if instrument.bond and (doubt := instrument.bond.principal_flaw) and position.quantity(position.day) > 0:
        yield doubt  # an appraisal may value the holding, but claims may be missing
    yield from unmatched


def _why_not_held(position: Position, surplus: Decimal) -> Note | None:
    """Return why units that the books hold may no longer exist, if there is a reason."""
    if conversion := position.instrument.converted(position.day):
        old, new = conversion.source, conversion.successor
        return Note.of("held_after_conversion", security=old, successor=new, date=conversion.date)
    return unexplained_income(position, surplus)


def _holding(
    line: StatementLine, quantity: Decimal, lots: Sequence[Lot], position: Position, books: Books, places: int
) -> StatementLine:
    """Value a holding by its measure. An impaired one is at fair value, however it is classified."""
    if line.measure == Measure.FAIR_VALUE or line.impaired:
        price = price_of(line.security, books)
        amount = None if price.value is None else quantity * price.value
        return replace(line, amount=amount, price=price.value, accrued=price.accrued, type=price.type, stop=price.stop)
    bond = position.instrument.bond
    try:
        is_at_cost = line.measure == Measure.COST
        with guard_arithmetic(line.security):
            amount, notes = _at_cost(lots) if is_at_cost or bond is None else _amortised(bond, lots, position)
            amount, per_unit = rounded(amount, places), rounded(amount / quantity, 8)
    except CannotCalculate as stop:
        converted = {each.date for each in position.instrument.conversions}
        lost = next((lot.date for lot in lots if lot.cost is None and lot.date in converted), None)
        return replace(line, stop=Note.of("cost_not_carried", security=line.security, date=lost) if lost else stop.note)
    why = (Note("investee_at_cost"),) if position.instrument.at_cost else ()
    return replace(line, amount=amount, price=per_unit, notes=why + notes)


def _at_cost(lots: Sequence[Lot]) -> tuple[Decimal, tuple[Note, ...]]:
    notes = tuple(Note.of("lot_at_cost", date=lot.date, quantity=lot.quantity) for lot in lots)
    return sum((lot.quantity * lot.unit_cost for lot in lots), ZERO), notes


def _amortised(bond: Bond, lots: Sequence[Lot], position: Position) -> tuple[Decimal, tuple[Note, ...]]:
    """Return the amortised cost of a bond's lots, each at a rate of its own over the flows to maturity.

    A lot bought after a payment's record date goes without that payment, and after the last one's is worth nothing.
    """
    day, holders_day = position.day, position.instrument.holders_day
    bond.require_whole()
    if bond.maturity is None:
        raise CannotCalculate("no_maturity", security=bond.code)
    flows, amount, notes = list(flows_after(min(lot.date for lot in lots), bond, day)), ZERO, []
    for lot in lots:
        if not (own := [flow for flow in flows if lot.date < flow[0] and lot.date <= holders_day(flow[0])]):
            notes.append(Note.of("lot_after_last_record", date=lot.date, quantity=lot.quantity))
            continue
        rate = EffectiveRate(lot.unit_cost, lot.date, own)
        amount += lot.quantity * rate.present_value(day)
        notes.append(Note.of("lot_at_rate", date=lot.date, quantity=lot.quantity, rate=rate.percent))
    return amount, tuple(notes)


def _further_lines(blank: StatementLine, position: Position, books: Books, day: Day) -> Iterator[StatementLine]:
    for each in recognised_further(further_claims_of(position), position):
        terms, number = position.instrument.paying(each.dividend), each.dividend.number
        for line in _claim_lines(replace(blank, currency=terms.currency), each.claim, terms, books, day):
            yield replace(line, key=f"{line.key}:{number}") if number > 1 else line


def _claim_lines(
    blank: StatementLine, claim: Claim, instrument: Instrument, books: Books, day: Day
) -> Iterator[StatementLine]:
    line = _claim(blank, claim, books, day)
    return _with_tax(replace(line, notes=(*_why_recognised(claim, instrument), *line.notes)), claim, instrument)


def _why_recognised(claim: Claim, instrument: Instrument) -> Iterator[Note]:
    yield from (
        Note.of("held_on_record", date=each.value) for each in instrument.record_dates if each.date == claim.due
    )
    for each in instrument.recognitions:
        if each.due != claim.due:
            continue
        if each.basis == IncomeDate.RECORD:
            yield Note("no_ex_date")
        else:
            is_ex = each.basis == IncomeDate.EX
            yield Note.of("from_ex_date" if is_ex else "from_notice_date", date=each.date, record=each.record)


def _with_tax(line: StatementLine, claim: Claim, instrument: Instrument) -> Iterator[StatementLine]:
    """Yield a dividend before tax, and the debt for what will be withheld. The net payment ends both."""
    record = instrument.record_date(claim.due)
    per_share = next((each.value for each in instrument.withheld if each.date == record), None)
    if per_share is None or line.impaired or line.stop:
        yield line
        return
    tax = claim.quantity * per_share
    yield replace(line, price=claim.per_unit + per_share, owed=claim.unpaid + tax, amount=claim.unpaid + tax)
    key = f"{Item.TAX}:{line.security}:{claim.due}"
    yield StatementLine(
        key, Item.TAX, line.currency, tax, security=line.security, quantity=claim.quantity, price=per_share
    )


def _claim(blank: StatementLine, claim: Claim, books: Books, day: Day) -> StatementLine:
    line = replace(blank, key=f"{claim.item}:{blank.security}:{claim.due}", item=claim.item, due=claim.due)
    if claim.stop and not line.impaired:
        return replace(line, quantity=claim.quantity, stop=claim.stop)
    return replace(
        line,
        quantity=claim.quantity,
        price=claim.per_unit,
        owed=claim.unpaid,
        amount=ZERO if line.impaired else claim.unpaid,
        days_left=None if line.impaired else days_left(claim.due, claim.grace(day.rules), day.date, books.calendar),
        notes=(Note.of("partly_received", amount=claim.received),) if claim.received else (),
    )
