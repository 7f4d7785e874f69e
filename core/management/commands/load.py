from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction
from django.utils.translation import gettext as _

from core.importers import Outcome, Report, Source, load
from core.importers.layouts import saved
from core.importers.layouts.layout import Layout, unique
from core.importers.layouts.plan import LayoutPlan
from core.importers.loading.loader import completed
from core.management import base
from core.presentation import change_reasons
from core.presentation.formatting import number
from core.validation.errors import Refused


class Command(base.Command):
    help = "Loads files and folders of tables, in any order, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument("--dry-run", action="store_true", help="check and report, but save nothing")
        parser.add_argument(
            "--security", metavar="CODE", help="for a register or the exchange's ratings, whose rows do not name it"
        )
        parser.add_argument("--date", metavar="D", help="for a register whose rows do not give it")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")
        layout = parser.add_argument_group("a file of any layout")
        layout.add_argument("--table", default="", metavar="T", help="the table to load it into")
        layout.add_argument("--layout", default="", metavar="NAME", help="a saved layout, which other options amend")
        layout.add_argument("--sheet", default="", metavar="NAME", help="the only sheet to read")
        layout.add_argument("--header-row", type=int, metavar="N", help="the row that has the headings")
        for option, shape, purpose in (
            ("--map", "HEADING=column", "point a heading at a column"),
            ("--set", "column=VALUE", "give one value for all rows"),
            ("--word", "column:WORD=VALUE", "translate a word of a column"),
            ("--scale", "column=1000", "say that a column is in thousands, millions or billions"),
            ("--unread", "HEADING", "leave a column unread on purpose"),
        ):
            layout.add_argument(option, action="append", default=[], metavar=shape, help=f"{purpose}; may be repeated")
        layout.add_argument(
            "--skip-unknown", action="store_true", help="leave out the ratings or prices of what is not on record"
        )
        layout.add_argument("--save-layout", default="", metavar="NAME", help="save these choices, if the file loads")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in ("security", "date") if options[name]}
        sources, plan = Source.of_paths(options["paths"]), _plan(options)
        with self.progress(_("Loading")) as bar, transaction.atomic():
            if options["save_layout"]:
                plan = _saving(plan, options["save_layout"], sources)
            listener = bar if bar.is_shown else None  # to count the rows takes a pass of its own
            report = load(sources, None, dry_run=options["dry_run"], given=given, layouts=plan, progress=listener)
            transaction.set_rollback(not report.saved)
        if options["json"]:
            self.print_json(report.as_data())
        elif not report.faults:
            self.print_report(report)
        report.raise_faults()

    def print_report(self, report: Report) -> None:
        self.print_table(
            [_("File"), _("Table"), _("Added"), _("Changed"), _("Unchanged")],
            ([tally.file, tally.title, *(number(tally.counts[kind]) for kind in Outcome)] for tally in report.tallies),
            figures=(2, 3, 4),
        )
        for heading, remarks in ((_("Notices:"), report.notices), (_("Warnings:"), report.warnings)):
            if remarks:
                self.stdout.write(base.printable("\n".join(["", heading, *map(str, remarks)])))
        if not report.saved:
            self.stdout.write("\n" + _("This was a dry run: nothing was saved."))


def _plan(options: dict[str, Any]) -> LayoutPlan:
    columns = [_pair(text, "--map HEADING=column") for text in options["map"]]
    if options["table"] or options["layout"]:
        columns += [(heading, "") for heading in options["unread"]]
    words = defaultdict(list)
    for text in options["word"]:
        column, colon, translation = text.partition(":")
        words[column].append(_pair(translation if colon else column.replace("=", " "), "--word column:WORD=VALUE"))
    scales = unique(_pair(text, "--scale column=1000") for text in options["scale"])
    choices = Layout(
        table=options["table"],
        columns=unique(columns),
        values=unique(_pair(text, "--set column=VALUE", value_is_free=True) for text in options["set"]),
        words={column: unique(pairs) for column, pairs in words.items()},
        scales={column: int(scale) if scale.isdecimal() else 0 for column, scale in scales.items()},
        skip_unknown=options["skip_unknown"],
        header_row=options["header_row"],
    )
    unread = tuple(options["unread"])
    return saved.plan_for(None, choices, name=options["layout"], sheet=options["sheet"], unread=unread)


def _pair(text: str, shape: str, *, value_is_free: bool = False) -> tuple[str, str]:
    """Split an option at “=”. The side that is the user's own text may have more of them."""
    left, sign, right = text.partition("=") if value_is_free else text.rpartition("=")
    if not (sign and left.strip()):
        raise Refused(_("“%(text)s”: write it as %(shape)s.") % {"text": text, "shape": shape})
    return left.strip(), right.strip()


def _saving(plan: LayoutPlan, name: str, sources: list[Source]) -> LayoutPlan:
    """Save the plan's layout, with all the headings of its file, and return the plan that reads by it."""
    if plan.common is None or len(sources) != 1:
        raise Refused(_("A layout is saved from one file, with its table named."))
    whole = completed(plan, sources[0])
    reason = change_reasons.LAYOUT_CHOSEN % {"file": Path(sources[0].name).name}
    return replace(plan, common=saved.save_layout(whole, name, None, str(reason)))
