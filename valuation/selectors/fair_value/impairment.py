"""Gathers the periods for which issuers are impaired."""

from collections import defaultdict
from datetime import date

from market.engine.enums import EventType
from market.models import Event
from valuation.engine.impairment import Cause, ImpairmentPeriod
from valuation.models import ExpertInput, Input
from valuation.selectors.ledgers.arrears import Arrears

_CAUSES = {
    EventType.BANKRUPT: Cause.BANKRUPT,
    EventType.BANKRUPTCY_PROCEEDINGS: Cause.BANKRUPTCY_PROCEEDINGS,
    EventType.DEFAULT: Cause.DEFAULT,
}


def impairment_periods(day: date, arrears: Arrears) -> defaultdict[int | None, list[ImpairmentPeriod]]:
    """Return each issuer's periods of impairment.

    An end after the day is left out, since nothing later is ever used.
    """
    events = Event.objects.filter(type__in=_CAUSES, date__lte=day).values_list("entity", "type", "date", "until")
    judged = ExpertInput.objects.standing().filter(input=Input.IMPAIRMENT, date__lte=day)
    rows: list[tuple[int | None, Cause, date, date | None]] = []
    rows += [(entity, _CAUSES[EventType(kind)], first, until) for entity, kind, first, until in events]
    rows += [(each.entity_id, Cause.JUDGEMENT, each.date, each.until) for each in judged]
    spells: defaultdict[int | None, list[ImpairmentPeriod]] = defaultdict(list)
    for entity, cause, first, until in sorted(rows, key=lambda row: (row[2], row[1])):
        spells[entity].append(ImpairmentPeriod(cause, first, until if until and until <= day else None))
    for entity, overdue in arrears.spells.items():
        spells[entity] += overdue
    return spells
