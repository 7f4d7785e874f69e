from typing import Any

from django.core.management.base import CommandParser

from approvals.services import editions
from core.management import base
from core.models import Edition, Installation


class Command(base.Command):
    help = "Says whether this installation is an exchange, a fund or both, or changes that. Nothing is deleted."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("edition", nargs="?", choices=Edition.values)
        parser.add_argument("--reason", default="", help="why, for the history")
        parser.add_argument(
            "--stop-work", action="store_true", help="confirm that the other business's figures are no longer due"
        )

    def handle(self, *args: Any, edition: str | None, reason: str, stop_work: bool, **options: Any) -> None:
        base.require_installation()
        if edition:
            editions.choose(None, Edition(edition), reason, stop_work=stop_work)
        self.stdout.write(Installation.objects.current().edition)
