from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.importers import Outcome, Report, Source, load
from core.management import base
from core.presentation.formatting import number


class Command(base.Command):
    help = "Loads files and folders of tables, in any order, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="check and report, but save nothing")
        parser.add_argument(
            "--security", metavar="CODE", help="for a register or the exchange's ratings, whose rows do not name it"
        )
        parser.add_argument("--date", metavar="D", help="for a register whose rows do not give it")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in ("security", "date") if options[name]}
        report = load(Source.of_paths(options["paths"]), None, dry_run=options["dry_run"], given=given)
        if options["json"]:
            self.print_json(report.as_data())
        elif not report.faults:
            self.print_report(report)
        report.raise_faults()

    def print_report(self, report: Report) -> None:
        self.print_table(
            [_("File"), _("Table"), _("Added"), _("Changed"), _("Unchanged")],
            ([tally.file, tally.title, *(number(tally.counts[kind]) for kind in Outcome)] for tally in report.tallies),
            figures=(2, 3, 4),
        )
        for heading, remarks in ((_("Notices:"), report.notices), (_("Warnings:"), report.warnings)):
            if remarks:
                self.stdout.write(base.printable("\n".join(["", heading, *map(str, remarks)])))
        if not report.saved:
            self.stdout.write("\n" + _("This was a dry run: nothing was saved."))
