from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction
from django.utils.translation import gettext as _

from approvals.services import account_recovery
from core.management import base
from core.models import User
from core.validation.errors import Refused


class Command(base.Command):
    help = "Lets someone sign in again after wrong passwords or codes. The account's history records it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--reset-codes", action="store_true", help="also forget their app and recovery codes")
        parser.add_argument("--reason", default="")

    def handle(self, *args: Any, username: str, reset_codes: bool, reason: str, **options: Any) -> None:
        base.require_installation()
        user = User.objects.filter(username=username).first()
        if user is None:
            raise Refused(_("There is no account named %(name)s.") % {"name": username})
        reason = reason or _("from the command line")
        with transaction.atomic():
            if reset_codes:
                account_recovery.reset_codes(None, user, reason)
            account_recovery.unlock(None, user, reason)
        self.stdout.write(_("%(name)s can sign in again.") % {"name": username})
