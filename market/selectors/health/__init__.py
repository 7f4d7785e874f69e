"""What is missing or suspect in the market's data for a period. Nothing here writes."""

from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from core.validation.errors import Refused
from market.models import Security
from market.selectors.health import future, gaps, jumps, schedules
from market.selectors.health.report import DataProblem, ProblemType, Report
from market.selectors.inputs import bonds_of, trading_calendar

__all__ = ["DataProblem", "ProblemType", "Report", "check_health"]

MOST_YEARS = 5


def check_health(first: date, last: date) -> Report:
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
        findings += gaps.in_curve(days, securities.values())
        findings += gaps.in_rates(days, securities.values(), calendar)
        findings += gaps.in_indicators(days)
    for security in securities.values():
        findings += schedules.of_security(security, bonds.get(security.pk), last)
    findings += jumps.in_prices(first, last, securities)
    findings += gaps.in_bids(days) if days else ()
    findings += future.in_series(timezone.localdate())
    return Report(first, last, len(days), findings)
