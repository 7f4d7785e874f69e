"""The base of the product's commands: language, refusals, progress, and output as a table or JSON."""

import argparse
import json
from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError, connection
from django.utils import translation
from django.utils.translation import gettext as _

from core.engine.dates import YEARS
from core.management.language import terminal_language
from core.management.progress import ProgressBar, progress_bar
from core.presentation.formatting import ISO_DATES
from core.validation.errors import Refused, cause_of

UNWRAPPED_WIDTH = 10_000


def iso_date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date: write it as 2026-09-30") from None
    if day.year not in YEARS:
        raise argparse.ArgumentTypeError(f"{text!r}: check the year")
    return day


def require_installation() -> None:
    """Refuse to go on where nothing is installed, so that a command reports no success on an empty database."""
    if home := connection.settings_dict.get("HOME"):
        if not (home / "postgres").exists():  # looked for on the disk, since to connect would create it
            message = _("Nothing is installed in %(home)s. Check FAIRFLOAT_HOME and DATABASE_URL, or run “init” first.")
            raise Refused(message % {"home": home})
    elif not connection.introspection.table_names():
        message = _("Nothing is installed in the database %(name)s. Check DATABASE_URL, or run “init” first.")
        raise Refused(message % {"name": connection.settings_dict["NAME"]})


class _Parser(CommandParser):
    def exit(self, status: int = 0, message: str | None = None) -> Any:
        # Bad input ends with status 1, whether it is in a file or in an argument.
        super().exit(min(status, 1), message)


class Command(BaseCommand):
    requires_system_checks: list[str] = []

    def create_parser(self, prog_name: str, subcommand: str, **options: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **options)
        parser.__class__ = _Parser
        return parser

    def execute(self, *args: Any, **options: Any) -> Any:
        token = ISO_DATES.set(True)
        with translation.override(terminal_language()):
            try:
                output = super().execute(*args, **options)
                self.stdout.flush()  # or a full disk would show only as the interpreter ends
                return output
            except Refused as refusal:
                raise CommandError(printable(str(refusal))) from refusal
            except (OSError, OperationalError) as error:
                self._drop_unwritable_output()
                place = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
                raise CommandError(printable(place + cause_of(error))) from error
            finally:
                ISO_DATES.reset(token)

    def _drop_unwritable_output(self) -> None:
        try:
            self.stdout.flush()
        except OSError:
            with suppress(OSError):
                self.stdout.close()

    def progress(self, label: str) -> AbstractContextManager[ProgressBar]:
        """Show on a terminal that long work goes on. Give the bar to a service as its `progress`."""
        return progress_bar(self, label)

    def print_json(self, data: object) -> None:
        self.stdout.write(json.dumps(data, ensure_ascii=False, indent=1))

    def print_table(self, headers: Sequence[Any], rows: Iterable[Sequence[Any]], figures: Collection[int] = ()) -> None:
        """Print rows under headers. The columns whose positions are in `figures` line up on the right."""
        # Here, so that a command that prints no table starts sooner.
        from rich import box
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for position, header in enumerate(headers):
            is_figure = position in figures
            table.add_column(Text(str(header)), justify="right" if is_figure else "left", no_wrap=is_figure)
        for row in rows:
            table.add_row(*(Text(printable(str(cell))) for cell in row))
        console = Console(width=None if self.stdout.isatty() else UNWRAPPED_WIDTH, color_system=None)
        with console.capture() as captured:
            console.print(table)
        self.stdout.write("\n".join(line.rstrip() for line in captured.get().splitlines()))


def printable(text: str) -> str:
    """Return users' text without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() or character in "\n\xa0" else " " for character in text)
