"""The command that prints valuation rules as a file."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from core.management import base
from valuation.defaults.rule_sets import DEFAULT_SETS, default_set
from valuation.presentation.rules.export import to_toml
from valuation.selectors.rule_sets import set_of
from valuation.selectors.rules import version_on


class Command(base.Command):
    help = "Prints valuation rules as a file to edit and give to adopt_rules. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        which = parser.add_mutually_exclusive_group()
        which.add_argument("name", nargs="?", choices=list(DEFAULT_SETS), help="a default set")
        which.add_argument(
            "--date", type=base.iso_date, metavar="D", help="the rules in force on this day; by default today"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["name"]:
            rules = default_set(options["name"])
        else:
            rules = set_of(version_on(options["date"] or timezone.localdate()))
        self.stdout.write(to_toml(rules), ending="")
