"""The validity of each approved input or appraisal on a day: in force, lapsed, replaced and so on."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from core.engine.dates import add_months
from market.selectors.inputs import trading_calendar
from valuation.engine.impairment import impairment_on
from valuation.engine.rules import Rules
from valuation.models import Appraisal, ExpertInput, Input
from valuation.models.fair_value.judgements import Judgement
from valuation.selectors.fair_value.impairment import impairment_periods
from valuation.selectors.ledgers.arrears import arrears_on
from valuation.selectors.ledgers.books import ledgers_for_arrears
from valuation.selectors.rules import version_on

DAY = timedelta(days=1)


class ValidityState(TextChoices):
    IN_FORCE = "in_force", pgettext_lazy("judgement", "In force")
    COMING = "coming", pgettext_lazy("judgement", "Not yet in force")
    LAPSED = "lapsed", pgettext_lazy("judgement", "Lapsed")
    ENDED = "ended", pgettext_lazy("judgement", "Ended")
    REPLACED = "replaced", pgettext_lazy("judgement", "Replaced")
    VOID = "void", pgettext_lazy("judgement", "Void since the impairment")
    UNUSABLE = "unusable", pgettext_lazy("judgement", "Does not meet the conditions")


@dataclass(frozen=True)
class Validity:
    """Whether a judgement is in force on a day, and until when.

    `ending` is what it becomes after `last_day`, as far as is known.
    """

    force: ValidityState
    last_day: date | None = None
    ending: ValidityState | None = None


def validities(model: type[Judgement], day: date) -> dict[int, Validity]:
    """Return by id the validity of each judgement that is approved and not superseded."""
    rules = version_on(day).rules()
    return _of_appraisals(day, rules) if model is Appraisal else _of_inputs(day, rules)


def lapsing(found: dict[int, Validity], first: date, last: date) -> dict[int, date]:
    """Return by id the last days, within a period, of the judgements that lapse before anything else ends them."""
    return {
        pk: each.last_day
        for pk, each in found.items()
        if each.ending == ValidityState.LAPSED and each.last_day and first <= each.last_day <= last
    }


def conversion_last_days(found: dict[int, Validity], day: date, first: date, last: date) -> dict[int, date]:
    """Return by id the last days, within a period, of the prices kept from conversions, by a day's rules.

    The input itself does not lapse, since it goes on lending the price of a source that trades.
    """
    kept = timedelta(days=version_on(day).substitute_days)
    ending = ExpertInput.objects.filter(input=Input.CONVERSION, date__range=(first - kept, last - kept))
    return {
        pk: start + kept
        for pk, start in ending.standing().values_list("pk", "date")
        if pk in found and (found[pk].last_day or date.max) > start + kept
    }


def last_day_within(start: date, months: int) -> date:
    """Return the last day on which something is at most `months` old.

    The engine counts months back from the valuation date, so a month's last day lasts to the end of a longer one.
    """
    last = add_months(start, months)
    while add_months(last + DAY, -months) <= start:
        last += DAY
    return last


def _of_inputs(day: date, rules: Rules) -> dict[int, Validity]:
    found = {}
    next_start: dict[tuple[object, ...], date] = {}
    for each in ExpertInput.objects.standing().order_by("-date").defer("reason"):
        line = (each.input, each.security_id, each.entity_id, each.indicator, each.year)
        ends = {
            ValidityState.REPLACED: next_start.get(line),
            ValidityState.ENDED: each.until,
            ValidityState.LAPSED: _lapse_of(each, rules),
        }
        found[each.pk] = _validity(each.date, ends, day)
        if each.input != Input.IMPAIRMENT:  # periods of impairment run side by side
            next_start[line] = each.date
    return found


def _lapse_of(record: ExpertInput, rules: Rules) -> date | None:
    if record.input == Input.SPREAD:
        return last_day_within(record.date, rules.expert_spread_months) + DAY
    if record.input == Input.PLACEMENT:
        return record.date + (rules.substitute_days + 1) * DAY
    return None


def _of_appraisals(day: date, rules: Rules) -> dict[int, Validity]:
    standing = list(Appraisal.objects.standing().select_related("security").order_by("-date"))
    ledgers = ledgers_for_arrears(day, rules, {each.security.issuer_id for each in standing if each.security})
    found, spells = {}, impairment_periods(day, arrears_on(day, ledgers, rules, trading_calendar()))
    next_start: dict[tuple[int | None, int | None], date] = {}
    for each in standing:
        if not each.is_usable:
            found[each.pk] = Validity(ValidityState.UNUSABLE)
            continue
        impairment = impairment_on(day, spells[each.security.issuer_id]) if each.security else None
        ends = {
            ValidityState.REPLACED: next_start.get((each.security_id, each.estate_id)),
            ValidityState.VOID: impairment.since if impairment and each.date < impairment.since else None,
            ValidityState.LAPSED: last_day_within(each.date, rules.appraisal_months) + DAY,
        }
        found[each.pk] = _validity(each.date, ends, day)
        next_start[each.security_id, each.estate_id] = each.date
    return found


def _validity(start: date, ends: dict[ValidityState, date | None], day: date) -> Validity:
    """Return a judgement's validity on a day.

    `ends` has the first day without it, for each way that it may stop. The earliest one counts.
    """
    known = {ending: end for ending, end in ends.items() if end}
    force = ValidityState.COMING if day < start else ValidityState.IN_FORCE
    if not known:
        return Validity(force)
    ending = min(known, key=known.__getitem__)
    return Validity(ending if known[ending] <= day else force, known[ending] - DAY, ending)
