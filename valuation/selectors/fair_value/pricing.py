"""Values securities on a date, from the database. It saves nothing."""

import logging
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from core.engine.dates import Dated
from core.engine.decimals import ZERO
from core.engine.notes import CannotCalculate, Note
from core.engine.ratios import Ratio
from market.engine.schedule_checks import with_flaws_from
from market.models import FactChange, Security
from market.selectors.actions import conversions_into
from market.selectors.copied_coupons import without_copies
from market.selectors.inputs import trading_calendar
from valuation.engine.fair_value.bond_model import ModelPrices
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.facts import Facts, Substitute, SubstituteOrigin
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue, Spread
from valuation.models import Input, PolicyVersion
from valuation.selectors.fair_value.impairment import impairment_periods
from valuation.selectors.fair_value.judgements import inputs_on
from valuation.selectors.fair_value.market import market_on
from valuation.selectors.fair_value.securities import facts_of
from valuation.selectors.fair_value.stale_series import stale_series
from valuation.selectors.ledgers.arrears import arrears_on
from valuation.selectors.ledgers.books import ledgers_for_arrears, ledgers_on
from valuation.selectors.ledgers.handover import FundReading, take_over
from valuation.selectors.rules import version_on

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class PricedSecurity:
    """A security with its facts and fair value. An incomplete security has no facts."""

    security: Security
    facts: Facts | None
    result: FairValue


@dataclass(frozen=True)
class _Conversion:
    date: date
    source_id: int
    ratio: Ratio


class Pricing:
    """The valuation of securities on one date, which reads once what they share.

    With `only`, it can value just those securities, and reads no more of the portfolios than their issuers' arrears.
    With `version`, it applies that one in place of the one in force. A `thorough` one takes nothing on the word of
    the journal of changes: it is for approving a NAV, and for checking one.
    """

    def __init__(
        self,
        day: date,
        only: Collection[Security] | None = None,
        version: PolicyVersion | None = None,
        *,
        thorough: bool = False,
    ) -> None:
        self.position = FactChange.objects.position()  # before any fact is read
        self.is_thorough = thorough
        self.version = version or version_on(day)
        self.calendar = trading_calendar()
        rules = self.version.rules()
        self.day = Day(market_on(day, rules, self.calendar), rules)
        self._inputs = inputs_on(day)
        self._converted = conversions_into(day, rules.substitute_days)
        self._outdated = stale_series(self.day)
        self.fund = self._read_fund(only)
        self.ledgers = self.fund.ledgers
        self.spells = impairment_periods(day, self.fund.arrears)

    def spreads(self) -> dict[str, Spread]:
        """Return the spread of each group whose index yields are loaded."""
        found = {}
        for group in self.day.rules.spreads.groups:
            with suppress(CannotCalculate):
                found[group.name] = self.day.spread(group.name)
        return found

    def value(self, securities: Collection[Security]) -> list[PricedSecurity]:
        """Return the fair values of securities, which must come with their issuers."""
        facts = self.facts(securities)
        return list(self.price_all(securities, facts))

    def price_all(self, securities: Iterable[Security], facts: Mapping[int, Facts]) -> Iterator[PricedSecurity]:
        """Yield each security's fair value from the facts, which are by id. The bonds are priced together."""
        from valuation.engine.fair_value.bond_batch import prices_at_group_spreads

        try:
            known = prices_at_group_spreads(facts.values(), self.day)
        except Exception:
            # One by one, the fault will stop only the bond that has it.
            logger.exception("Pricing the bonds of %s together failed", self.day.date)
            known = {}
        return (self.priced(each, facts.get(each.pk), known.get(each.code)) for each in securities)

    def priced(self, security: Security, facts: Facts | None, known: ModelPrices | None = None) -> PricedSecurity:
        if facts is None:
            return PricedSecurity(
                security, None, FairValue(stop=Note.of("incomplete_security", security=security.code))
            )
        try:
            return PricedSecurity(security, facts, fair_value(facts, self.day, known))
        except Exception:
            # The engine touches no database, so the fault is this security's alone.
            logger.exception("Valuing %s on %s failed", security.code, self.day.date)
            return PricedSecurity(security, None, FairValue(stop=Note.of("valuation_failed", security=security.code)))

    def evidence(self, priced: PricedSecurity) -> Evidence | None:
        return Evidence(self.day.rules, self.day.market, priced.facts, priced.result) if priced.facts else None

    def facts(self, securities: Collection[Security]) -> dict[int, Facts]:
        """Return by id the facts of those securities that are complete."""
        sources = {pk for security in securities for pk in self._source_ids(security)}
        others = Security.objects.filter(pk__in=sources - {each.pk for each in securities}).select_related("issuer")
        own = self._own_facts([*securities, *others])
        return {
            security.pk: replace(own[security.pk], substitutes=substitutes)
            if (substitutes := tuple(self._substitutes(security, own)))
            else own[security.pk]
            for security in securities
            if security.pk in own
        }

    def _read_fund(self, only: Collection[Security] | None) -> FundReading:
        day, rules = self.day.date, self.day.rules
        if only is not None:
            ledgers = ledgers_for_arrears(day, rules, self._issuers(only))
        elif not self.is_thorough and (left := take_over(day, rules, self.position)):
            return left
        else:
            ledgers = ledgers_on(day, rules, thorough=self.is_thorough)
        return FundReading(day, rules, self.position, ledgers, arrears_on(day, ledgers, rules, self.calendar))

    def _own_facts(self, securities: Iterable[Security]) -> dict[int, Facts]:
        complete = [security for security in securities if not security.is_incomplete]
        facts = facts_of(complete, self.day, self._inputs, self.spells, self.ledgers.bonds)
        bonds = without_copies({pk: each.bond for pk, each in facts.items() if each.bond}, complete, self.day.date)
        for pk, bond in bonds.items():
            outdated = tuple(self._outdated[code] for code in self._series_of(facts[pk]) if code in self._outdated)
            checked = with_flaws_from(bond, self.day.date)
            if outdated or checked is not facts[pk].bond:
                facts[pk] = replace(facts[pk], bond=checked, outdated=outdated)
        repaid = {pk: received for pk, received in self.fund.arrears.received.items() if pk in facts}
        return facts | {pk: replace(facts[pk], received=received) for pk, received in repaid.items()}

    def _series_of(self, facts: Facts) -> list[str]:
        """Return the codes of the series whose last values the bond's forecasts may carry forward."""
        rules = self.day.rules.forecasts
        follows_inflation = facts.coupon_index == rules.inflation_index
        needs_inflation = follows_inflation or bool(facts.bond and facts.bond.index_linked)
        implies_it = self.day.date < (rules.reference_maturity or date.min)
        own = [] if follows_inflation or facts.coupon_index in rules.forecast_indices else [facts.coupon_index]
        return [*own, rules.reference_yield] if needs_inflation and implies_it else own

    def _issuers(self, securities: Collection[Security]) -> set[int | None]:
        """Return the ids of their issuers, and of the issuers of securities whose prices may stand in."""
        sources = {pk for security in securities for pk in self._source_ids(security)}
        return {each.issuer_id for each in (*securities, *Security.objects.filter(pk__in=sources))}

    def _source_ids(self, security: Security) -> Iterable[int]:
        sources = [security.represents_id, *(each.source_id for each in self._inputs.get(security.pk, {}).values())]
        return filter(None, [*sources, *(each.security_id for each in self._converted[security.pk])])

    def _substitutes(self, security: Security, facts: dict[int, Facts]) -> Iterable[Substitute]:
        inputs = self._inputs.get(security.pk, {})
        if issue := inputs.get(Input.ADDITIONAL_ISSUE):
            yield Substitute(SubstituteOrigin.ADDITIONAL_ISSUE, facts.get(issue.source_id or 0))
        if security.represents_id and security.shares_per_receipt:
            yield Substitute(SubstituteOrigin.RECEIPT, facts.get(security.represents_id), security.shares_per_receipt)
        if placement := inputs.get(Input.PLACEMENT):
            yield Substitute(SubstituteOrigin.PLACEMENT, cost=Dated(placement.date, placement.value or ZERO))
        for conversion in self._conversions(security):
            units = conversion.ratio.inverse.times(Decimal(1))
            cost = self._value_at_conversion(conversion, security)
            yield Substitute(SubstituteOrigin.CONVERSION, facts.get(conversion.source_id), units, cost)

    def _conversions(self, security: Security) -> list[_Conversion]:
        """Return the conversion that the fund has approved as an input, or else a new share's recent events."""
        if (approved := self._inputs.get(security.pk, {}).get(Input.CONVERSION)) and approved.value:
            return [_Conversion(approved.date, approved.source_id or 0, Ratio(approved.value))]
        events = [] if security.is_bond else self._converted[security.pk]
        return [_Conversion(each.date, each.security_id or 0, Ratio.of(each.value)) for each in events if each.value]

    def _value_at_conversion(self, conversion: _Conversion, security: Security) -> Dated[Decimal] | None:
        """Return a new share's value on the day of its conversion.

        It takes a valuation of another day, so it is worked out only while it could still be used.
        """
        if (self.day.date - conversion.date).days > self.day.rules.substitute_days:
            return None
        sources = Security.objects.select_related("issuer").filter(pk=conversion.source_id, currency=security.currency)
        then = self if conversion.date == self.day.date else Pricing(conversion.date, only=sources)
        for source in then._own_facts(sources).values():
            if (value := fair_value(source, then.day).value) is not None:
                return Dated(conversion.date, conversion.ratio.inverse.times(value))
        return None
