from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from freefloat.engine.listing import EntryCheck
from freefloat.presentation.listing import (
    ListingReport,
    ListingRow,
    billions,
    entry_verdict,
    in_billions,
    in_percent,
    listing_checks,
    stay_verdict,
    time_below,
)
from freefloat.selectors.methodologies import methodology_by_code
from market.models.labels import LEVELS


class Command(base.Command):
    help = "Shows listed and applying securities against the free-float thresholds. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--date", type=base.iso_date, required=True)
        parser.add_argument("--methodology", required=True, help="its code, such as petersburg")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        report = listing_checks(methodology_by_code(options["methodology"]), options["date"])
        if options["json"]:
            self.print_json(report.as_data())
        else:
            self._print(report)

    def _print(self, report: ListingReport) -> None:
        headers = (
            *(_("Security"), _("Listing level"), _("Capitalisation, billion roubles")),
            *(_("To enter level 1"), _("To enter level 2"), _("To stay")),
        )
        self.print_table(headers, map(_cells, report.rows), figures=(2,))
        for row in report.rows:
            for sentence in row.missing():
                self.stdout.write(base.printable(f"{row.security.code}: {sentence}"))
        if report.uses_examples:
            self.stdout.write(_("These thresholds are examples. Check them against your listing rules."))


def _cells(row: ListingRow) -> list[Any]:
    check, stay = row.check, row.check.stay
    staying = f"{stay_verdict(stay).text}: {in_percent(stay.coefficient)}. {time_below(stay)}" if stay else ""
    entries = map(_entry, check.enter)
    return [row.security.code, LEVELS[check.level], billions(check.capitalisation), *entries, staying]


def _entry(entry: EntryCheck) -> str:
    return f"{entry_verdict(entry).text}: {in_percent(entry.coefficient)}; {in_billions(entry.worth)}"
