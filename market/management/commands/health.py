from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from market.presentation.health import check_health
from market.selectors.health.report import ADVICE


class Command(base.Command):
    help = "Shows what is missing or suspect in the market data of a period. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--from", dest="first", type=base.iso_date, required=True)
        parser.add_argument("--to", dest="last", type=base.iso_date, required=True)
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        with self.progress(_("Verifying")):
            report = check_health(options["first"], options["last"])
        if options["json"]:
            self.print_json(report.as_data())
            return
        for kind, findings in report.by_kind().items():
            self.stdout.write(f"{kind.label}. {ADVICE[kind]}")
            for finding in findings:
                self.stdout.write(base.printable(f"  {finding.subject}: {finding.text}"))
        if not report.findings:
            self.stdout.write(_("Nothing is missing or suspect in this period."))
