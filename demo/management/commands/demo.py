import subprocess
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout, suppress
from io import StringIO
from typing import Any

from django.core.management.base import CommandParser
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler, get_internal_wsgi_application
from django.utils.translation import gettext as _

from core.management import base
from core.validation.errors import Refused
from demo.loading import load_demo
from demo.navs import add_daily_navs, missing_days
from demo.staff import new_logins

LOOPBACK = "127.0.0.1"
COMMAND_LINE = "from config.cli import main; main()"


class Command(base.Command):
    help = "Loads a fictional exchange, prints a login for each role, and serves it on this computer only."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-serve", action="store_true")
        parser.add_argument("--daily-navs", action="store_true", help="Add the NAVs between month ends, and stop.")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["daily_navs"]:
            with suppress(KeyboardInterrupt), _without_mail():
                add_daily_navs()
            return
        if options["no_serve"]:
            self._prepare()
            return
        # The port comes first, so that a second start does not change the passwords of a demo that is running.
        with _listen(options["port"]) as server, suppress(KeyboardInterrupt):
            self._prepare()
            server.set_app(get_internal_wsgi_application())
            address = f"http://{LOOPBACK}:{server.server_port}/"
            self._say("\n" + _("Public site:") + f" {address}\n" + _("Back office:") + f" {address}admin/")
            self._say(_("Press Ctrl+C to stop."))
            with self._adding_daily_navs():
                server.serve_forever()

    def _prepare(self) -> None:
        self._say(_("Preparing the demo. All its companies, people and figures are fictional."))
        with self.progress(_("Loading")) as bar, _without_mail():
            is_new = load_demo(bar)
        if not is_new:
            self._say(_("It was loaded before, and is as you left it. The passwords are new."))
        self._say("")
        self.print_table((_("Role"), _("User name"), _("Password")), new_logins())

    @contextmanager
    def _adding_daily_navs(self) -> Iterator[None]:
        """Add the year's daily NAVs in a process of their own. They take minutes, and must not slow the pages."""
        if not missing_days():
            yield
            return
        self._say(
            _("The fund's daily NAVs are being added, the latest first. Returns for the year need a few minutes.")
        )
        with subprocess.Popen([sys.executable, "-c", COMMAND_LINE, "demo", "--daily-navs"]) as process:  # noqa: S603
            try:
                yield
            finally:
                process.terminate()

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _without_mail() -> AbstractContextManager[object]:
    """Keep the story's letters off the console, which is where mail goes until it is set up."""
    return redirect_stdout(StringIO())


def _listen(port: int) -> ThreadedWSGIServer:
    try:
        return ThreadedWSGIServer((LOOPBACK, port), WSGIRequestHandler)
    except (OSError, OverflowError) as error:
        raise Refused(_("Port %(port)s cannot be used. Choose another with --port.") % {"port": port}) from error
