"""The entry point of `manage.py` and `fairfloat`."""

import gc
import os
import signal
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility, get_commands

from config.command_list import LISTED, help_text
from config.runtime import tune_garbage_collector
from core.engine.collector import collector_paused
from fairfloat.version import VERSION


class _Utility(ManagementUtility):
    """Django's command line, with our list of commands, and our version wherever it would give its own."""

    def execute(self) -> None:
        if self.argv[1:2] in (["version"], ["--version"]):
            sys.stdout.write(f"{VERSION}\n")
        elif self.argv[1:] in ([], ["help"], ["--help"], ["-h"]) and "DJANGO_AUTO_COMPLETE" not in os.environ:
            sys.stdout.write(f"{help_text(self.prog_name)}\n")
        else:
            with collector_paused():  # until the command is found: a start makes little but modules and classes
                super().execute()

    def main_help_text(self, commands_only: bool = False) -> str:
        """Return every command, as `help --all` asks."""
        if commands_only or self.settings_exception:
            return super().main_help_text(commands_only)
        return help_text(self.prog_name, sorted(get_commands().keys() - LISTED))

    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        gc.freeze()  # they last as long as the process, so no collection need look at them, nor the last one
        gc.enable()
        command.get_version = lambda: VERSION  # type: ignore[method-assign]
        return command


def main() -> None:
    """Run the command that the command line names."""
    tune_garbage_collector()
    # A plain SIGTERM skips exit handlers, and would leave the embedded database running.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        _Utility(sys.argv).execute()
    except ImproperlyConfigured as error:
        sys.exit(f"fairfloat: {error}")
