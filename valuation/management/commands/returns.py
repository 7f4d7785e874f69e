"""The command that works out returns without saving anything."""

from decimal import Decimal
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from market.management.calendar import warn_of_unknown_years
from valuation.management.portfolios import named_portfolios
from valuation.presentation.control.returns import report as shown
from valuation.selectors.control.returns.reports import Report, ReturnsPeriod
from valuation.selectors.control.subjects import Scope


class Command(base.Command):
    help = "Works out portfolios' returns from the end of one NAV date to the end of a later one. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="PORTFOLIO", help="by default, all portfolios")
        parser.add_argument("--from", dest="first", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--to", dest="last", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--benchmark", default="", metavar="CODE", help="by default, each portfolio's own")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        period = ReturnsPeriod(options["first"], options["last"], None, options["benchmark"])
        portfolios = named_portfolios(options["codes"], period.last)
        named = [period.subjects[f"{Scope.PORTFOLIO}:{each.code}"] for each in portfolios]
        warn_of_unknown_years(self, period.first, period.last)
        has_totals = not (options["codes"] or options["json"])
        totals = [each for each in period.subjects.values() if each.scope != Scope.PORTFOLIO and has_totals]
        with self.progress(_("Calculating")):
            reports = period.reports([*named, *totals])
        if options["json"]:
            self.print_json({report.subject.code: _as_data(report) for report in reports})
            return
        headers = [_("Portfolio"), *(each.label for each in shown.MAIN_FIGURES), _("Benchmark"), ""]
        self.print_table(headers, map(_row, reports), figures=range(1, len(shown.MAIN_FIGURES) + 1))
        for report in reports:
            for remark in shown.remarks_on(report):
                self.stdout.write(base.printable(f"{_name(report)}: {remark}"))


def _name(report: Report) -> str:
    return report.subject.code if report.subject.scope == Scope.PORTFOLIO else report.subject.name


def _row(report: Report) -> list[str]:
    figures = (formatting.fixed(each.of(report)) for each in shown.MAIN_FIGURES)
    return [_name(report), *figures, shown.benchmark_name(report), _("Provisional") if report.is_provisional else ""]


def _as_data(report: Report) -> dict[str, Any]:
    return {
        name: f"{value:f}" if isinstance(value, Decimal) else value for name, value in shown.summary_of(report).items()
    }
