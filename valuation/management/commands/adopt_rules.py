"""The command that records valuation rules approved elsewhere."""

from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from core.management import base
from core.presentation import formatting
from valuation.defaults.rule_sets import DEFAULT_SETS, named_set
from valuation.presentation.rules.description import differences
from valuation.presentation.rules.warnings import warnings_of
from valuation.services.rules.adoption import record_adoption
from valuation.workflows.rules import versions


class Command(base.Command):
    help = "Records valuation rules that were approved and published elsewhere. Running it again changes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        sets = ", ".join(DEFAULT_SETS)
        parser.add_argument("name", metavar="NAME", help=f"a default set ({sets}), or a file from export_rules")
        parser.add_argument(
            "--from", dest="first", type=base.iso_date, required=True, metavar="D", help="their first day in force"
        )
        parser.add_argument(
            "--note", default="", metavar="TEXT", help="who approved them, and where they are published"
        )
        parser.add_argument("--dry-run", action="store_true", help="print what would change, and save nothing")

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        version, is_new = record_adoption(named_set(options["name"]), options["first"], options["note"])
        named = {"number": version.number, "date": formatting.day(version.effective_from)}
        if not is_new:
            self.stdout.write(_("These rules are already version %(number)s, from %(date)s. Nothing changed.") % named)
            return
        if (before := versions.predecessor(version)) and (changes := differences(before, version)):
            rows = ([capfirst(change.label), change.before, change.after] for change in changes)
            self.print_table([_("Option"), _("Before"), _("After")], rows)
            self.stdout.write("")
        elif before:
            same = _("These rules are the same as version %(number)s, which they replace.") % {"number": before.number}
            self.stderr.write(same, self.style.WARNING)
        for warning in warnings_of(version):
            self.stderr.write(base.printable(warning), self.style.WARNING)
        transaction.set_rollback(options["dry_run"])
        if options["dry_run"]:
            self.stdout.write(_("They would be version %(number)s, from %(date)s. Nothing was saved.") % named)
        else:
            self.stdout.write(_("Version %(number)s of the valuation rules is in force from %(date)s.") % named)
