"""A statement's assets, each with all by which limits and composition sort it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from core.engine.records import quick_init
from market.engine.enums import DEBT_TYPES, SecurityType
from valuation.engine.nav.books import Books
from valuation.engine.nav.enums import HOLDINGS, LIABILITIES, Item
from valuation.engine.nav.statement import Statement, StatementLine


class OtherAsset(StrEnum):
    """The class of an asset that is no security. A security's class is its type."""

    DEPOSIT = "deposit"
    CASH = "cash"
    PROPERTY = "property"
    CLAIM = "claim"


# A federal bond takes no spread, so it is in no rating group.
RATED_CLASSES = frozenset({*DEBT_TYPES, OtherAsset.DEPOSIT, OtherAsset.CASH}) - {SecurityType.FEDERAL_BOND}

_CLASSES = {
    Item.BANK_CASH: OtherAsset.CASH,
    Item.BROKER_CASH: OtherAsset.CASH,
    Item.DEPOSIT: OtherAsset.DEPOSIT,
    Item.PROPERTY: OtherAsset.PROPERTY,
}
_CASH = frozenset(item for item, asset_class in _CLASSES.items() if asset_class == OtherAsset.CASH)


@quick_init
@dataclass(frozen=True, slots=True)
class Exposure:
    """One asset line of a statement, known by its `key`. What is unknown or does not apply is blank, or None.

    `value` is in roubles. `issuer` is a deposit's bank, the keeper of cash, or a claim's debtor, and `country` is the
    issuer's. Only a holding has a `security`, `units` and a `listing_level`, and only `RATED_CLASSES` a `rating_group`.
    """

    key: str
    asset_class: str
    value: Decimal | None
    currency: str
    security: str = ""
    issuer: str = ""
    group: str = ""
    rating_group: str = ""
    country: str = ""
    listing_level: str = ""
    units: Decimal | None = None
    issued: Decimal | None = None
    maturity: date | None = None
    issuer_kind: str = ""


@quick_init
@dataclass(frozen=True, slots=True)
class PartyProfile:
    """An issuer, a bank or a debtor on the day. `code` is its survivor's, if it has been merged."""

    code: str = ""
    group: str = ""
    country: str = ""
    rating_group: str = ""
    kind: str = ""


@quick_init
@dataclass(frozen=True, slots=True)
class SecurityProfile:
    """A security on the day. `code` is its survivor's, if it has been merged."""

    code: str
    type: str = ""
    rating_group: str = ""
    listing_level: str = ""
    issued: Decimal | None = None


_NOBODY = PartyProfile()


def debtor_of(line: StatementLine, books: Books) -> str:
    """Return the code of the party behind an asset, or a blank if none is on record."""
    return books.keeper(line.party) if line.item in _CASH else line.party


def exposures_in(
    statement: Statement, books: Books, securities: Mapping[str, SecurityProfile], parties: Mapping[str, PartyProfile]
) -> tuple[Exposure, ...]:
    """Return every asset of a statement, in its order. Their values add up to its total assets."""
    assets = [line for line in statement.lines if line.item not in LIABILITIES]
    return tuple([_exposure(line, books, securities, parties.get(debtor_of(line, books), _NOBODY)) for line in assets])


def _exposure(
    line: StatementLine, books: Books, securities: Mapping[str, SecurityProfile], party: PartyProfile
) -> Exposure:
    if line.item in HOLDINGS:
        held = securities.get(line.security) or SecurityProfile(line.security)
        instrument, units = books.instruments.get(line.security), line.quantity
        maturity = instrument.bond.maturity if instrument and instrument.bond else None
    else:
        held = SecurityProfile("", _CLASSES.get(line.item, OtherAsset.CLAIM).value, party.rating_group)
        units, maturity = None, line.due
    # By position, since naming the arguments doubles the cost.
    return Exposure(
        line.key,
        held.type,
        line.value,
        line.currency,
        held.code,
        party.code,
        party.group,
        held.rating_group if held.type in RATED_CLASSES else "",
        party.country,
        held.listing_level,
        units,
        held.issued,
        maturity,
        party.kind,
    )
