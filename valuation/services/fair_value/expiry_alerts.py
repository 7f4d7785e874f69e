"""Warns before an expert spread, a kept price or an appraisal lapses, and after a spread has [4.3]."""

from datetime import date, timedelta

from approvals.models import Alert
from approvals.selectors.proposal_types import url_of
from approvals.services import raise_alert, resolve_alerts
from core.engine.notes import Note
from valuation.models import Appraisal, ExpertInput, Input
from valuation.models.fair_value.judgements import Judgement
from valuation.selectors.fair_value.validity import Validity, ValidityState, conversion_last_days, lapsing, validities

INPUT_NOTICE = timedelta(days=7)
APPRAISAL_NOTICE = timedelta(days=30)  # a new one has to be ordered
STILL_NEWS = timedelta(days=31)  # so that loading years of history raises nothing


def warn(day: date) -> None:
    """Raise each alert of expiry that is due, once. What has an approved successor, or was ended, needs none."""
    inputs = ExpertInput.objects.select_related("security", "proposal")
    spreads, placements = inputs.filter(input=Input.SPREAD), inputs.filter(input=Input.PLACEMENT)
    appraisals = Appraisal.objects.select_related("security", "estate", "proposal")
    of_inputs, of_appraisals = validities(ExpertInput, day), validities(Appraisal, day)
    for code, records, last_days in (
        ("spread_lapsing", spreads, lapsing(of_inputs, day, day + INPUT_NOTICE)),
        ("placement_lapsing", placements, lapsing(of_inputs, day, day + INPUT_NOTICE)),
        ("spread_lapsed", spreads, lapsing(of_inputs, day - STILL_NEWS, day - date.resolution)),
        ("appraisal_lapsing", appraisals.filter(estate=None), lapsing(of_appraisals, day, day + APPRAISAL_NOTICE)),
        ("estate_lapsing", appraisals.filter(security=None), lapsing(of_appraisals, day, day + APPRAISAL_NOTICE)),
    ):
        for record in records.filter(pk__in=last_days):
            if not _has_successor(record, day):
                _raise(code, record, last_days[record.pk], day)
    _warn_of_conversions(of_inputs, day)
    _close_answered(of_inputs, of_appraisals, day)


def _close_answered(of_inputs: dict[int, Validity], of_appraisals: dict[int, Validity], day: date) -> None:
    """Close the alerts about what has since been renewed, ended or corrected, and those that a later one takes over."""
    spreads = ("spread_lapsing", "spread_lapsed")
    validity = dict.fromkeys((*spreads, "placement_lapsing"), of_inputs)
    validity |= dict.fromkeys(("appraisal_lapsing", "estate_lapsing"), of_appraisals)
    alerts = list(Alert.objects.open().filter(topic__in=[*validity, "conversion_lapsing"]))
    inputs = ExpertInput.objects.in_bulk([int(each.key) for each in alerts if each.topic in spreads])
    lapsed = set(Alert.objects.filter(topic="spread_lapsed").values_list("key", flat=True))

    def is_answered(alert: Alert) -> bool:
        found = validity.get(alert.topic, of_inputs).get(int(alert.key))
        if found is None or alert.topic == "conversion_lapsing":
            return found is None or (found.last_day or date.max) <= alert.note.dates["date"]
        if found.ending != ValidityState.LAPSED or (alert.topic == "spread_lapsing" and alert.key in lapsed):
            return True
        return alert.topic in spreads and _has_successor(inputs[int(alert.key)], day)

    resolve_alerts(filter(is_answered, alerts))


def _warn_of_conversions(found: dict[int, Validity], day: date) -> None:
    last_days = conversion_last_days(found, day, day, day + INPUT_NOTICE)
    for record in ExpertInput.objects.filter(pk__in=last_days).select_related("security", "proposal"):
        _raise("conversion_lapsing", record, last_days[record.pk], day)


def _has_successor(record: Judgement, day: date) -> bool:
    """Say whether a spread that lapsed has been renewed since."""
    later = ExpertInput.objects.standing().filter(input=Input.SPREAD, date__gt=record.date, date__lte=day)
    return isinstance(record, ExpertInput) and later.filter(security=record.security_id).exists()


def _raise(code: str, record: Judgement, last_day: date, day: date) -> None:
    note = Note.of(code, security=record.subject_code(), date=last_day)
    raise_alert(note, key=f"{record.pk}", day=day, url=url_of(record.proposal))
