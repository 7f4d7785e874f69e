"""The warning that commands give when the calendar does not know a year."""

from datetime import date

from django.core.management.base import BaseCommand

from market.selectors.health.gaps import unknown_years
from market.selectors.inputs import load_calendar


def warn_of_unknown_years(command: BaseCommand, first: date, last: date) -> None:
    """Warn of each year that the calendar does not know, on standard error, which leaves JSON output clean."""
    for finding in unknown_years(load_calendar(), first, last):
        command.stderr.write(f"{finding.subject}: {finding.text} {finding.remedy}")
