"""The command that calculates NAV without saving it."""

from decimal import Decimal
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.engine.decimals import total
from core.management import base
from core.presentation import formatting
from market.management.calendar import warn_of_unknown_years
from valuation.engine.nav.statement import Statement
from valuation.management.advice import advise_on_ended_indices
from valuation.management.portfolios import named_portfolios
from valuation.models import Pool, Portfolio, labels
from valuation.presentation.messages import note_text
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.nav.calculation import strike_all

TOTALS = ("assets", "liabilities", "nav")


class Command(base.Command):
    help = "Strikes the net asset value of portfolios on a date. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="PORTFOLIO", help="by default, all portfolios")
        parser.add_argument("--date", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--lines", action="store_true", help="also print each line of each statement")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        portfolios = named_portfolios(options["codes"], options["date"])
        warn_of_unknown_years(self, options["date"], options["date"])
        with self.progress(_("Calculating")):
            struck = strike_all(portfolios, Pricing(options["date"]))
        statements = {portfolio: struck[portfolio.pk].result for portfolio in portfolios}
        advise_on_ended_indices(self, (note for each in statements.values() for note in each.missing))
        if options["json"]:
            self.print_json({portfolio.code: as_data(each) for portfolio, each in statements.items()})
            return
        for portfolio, statement in statements.items() if options["lines"] else ():
            self._print_lines(portfolio, statement)
        rows = [[portfolio.code, *_figures([each])] for portfolio, each in statements.items()]
        for pool in Pool if not options["codes"] else ():
            if of_pool := [statements[each] for each in portfolios if each.terms_on(options["date"]).kind == pool]:
                rows.append([str(pool.label), *_figures(of_pool)])
        self.print_table([_("Portfolio"), _("Assets"), _("Liabilities"), _("NAV")], rows, figures=[1, 2, 3])
        for portfolio, statement in statements.items():
            for note in (*statement.missing, *statement.problems):
                self.stdout.write(base.printable(f"{portfolio.code}: {note_text(note)}"))

    def _print_lines(self, portfolio: Portfolio, statement: Statement) -> None:
        rows = (
            [
                labels.ITEMS[line.item],
                line.operation or line.security or line.estate or line.party,
                formatting.number(line.quantity),
                line.type or "",
                line.currency,
                formatting.number(line.amount, 2),
                formatting.number(line.value, 2),
            ]
            for line in statement.lines
        )
        headers = [portfolio.code, "", _("Quantity"), _("Type"), _("Currency"), _("Amount"), _("Value, RUB")]
        self.print_table(headers, rows, figures=[2, 5, 6])
        self.stdout.write("")


def as_data(statement: Statement) -> dict[str, Any]:
    totals = {name: getattr(statement, name) for name in TOTALS}
    return {name: None if value is None else f"{value:f}" for name, value in totals.items()} | {
        "missing": list(map(note_text, statement.missing)),
        "problems": list(map(note_text, statement.problems)),
    }


def _figures(statements: list[Statement]) -> list[str]:
    columns: list[list[Decimal]] = [[getattr(each, name) for each in statements] for name in TOTALS]
    return [formatting.number(None if None in column else total(column), 2) for column in columns]
