import argparse
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.importers import Source
from core.management import base
from core.presentation import formatting
from indices.engine.capping import Weighing
from indices.importers.weights import read_sizes
from indices.models.messages import note_text
from indices.selectors.weights import weigh


def percent(text: str) -> Decimal:
    if not re.fullmatch(r"[0-9]{1,3}([.,][0-9]{1,10})?%?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a percentage: write it as 10 or 0.5")
    return Decimal(text.rstrip("%").replace(",", "."))


class Command(base.Command):
    help = "Caps a file's securities. Columns: security, issuer, price, quantity, [freefloat], [kind]. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--cap", type=percent, required=True, metavar="PERCENT", help="for each issuer")
        parser.add_argument("--bank-cap", type=percent, metavar="PERCENT", help="for all banks together")
        parser.add_argument("--floor", type=percent, metavar="PERCENT", help="the least weight of a security")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        sizes = read_sizes(Source.of_paths([options["file"]]), needs_kinds=options["bank_cap"] is not None)
        weighing = weigh(sizes, options["cap"], options["bank_cap"], options["floor"])
        if options["json"]:
            self.print_json(as_data(weighing))
            return
        rows = (
            [code, formatting.percent(w.uncapped, 4), formatting.fixed(w.factor), formatting.percent(w.weight, 4)]
            for code, w in weighing.weights.items()
        )
        self.print_table([_("Security"), _("Weight before caps"), _("Weight factor"), _("Weight")], rows, (1, 2, 3))
        for step in weighing.steps:
            self.stdout.write(base.printable(note_text(step)))


def as_data(weighing: Weighing) -> dict[str, Any]:
    kept = {code: {"factor": f"{w.factor:f}", "weight": f"{w.weight:f}"} for code, w in weighing.weights.items()}
    return kept | {
        step.names["security"]: {"factor": None, "weight": None, "reason": note_text(step)}
        for step in weighing.steps
        if step.code == "dropped"
    }
