"""The statements that a user asks about on one date, with the fair values behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from core.db import lookups
from core.db.reading import once_per_reading
from core.engine import documents
from core.models import User
from core.validation.errors import Refused
from market.models import Security
from market.selectors.inputs import trading_calendar
from valuation.engine.control.priced import Priced
from valuation.engine.fair_value.facts import Facts
from valuation.engine.nav.days import is_nav_day, nav_day_beside
from valuation.models import Portfolio, Valuation
from valuation.selectors.control.statements import StatementInForce, statements_on
from valuation.selectors.control.subjects import subject_among, subjects_on
from valuation.selectors.fair_value.pricing_cache import cached_pricing, pricing_on


@dataclass(frozen=True)
class Snapshot:
    """Some portfolios' statements on a NAV date. `priced` has each one's fair values, by security."""

    date: date
    statements: Sequence[StatementInForce]
    priced: Mapping[StatementInForce, Mapping[str, Priced]]

    @property
    def incomplete(self) -> list[StatementInForce]:
        return [each for each in self.statements if each.value is None]

    @property
    def is_provisional(self) -> bool:
        return any(each.is_provisional for each in self.statements)


@once_per_reading
def portfolios_on(day: date, user: User, key: str) -> tuple[date, list[Portfolio]]:
    """Return the last NAV date through `day`, and a subject's portfolios on that date."""
    if day > timezone.localdate():
        raise Refused(_("This day has not come yet."))
    calendar = trading_calendar()
    day = day if is_nav_day(day, calendar) else nav_day_beside(day, -1, calendar)
    return day, sorted(subject_among(subjects_on([day], user), key, user).members, key=lambda each: each.code)


@cached_pricing()
def snapshot_on(day: date, user: User, key: str) -> Snapshot:
    """Return the statements of the last NAV date through `day`, for a subject's portfolios on that date."""
    day, chosen = portfolios_on(day, user, key)
    statements = list(statements_on(chosen, day).values())
    stored, unsaved = [each for each in statements if each.nav], [each for each in statements if not each.nav]
    return Snapshot(day, statements, _stored(stored) | _unsaved(unsaved, day))


def _stored(statements: Sequence[StatementInForce]) -> dict[StatementInForce, Mapping[str, Priced]]:
    """Return the very fair values that stored NAVs took, even if they have been corrected since."""
    links = {each: each.nav.valuations for each in statements if each.nav}
    used = Valuation.objects.filter(pk__in=lookups.among({pk for own in links.values() for pk in own.values()}))
    explained = used.exclude(facts_document="").only("facts_document", "result_document", "run")
    priced = {
        each.pk: Priced(documents.loads(each.facts_document, Facts), each.result, each.run.market_day)
        for each in explained.prefetch_related("run")
    }
    return {each: {code: priced[pk] for code, pk in own.items() if pk in priced} for each, own in links.items()}


def _unsaved(statements: Sequence[StatementInForce], day: date) -> dict[StatementInForce, Mapping[str, Priced]]:
    codes = {code for each in statements for code in each.evidence.books.prices}
    if not codes:
        return {each: {} for each in statements}
    pricing = pricing_on(day)
    found = pricing.value(list(Security.objects.filter(code__in=codes).select_related("issuer")))
    priced = {each.security.code: Priced(each.facts, each.result, pricing.day) for each in found if each.facts}
    return dict.fromkeys(statements, priced)
