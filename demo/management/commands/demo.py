from contextlib import suppress
from typing import Any

from django.core.management.base import CommandParser
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler, get_internal_wsgi_application
from django.utils.translation import gettext as _

from core.management import base
from core.validation.errors import Refused
from demo.loading import load_demo
from demo.staff import new_logins

LOOPBACK = "127.0.0.1"


class Command(base.Command):
    help = "Loads a fictional exchange, prints a login for each role, and serves it on this computer only."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-serve", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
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
            server.serve_forever()

    def _prepare(self) -> None:
        self._say(_("Preparing the demo. All its companies, people and figures are fictional."))
        if not load_demo():
            self._say(_("It was loaded before, and is as you left it. The passwords are new."))
        self._say("")
        self.print_table((_("Role"), _("User name"), _("Password")), new_logins())

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _listen(port: int) -> ThreadedWSGIServer:
    try:
        return ThreadedWSGIServer((LOOPBACK, port), WSGIRequestHandler)
    except (OSError, OverflowError) as error:
        raise Refused(_("Port %(port)s cannot be used. Choose another with --port.") % {"port": port}) from error
