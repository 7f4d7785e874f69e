"""The dividends owed on a share, and the money that settles them in each currency."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from core.engine.dates import Dated
from core.engine.decimals import ZERO, exact, total
from core.engine.notes import Note
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item
from valuation.engine.nav.opening import Claim, DividendClaim
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.positions import Position
from valuation.engine.nav.redemptions import is_payable
from valuation.engine.nav.settlement import SHORTFALL, SMALLEST_COIN, Money, paid_in, pays_other_currency, settle


@dataclass(frozen=True, slots=True)
class ShareClaims:
    """A share's claims as its receipts leave them.

    `further` are for the instrument's `further_dividends`. `surplus` is the money that none took, in the share's
    currency. `unmatched` has the references of receipts that are not in the currency of what was owed.
    """

    claims: list[Claim] = field(default_factory=list)
    further: list[DividendClaim] = field(default_factory=list)
    surplus: Money = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)


@exact
def settle_share(position: Position, claims: list[Claim]) -> ShareClaims:
    """Settle a share's `claims` and its further dividends: in each currency, by record date and then by number.

    Money that comes with nothing due was never announced, and settles no later dividend.
    """
    code, own = position.instrument.code, position.instrument.currency
    first = [
        DividendClaim(code, Dividend(position.instrument.record_date(each.due), each.per_unit, own), each)
        for each in claims
    ]
    further = [*position.brought_dividends, *_arisen(position)]
    owed, found = [*first, *further], ShareClaims()
    order = sorted(range(len(owed)), key=lambda place: owed[place].dividend.order if further else ())
    records = {each.claim.due: each.dividend.record for each in owed}

    def is_owed(each: DividendClaim, receipt: Operation) -> bool:
        if each.claim.item == Item.REDEMPTION:
            return is_payable(each.claim, position, receipt.date)
        return records[each.claim.due] <= receipt.date

    for receipt in position.receipts:
        taken, spare = False, ZERO
        for currency in {own, *(each.dividend.currency for each in further)}:
            places = [at for at in order if owed[at].dividend.currency == currency and is_owed(owed[at], receipt)]
            money, before = [Dated(receipt.date, paid_in(receipt, currency, own))], [owed[at].claim for at in places]
            after, surplus = settle(before, money, edition=position.edition)
            for place, claim in zip(places, after, strict=True):
                owed[place] = owed[place].with_claim(claim)
            taken |= after != before
            if currency == own:
                found.surplus.extend(surplus)
                spare = total(each.value for each in surplus)
        # What is left over may be a dividend in another currency, which would count twice if its claim stood.
        doubtful = [at for at in order if spare >= SHORTFALL and _waits_in_other_currency(owed[at], receipt, own)]
        for place in doubtful:
            claim, doubt = owed[place].claim, Note.of("income_in_other_currency", operation=receipt.id, security=code)
            owed[place] = owed[place].with_claim(claim._replace(stop=claim.stop or doubt))
        if doubtful or (not taken and _is_unmatched(receipt, own, owed)):
            found.unmatched.append(receipt.id)
    found.claims.extend(each.claim for each in owed[: len(first)])
    found.further.extend(owed[len(first) :])
    return found


def recognised_further(further: list[DividendClaim], position: Position) -> Iterator[DividendClaim]:
    """Yield the further dividends that are assets on the day. One ahead of its record date is on what is held now."""
    yield from (each for each in further if not each.claim.settled and each.claim.due <= position.day)
    for each in position.instrument.further_dividends:
        is_ahead = each.recognition is not None and each.recognition.date <= position.day < each.record
        if is_ahead and (quantity := position.quantity(position.day)) > 0:
            yield DividendClaim(position.instrument.code, each, Claim(Item.DIVIDEND, each.record, quantity, each.value))


def _arisen(position: Position) -> Iterator[DividendClaim]:
    for each in position.instrument.further_dividends:
        if position.opened < each.record <= position.day:
            claim = Claim(Item.DIVIDEND, each.due, position.quantity(each.record), each.value)
            if claim.unpaid >= SMALLEST_COIN:
                yield DividendClaim(position.instrument.code, each, claim)


def _is_unmatched(receipt: Operation, own: str, owed: list[DividendClaim]) -> bool:
    """Say whether money that settled nothing may still be meant for a claim, which would then count twice."""
    return pays_other_currency(receipt, own) or any(_waits_in_other_currency(each, receipt, own) for each in owed)


def _waits_in_other_currency(owed: DividendClaim, receipt: Operation, own: str) -> bool:
    return not owed.claim.settled and owed.dividend.currency != own and owed.dividend.record <= receipt.date
