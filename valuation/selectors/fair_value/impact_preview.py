"""What an input, an appraisal or rules that are not approved yet would do to fair values. It saves nothing."""

from collections.abc import Collection
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.db.models import Max, Q
from django.utils import timezone

from core.engine.dates import Dated
from market.models import Quote, Security
from valuation.engine.fair_value.facts import Facts, Forecast
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue
from valuation.engine.impairment import Cause, ImpairmentPeriod
from valuation.models import Appraisal, ExpertInput, Input, PolicyVersion
from valuation.selectors.fair_value.judgements import usable_appraisals
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.rules import preview_day, version_on


@dataclass(frozen=True)
class PriceImpact:
    """A security's fair value without a proposal, and with it."""

    security: Security
    before: FairValue
    after: FairValue

    @property
    def is_nil(self) -> bool:
        return (self.before.type, self.before.value) == (self.after.type, self.after.value)

    @property
    def change(self) -> Decimal | None:
        """Return the change as a fraction of the value before."""
        return self.after.value / self.before.value - 1 if self.before.value and self.after.value is not None else None


@dataclass(frozen=True)
class JudgementPreview:
    """What a judgement would do to fair values on a date."""

    date: date
    effects: list[PriceImpact]


@dataclass(frozen=True)
class RulesPreview:
    """What a version of the rules would do to fair values.

    `effects` are of the securities that change: those that lose their value first, then the largest moves. With no
    quotes loaded there is no `date`. `unvalued` counts all that would have no value.
    """

    date: date | None
    effects: list[PriceImpact]
    unchanged: int = 0
    unvalued: int = 0

    @property
    def gained(self) -> int:
        return sum(each.before.value is None for each in self.effects)

    @property
    def lost(self) -> int:
        return sum(each.after.value is None for each in self.effects)

    @property
    def changed(self) -> int:
        return len(self.effects) - self.gained - self.lost


def preview_of_rules(version: PolicyVersion) -> RulesPreview:
    """Value every security on the latest day with quotes, under the rules in force and under this version."""
    day = preview_day(version)
    if day is None:
        return RulesPreview(None, [])
    securities = list(Security.objects.select_related("issuer").order_by("code"))
    before, after = Pricing(day).value(securities), Pricing(day, version=version).value(securities)
    effects = [PriceImpact(old.security, old.result, new.result) for old, new in zip(before, after, strict=True)]
    changes = [each for each in effects if not each.is_nil]
    changes.sort(key=lambda each: (each.after.value is not None, -abs(each.change or Decimal(0))))
    return RulesPreview(day, changes, len(effects) - len(changes), sum(each.after.value is None for each in effects))


def preview_of_judgement(record: ExpertInput | Appraisal) -> JudgementPreview:
    """Value the securities that a judgement bears on, without it and with it.

    The date is its first day or, if that has no prices yet, the last day that has.
    """
    corrected = type(record).objects.filter(proposal=record.proposal.corrects_id).first()
    end = _new_end(record, corrected)
    quoted = Quote.objects.of_main_boards().filter(date__lte=timezone.localdate()).aggregate(last=Max("date"))
    day = min(end or record.date, quoted["last"] or date.max)
    securities = list(Security.objects.filter(_touched_by(record)).select_related("issuer").order_by("code"))
    before = Pricing(day, only=securities).value(securities)
    after = _PreviewPricing(day, securities, record, corrected, ended=end is not None).value(securities)
    return JudgementPreview(
        day, [PriceImpact(old.security, old.result, new.result) for old, new in zip(before, after, strict=True)]
    )


def _new_end(record: ExpertInput | Appraisal, corrected: ExpertInput | Appraisal | None) -> date | None:
    """Return the new end of an input, if the record does nothing but end it."""
    if isinstance(record, ExpertInput) and isinstance(corrected, ExpertInput):
        only_ends = record.stated() == corrected.stated() | {"until": record.until, "reason": record.reason}
        if only_ends and (record.until or date.max) < (corrected.until or date.max):
            return record.until
    return None


def _touched_by(record: ExpertInput | Appraisal) -> Q:
    if not record.bears_on_securities:
        return Q(pk=None)
    if isinstance(record, Appraisal) or record.security_id:
        return Q(pk=record.security_id)
    if record.entity_id:
        return Q(issuer=record.entity_id)
    is_inflation = record.indicator == version_on(record.date).inflation_index
    return Q(coupon_index=record.indicator) | (Q(index_linked=True) if is_inflation else Q())


class _PreviewPricing(Pricing):
    """A day's pricing with the record in force, or with the input that it ends taken away."""

    def __init__(
        self,
        day: date,
        securities: Collection[Security],
        record: ExpertInput | Appraisal,
        corrected: ExpertInput | Appraisal | None,
        *,
        ended: bool,
    ) -> None:
        source = record.source if isinstance(record, ExpertInput) else None
        super().__init__(day, only=[*securities, source] if source else securities)
        self.record = copy(record)
        self.record.date = min(record.date, day)
        if isinstance(corrected, ExpertInput):
            self._take_away(corrected)
        if isinstance(self.record, ExpertInput) and not ended:
            self._put(self.record)

    def facts(self, securities: Collection[Security]) -> dict[int, Facts]:
        facts = super().facts(securities)
        if isinstance(self.record, ExpertInput):
            return facts
        return {pk: replace(each, appraisal=self._appraisal(self.record)) for pk, each in facts.items()}

    def _appraisal(self, record: Appraisal) -> Dated[Decimal] | None:
        others = usable_appraisals(self.day.date).filter(security=record.security_id)
        latest = record if record.is_usable else others.exclude(proposal=record.proposal.corrects).first()
        return Dated(latest.date, latest.value) if latest else None

    def _take_away(self, record: ExpertInput) -> None:
        if record.input == Input.IMPAIRMENT:
            spells = self.spells[record.entity_id]
            spells[:] = [each for each in spells if (each.cause, each.date) != (Cause.JUDGEMENT, record.date)]
        elif record.input == Input.FORECAST:
            self._forecast(record, None)
        elif self._inputs[record.security_id].get(record.input) == record:
            del self._inputs[record.security_id][record.input]

    def _put(self, record: ExpertInput) -> None:
        if record.input == Input.IMPAIRMENT:
            self.spells[record.entity_id].append(ImpairmentPeriod(Cause.JUDGEMENT, record.date))
        elif record.input == Input.FORECAST:
            self._forecast(record, record.value)
        else:
            self._inputs[record.security_id][record.input] = record

    def _forecast(self, record: ExpertInput, value: Decimal | None) -> None:
        market, key = self.day.market, (record.indicator, record.year)
        others = tuple(each for each in market.forecasts if (each.index, each.year) != key)
        own = () if value is None else (Forecast(*key, value),)
        self.day = Day(replace(market, forecasts=others + own), self.day.rules)
