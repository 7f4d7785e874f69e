"""The command that values all securities and stores the results."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from core.management import base
from valuation.management.advice import advise_on_ended_indices
from valuation.selectors.fair_value.schedule import ValuationBacklog, backlog, check_ready
from valuation.services.fair_value import daily_run
from valuation.services.fair_value.valuations import value_day


class Command(base.Command):
    help = "Values all securities and stores the results with their evidence. Running it again changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--date", type=base.iso_date, metavar="D", help="by default, every day that is due")

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        if chosen := options["date"]:
            check_ready(chosen)
        behind = ValuationBacklog(due=(chosen,)) if chosen else backlog(timezone.localdate())
        stops = []
        with self.progress(_("Calculating")) as bar:
            for day in bar.over(behind.due):
                valuations = list(value_day(day).values())
                self.stdout.write(daily_run.summary(day, valuations))
                stops += [each.result.stop for each in valuations if each.value is None]
        advise_on_ended_indices(self, stops)
        if behind.waits_for() or not behind.due:
            self.stdout.write(behind.waits_for() or _("Every day that is due has been valued."))
