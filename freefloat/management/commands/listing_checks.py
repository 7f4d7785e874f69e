from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from freefloat.engine.listing import Entry
from freefloat.selectors.listing import Report, Row, listing_checks
from freefloat.services.methodologies import methodology_by_code
from freefloat.templatetags import listing as shown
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

    def _print(self, report: Report) -> None:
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


def _cells(row: Row) -> list[Any]:
    check, stay = row.check, row.check.stay
    staying = (
        f"{shown.stay_verdict(stay).text}: {shown.in_percent(stay.coefficient)}. {shown.time_below(stay)}"
        if stay
        else ""
    )
    entries = map(_entry, check.enter)
    return [row.security.code, LEVELS[check.level], shown.billions(check.capitalisation), *entries, staying]


def _entry(entry: Entry) -> str:
    return f"{shown.entry_verdict(entry).text}: {shown.in_percent(entry.coefficient)}; {shown.in_billions(entry.worth)}"
