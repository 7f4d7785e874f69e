"""Builds the data health report, and words what a security's terms and schedule lack."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from core.engine.notes import CannotCalculate
from core.engine.registry import ListRegistry
from core.models import Installation
from core.presentation.formatting import format_note
from core.validation.errors import Refused
from market.engine.bonds import Bond, guard_arithmetic
from market.engine.enums import RATIO_EVENTS
from market.engine.schedule_checks import with_flaws
from market.models import CurveDay, Event, Security
from market.presentation.messages import NOTES
from market.presentation.warnings import rounded_ratios
from market.selectors.health import duplicates, future, gaps, jumps, relations
from market.selectors.health.report import DataProblem, HealthReport, ProblemType
from market.selectors.inputs import bonds_of, trading_calendar


def security_problems(security: Security, bond: Bond | None, day: date) -> Iterator[DataProblem]:
    """Yield what a security's terms or schedule lack on a day."""
    if security.is_incomplete:
        lacks = {"issuer": not security.issuer_id, "type": not security.type, "face": security.is_bond and not bond}
        names = [str(getattr(Security, name).field.verbose_name) for name, lacking in lacks.items() if lacking]
        text = _("Not given: %(fields)s.") % {"fields": ", ".join(names)}
        yield DataProblem(ProblemType.INCOMPLETE, security.code, text, security=security)
    for fault in _faults(bond, day) if bond else ():
        yield DataProblem(ProblemType.SCHEDULE, security.code, fault, security=security)


def _faults(bond: Bond, day: date) -> Iterator[str]:
    bond = with_flaws(bond)
    notes = [flaw.note for flaw in bond.flaws]
    try:
        with guard_arithmetic(bond.code):
            bond.accrued(day)
    except CannotCalculate as why:
        if bond.payments and why.note not in notes:
            notes.append(why.note)
    return (format_note(note, NOTES) for note in notes)


MOST_YEARS = 5
# The checks that the apps above add to the report.
HEALTH_CHECKS: ListRegistry[Callable[[], Iterable[DataProblem]]] = ListRegistry("check of data health")


def check_health(first: date, last: date) -> HealthReport:
    """Return what is missing or suspect in the market data of a period."""
    if last < first:
        raise Refused(_("It cannot end before it starts."))
    if (last - first).days > 366 * MOST_YEARS:
        raise Refused(_("Check at most %(years)s years at a time.") % {"years": MOST_YEARS})
    calendar, securities = trading_calendar(), Security.objects.in_bulk()
    bonds = bonds_of(securities.values())
    # Today's figures are not published yet.
    days = calendar.trading_days(first, min(last, timezone.localdate() - date.resolution))
    findings = list(gaps.unknown_years(calendar, first, last))
    if days:
        findings += gaps.in_quotes(days, securities, bonds)
        findings += gaps.in_curve(days, securities.values()) if Installation.objects.current().offers(CurveDay) else ()
        findings += gaps.in_rates(days, securities.values(), calendar)
        findings += gaps.in_indicators(days)
    for security in securities.values():
        findings += security_problems(security, bonds.get(security.pk), last)
    findings += jumps.in_prices(first, last, securities)
    findings += _rounded_ratios()
    findings += gaps.in_bids(days) if days else ()
    findings += future.in_series(timezone.localdate())
    findings += relations.impossible()
    findings += duplicates.of_securities(securities.values())
    findings += [problem for check in HEALTH_CHECKS for problem in check()]
    return HealthReport(first, last, len(days), findings)


def _rounded_ratios() -> Iterator[DataProblem]:
    """Yield the ratios that look rounded, of any date: each bears on every later day."""
    events = Event.objects.filter(type__in=RATIO_EVENTS).select_related("security").order_by("date", "pk")
    for warning in rounded_ratios(list(events)):
        event = warning.record
        yield DataProblem(ProblemType.RATIO, event.security.code, warning.message, [event.date], event.security)
