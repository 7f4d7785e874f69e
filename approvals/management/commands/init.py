import getpass
import sys
from typing import Any

from django.core.management import call_command
from django.core.management.base import CommandParser
from django.db import transaction
from django.utils.translation import gettext as _

from approvals.services import editions, users
from core.management import base
from core.models import Edition
from core.presentation import change_reasons
from core.validation.errors import Refused


class Command(base.Command):
    help = (
        "Prepares a new installation: tables, roles, default methodologies and the first administrator. "
        "It asks for the password, or reads it from standard input if that is not a terminal."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--email", default="")
        parser.add_argument(
            "--edition",
            choices=Edition.values,
            help="whom it serves. Without this it asks, or with no terminal serves both",
        )

    def handle(self, *args: Any, username: str, email: str, edition: str | None = None, **options: Any) -> None:
        if not edition and sys.stdin.isatty():
            edition = self._ask_edition()
        password = _password()
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        with transaction.atomic():
            user = users.add_first_administrator(username, email, password)
            if edition:
                editions.choose(None, Edition(edition), str(change_reasons.CHOSEN_AT_INIT))
        self.stdout.write(_("Ready. Sign in at /admin/ as %(name)s, and add your colleagues.") % {"name": user})

    def _ask_edition(self) -> str:
        numbered = {str(number): edition for number, edition in enumerate(Edition, 1)}
        self.stdout.write(_("Whom will this installation serve? It can be changed later."))
        for number, edition in numbered.items():
            self.stdout.write(f"  {number}. {edition.label}")
        while True:
            try:
                answer = input(_("Type 1, 2 or 3") + ": ").strip().lower()
            except EOFError:
                raise Refused(_("Nothing was chosen, and nothing was installed.")) from None
            if answer in (*numbered, *Edition.values):
                return numbered.get(answer, answer)


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass(_("Password") + ": ")
    if password != getpass.getpass(_("Password again") + ": "):
        raise Refused(_("The two passwords differ."))
    return password
