import getpass
import sys
from typing import Any

from django.core.management import call_command
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from approvals.services import users
from core.management import base
from core.validation.errors import Refused


class Command(base.Command):
    help = (
        "Prepares a new installation: tables, roles, default methodologies and the first administrator. "
        "It asks for the password, or reads it from standard input if that is not a terminal."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--email", default="")

    def handle(self, *args: Any, username: str, email: str, **options: Any) -> None:
        password = _password()
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        user = users.add_first_administrator(username, email, password)
        self.stdout.write(_("Ready. Sign in at /admin/ as %(name)s, and add your colleagues.") % {"name": user})


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass(_("Password") + ": ")
    if password != getpass.getpass(_("Password again") + ": "):
        raise Refused(_("The two passwords differ."))
    return password
