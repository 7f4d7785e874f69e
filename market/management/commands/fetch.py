from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from core.management import base
from core.management.progress import ProgressBar
from core.validation.errors import Refused
from market.importers.fetch.endpoints import SERVICES
from market.importers.fetch.fetcher import fetch


class Command(base.Command):
    help = "Fetches and loads the Moscow Exchange's or the Bank of Russia's data. Run again, it resumes."
    _bar = ProgressBar()

    def add_arguments(self, parser: CommandParser) -> None:
        offers = [f"for {service}, any of: {', '.join(feeds)}" for service, feeds in SERVICES.items()]
        parser.add_argument("service", choices=SERVICES)
        parser.add_argument("--from", dest="first", type=base.iso_date, metavar="D", help="by default, --to")
        parser.add_argument("--to", dest="last", type=base.iso_date, metavar="D", help="by default, today")
        parser.add_argument("--only", metavar="FEED,...", help="; ".join(offers))
        parser.add_argument("--again", action="store_true", help="ask even for what was fetched before")

    def handle(self, *args: Any, **options: Any) -> None:
        offered = SERVICES[options["service"]]
        feeds = options["only"].split(",") if options["only"] else offered
        if not set(feeds) <= set(offered):
            raise Refused(_("Choose among: %(names)s.") % {"names": ", ".join(offered)})
        last = options["last"] or timezone.localdate()
        with self.progress(_("Fetching")) as self._bar:
            summary = fetch(feeds, options["first"] or last, last, None, again=options["again"], progress=self.show)
        summary.raise_failures()
        self.stdout.write(base.printable(str(summary)))

    def show(self, done: int, steps: int) -> None:
        self._bar(done, steps)
