from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core import commands
from market.health import check_health
from market.health.findings import REMEDIES


class Command(commands.Command):
    help = "Shows what is missing or suspect in the market data of a period. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--from", dest="first", type=commands.iso_date, required=True)
        parser.add_argument("--to", dest="last", type=commands.iso_date, required=True)
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        commands.require_installation()
        report = check_health(options["first"], options["last"])
        if options["json"]:
            self.print_json(report.as_data())
            return
        for kind, findings in report.by_kind().items():
            self.stdout.write(f"{kind.label}. {REMEDIES[kind]}")
            for finding in findings:
                self.stdout.write(commands.printable(f"  {finding.subject}: {finding.text}"))
        if not report.findings:
            self.stdout.write(_("Nothing is missing or suspect in this period."))
