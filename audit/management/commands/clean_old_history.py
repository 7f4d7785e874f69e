from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _


class Command(BaseCommand):
    """A refusal in place of django-simple-history's command, which the triggers would stop with a traceback."""

    help = "Switched off: nothing in the audit trail expires."

    def run_from_argv(self, argv: list[str]) -> None:
        super().run_from_argv(argv[:2])  # the answer is the same whatever the options

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError(_("The history is kept for good, and cannot be cleaned."))
