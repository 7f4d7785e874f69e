"""Raises the alerts of the quarterly check of the rating groups."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse

from approvals import services as workflow
from approvals.models import Alert
from core.engine.notes import CannotCalculate, Note
from market.models import Indicator
from valuation.engine.fair_value.group_check import GroupCheckRules, sovereign_rating_reached, yields_apart
from valuation.engine.fair_value.spreads import indicator_codes
from valuation.models import PolicyVersion
from valuation.selectors.fair_value.rating_groups import sovereign_ratings, yields_through

_TOPICS = ("group_yields_apart", "group_check_stopped", "group_sovereign_rated")


def check_last_quarter(today: date) -> list[Alert]:
    """Run the check for the last full quarter.

    It is safe to repeat: each alert is raised once a quarter, and is closed if later data clear it.
    """
    end = today.replace(month=today.month - (today.month - 1) % 3, day=1) - timedelta(days=1)
    version = PolicyVersion.objects.in_force(end).first()
    # An installation that values no bonds has no such yields, and nothing to revise.
    if version is None or not Indicator.objects.filter(code=_first_yield(version), date__lte=end).exists():
        return []
    url = reverse("admin:valuation_policy_spreads", query={"date": end.isoformat()})
    raised = [
        workflow.raise_alert(note, key=end.isoformat(), day=today, url=url)
        for note in _findings(end, version.check_rules())
    ]
    earlier = Alert.objects.open().filter(topic__in=_TOPICS, key=end.isoformat())
    workflow.resolve_alerts(each for each in earlier if each not in raised)
    return raised


def _first_yield(version: PolicyVersion) -> str:
    rules = version.spread_rules()
    return version.government_index or indicator_codes(rules.groups, rules)[0]


def _findings(day: date, rules: GroupCheckRules) -> Iterator[Note]:
    market = yields_through(day, rules.days, [rules.government_index, rules.better_index, rules.worse_index])
    try:
        if note := yields_apart(market, rules):
            yield note
    except CannotCalculate as stop:
        yield Note.of("group_check_stopped", quarter=day, **stop.note.names, **stop.note.dates)
    if opinion := sovereign_rating_reached(sovereign_ratings(day), rules):
        yield Note.of("group_sovereign_rated", date=day, rating=opinion.rating, grade=rules.sovereign_grade)
