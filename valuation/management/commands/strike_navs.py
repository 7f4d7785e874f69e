"""The command that strikes NAV and stores the drafts."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from core.validation.errors import Refused
from valuation.models import Nav, Portfolio
from valuation.presentation.messages import note_text
from valuation.selectors.nav.schedule import NavBacklog, backlog, by_day, work_on
from valuation.services.nav import schedule


class Command(base.Command):
    help = "Strikes each portfolio's NAV and stores it as a draft. Running it again changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--date", type=base.iso_date, metavar="D", help="by default, every day that is due")

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        portfolios = Portfolio.objects.in_bulk()
        behind = self.backlog(options["date"], list(portfolios.values()))
        failures: list[str] = []
        with self.progress(_("Calculating")) as bar:
            for day, due in bar.over(by_day(behind.due).items()):
                outcome = schedule.strike_each(day, None, [portfolios[pk] for pk in due])
                for nav in outcome.struck:
                    self.stdout.write("\n  ".join(self.lines(nav)))
                failures += (f"{portfolios[pk].code} · {day}: {failure}" for pk, failure in outcome.failures.items())
        if behind.waits_for() or not behind.due:
            self.stdout.write(behind.waits_for() or _("Every NAV that is due has been struck."))
        if failures:
            raise Refused("\n".join(failures))

    def backlog(self, day: date | None, portfolios: list[Portfolio]) -> NavBacklog:
        if day:
            return NavBacklog(work_on(day, portfolios))
        return backlog(timezone.localdate(), portfolios)

    def lines(self, nav: Nav) -> Iterator[str]:
        figure = _("Incomplete") if nav.value is None else formatting.number(nav.value, 2)
        yield f"{nav.proposal} · {figure} · {nav.proposal.get_status_display()}"
        yield from map(note_text, nav.evidence.result.missing)
