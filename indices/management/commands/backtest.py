from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from core.validation.errors import Refused
from indices.engine.closes import Run
from indices.models.messages import note_text
from indices.presentation.checks import doubt_texts
from indices.presentation.statistics import statistics_data, statistics_table
from indices.selectors import backtests, comparisons
from indices.selectors.backtest_entries import draft_by_name
from indices.selectors.definitions import index_by_code
from market.management.calendar import warn_of_unknown_years


class Command(base.Command):
    help = "Runs indices and drafts from 1000, choosing every base by the rules. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--from", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--to", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--index", action="append", default=[], metavar="CODE", help="by default, all of them")
        parser.add_argument("--draft", action="append", default=[], metavar="CODE:NUMBER", help="an undecided version")
        parser.add_argument("--benchmark", metavar="INDEX", help="the index for the tracking error")
        parser.add_argument("--against", default="", metavar="CODE", help="an indicator, in place of that")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        with self.progress(_("Calculating")) as bar:
            found = comparisons.compare(
                options["from"],
                options["to"],
                indices=[index_by_code(code) for code in options["index"]],
                drafts=[draft_by_name(name) for name in options["draft"]],
                benchmark=index_by_code(options["benchmark"]) if options["benchmark"] else None,
                against=options["against"],
                progress=bar,
            )
        warn_of_unknown_years(self, options["from"], options["to"])
        for text in doubt_texts(backtests.failed_checks(found.runs)):
            self.stderr.write(base.printable(text))
        if options["json"]:
            self.print_json({name: as_data(run) | _measures(found, name) for name, run in found.runs.items()})
        else:
            self._print_tables(found)
        stops = [f"{name}: {note_text(note)}" for name, note in found.stops]
        if len(stops) == len(found.runs):
            raise Refused("\n".join(stops))
        for text in () if options["json"] else stops:
            self.stdout.write(base.printable(text))

    def _print_tables(self, found: comparisons.Comparison) -> None:
        shown = found.from_one_level()
        rows = ([formatting.day(day), *(formatting.fixed(own.on(day)) for own in shown.values())] for day in found.days)
        self.print_table([_("Date"), *shown], rows, figures=range(1, len(shown) + 1))
        self.stdout.write("")
        self.print_table(*statistics_table(found.statistics))
        for remark in found.remarks.values():
            self.stdout.write(base.printable(note_text(remark)))


def _measures(found: comparisons.Comparison, name: str) -> dict[str, Any]:
    own = found.statistics[name]
    data: dict[str, Any] = {"statistics": statistics_data(own)}
    if own.benchmark:
        data["benchmark_statistics"] = statistics_data(found.statistics[own.benchmark])
    return data | ({"remark": note_text(found.remarks[name])} if name in found.remarks else {})


def as_data(run: Run) -> dict[str, Any]:
    data: dict[str, Any] = {"values": {str(day): f"{close.value:f}" for day, close in run.closes.items()}}
    if run.bases.values:
        data["bases"] = {
            str(each.first_day): {member.code: f"{member.factor:f}" for member in each.members}
            for each in run.bases.values
        }
    if run.adjustments:
        data["divisors"] = {str(day): f"{run.closes[day].divisor:f}" for day in run.adjustments}
    return data | ({"reason": note_text(run.stopped)} if run.stopped else {})
