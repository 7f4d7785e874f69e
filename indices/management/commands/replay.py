from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from core.validation.errors import Refused
from indices.models.messages import note_text
from indices.presentation.checks import doubt_texts
from indices.selectors import backtests
from indices.selectors.definitions import index_by_code
from market.management.calendar import warn_of_unknown_years


class Command(base.Command):
    help = "Recalculates an index's history from its opening state and approved bases. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("index", metavar="INDEX")
        parser.add_argument("--to", type=base.iso_date, metavar="D", help="by default, the last day with quotes")
        parser.add_argument("--against", metavar="CODE", help="the indicator that holds the reference series")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        index = index_by_code(options["index"])
        with self.progress(_("Calculating")):
            replay = backtests.replay(index, options["to"])
        warn_of_unknown_years(self, index.opening_date, replay.run.last.date)
        against = options["against"] and backtests.is_comparable(replay.run, options["against"])
        compared = backtests.compare(replay.run, options["against"]) if against else []
        for text in doubt_texts(backtests.failed_checks({**replay.parts, index.code: replay.run})):
            self.stderr.write(base.printable(text))
        if options["json"]:
            self.print_json({index.code: as_data(replay, compared)})
        elif compared:
            rows = (
                [formatting.day(day.date), *map(formatting.fixed, (day.value, day.published, day.difference))]
                for day in compared
            )
            self.print_table([_("Date"), _("Value"), _("Reference value"), _("Difference")], rows, figures=(1, 2, 3))
            self.stdout.write(note_text(backtests.verdict(compared)))
        else:
            closes = replay.run.closes.values()
            rows = ([formatting.day(c.date), formatting.fixed(c.value), formatting.fixed(c.divisor)] for c in closes)
            self.print_table([_("Date"), _("Value"), _("Divisor")], rows, figures=(1, 2))
            if replay.next_divisor:
                self.stdout.write(_("Next divisor: %(divisor)s") % {"divisor": formatting.fixed(replay.next_divisor)})
        if replay.run.stopped:
            raise Refused(f"{index.code}: {note_text(replay.run.stopped)}")


def as_data(replay: backtests.Replay, compared: list[backtests.ComparedValue]) -> dict[str, Any]:
    data: dict[str, Any] = {
        "values": {str(day): f"{close.value:f}" for day, close in replay.run.closes.items()},
        "next_divisor": replay.next_divisor and f"{replay.next_divisor:f}",
    }
    if replay.run.stopped:
        data["reason"] = note_text(replay.run.stopped)
    if compared:
        data["published"] = {str(day.date): f"{day.published:f}" for day in compared if day.published is not None}
        data["differences"] = {str(day.date): f"{day.difference:f}" for day in compared if day.difference is not None}
    return data
