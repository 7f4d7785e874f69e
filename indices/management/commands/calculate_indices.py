from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from indices.services import values


class Command(base.Command):
    help = "Calculates and publishes the index values that are due, as the scheduled task does."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--through", type=base.iso_date, metavar="D", help="yesterday by default")

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        with self.progress(_("Calculating")):
            batch = values.run_daily(options["through"])
        self.stdout.write(_("Values published: %(count)s.") % {"count": formatting.number(len(batch.values))})
        for hold in batch.holds:
            self.stdout.write(base.printable(f"{hold}: {hold.explanation}"))
