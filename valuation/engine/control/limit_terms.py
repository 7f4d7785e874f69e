"""What a limit says: which assets it counts, by what it adds them up, and its bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter

from valuation.engine.control.exposures import Exposure, OtherAsset

# The subject of what is held with no issuer on record, such as cash whose bank is not named.
UNKNOWN = "?"
MONEY_CLASSES = (OtherAsset.DEPOSIT, OtherAsset.CASH)


class Per(StrEnum):
    """What a limit's subjects are."""

    ALL = "all"
    ISSUER = "issuer"
    GROUP = "group"
    SECURITY = "security"


class Of(StrEnum):
    """What a share is of: the portfolio's total assets, or a security's units issued."""

    ASSETS = "assets"
    ISSUE = "issue"


@dataclass(frozen=True, slots=True)
class LimitTerms:
    """A limit. Bounds are in percent, and times to cure in calendar days. An empty filter lets everything through."""

    code: str
    name: str
    assets: tuple[str, ...]
    per: Per
    of: Of
    min: Decimal | None = None
    max: Decimal | None = None
    rating_groups: tuple[str, ...] = ()
    currencies: tuple[str, ...] = ()
    except_currencies: tuple[str, ...] = ()
    countries: tuple[str, ...] = ()
    except_countries: tuple[str, ...] = ()
    listing_levels: tuple[str, ...] = ()
    issuer_kinds: tuple[str, ...] = ()
    active_cure_days: int | None = None
    passive_cure_days: int | None = None

    def counts(self, exposure: Exposure) -> bool | None:
        """Say whether an asset comes under the limit, or return None if that turns on something unknown."""
        answers = {
            bool(self.assets) and _passes(exposure.asset_class, self.assets),
            _passes(exposure.rating_group, self.rating_groups),
            _passes(exposure.currency, self.currencies, self.except_currencies),
            _passes(exposure.country, self.countries, self.except_countries),
            _passes(exposure.listing_level, self.listing_levels),
            _passes(exposure.issuer_kind, self.issuer_kinds),
        }
        return False if False in answers else None if None in answers else True

    def subject_of(self, exposure: Exposure) -> str:
        return _SUBJECTS[self.per](exposure) or UNKNOWN


# All that `LimitTerms.counts` reads of an exposure.
traits_of = attrgetter("asset_class", "rating_group", "currency", "country", "listing_level", "issuer_kind")

_SUBJECTS: dict[Per, Callable[[Exposure], str]] = {
    Per.ALL: lambda exposure: Per.ALL.value,
    Per.ISSUER: attrgetter("issuer"),
    Per.GROUP: attrgetter("group"),
    Per.SECURITY: attrgetter("security"),
}


def _passes(value: str, only: tuple[str, ...], excepted: tuple[str, ...] = ()) -> bool | None:
    if not only and not excepted:
        return True
    return (value in only or not only) and value not in excepted if value else None
