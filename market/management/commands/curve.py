import argparse
import re
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.management import base
from core.presentation.formatting import day, number
from core.validation.errors import Refused
from market.engine.curve import PLACES
from market.models import CurveDay

_TERM = re.compile(r"\d{0,3}\.\d{1,12}|\d{1,3}", re.ASCII)


def terms(text: str) -> list[str]:
    typed = [term.strip() for term in text.split(",")]
    for term in typed:
        if not (_TERM.fullmatch(term) and Decimal(term)):
            raise argparse.ArgumentTypeError(f"{term!r} is not a term: give years above zero, as 0.25,1,5")
    return list(dict.fromkeys(typed))


class Command(base.Command):
    help = "Prints the G-curve's rates, in percent a year, for each loaded day."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--from", type=base.iso_date, default=date.min, metavar="D")
        parser.add_argument("--to", type=base.iso_date, default=date.max, metavar="D")
        parser.add_argument("--terms", type=terms, required=True, help="in years, as 0.25,1,5")
        parser.add_argument("--json", action="store_true", help="print the rates as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["from"] > options["to"]:
            raise Refused(_("It cannot end before it starts."))
        days = CurveDay.objects.filter(date__range=(options["from"], options["to"])).order_by("date")
        rates = {
            curve.date: {term: curve.rate(Decimal(term)) for term in options["terms"]}
            for curve in map(CurveDay.curve, days)
        }
        if options["json"]:
            self.print_json({str(on): {term: f"{rate:f}" for term, rate in own.items()} for on, own in rates.items()})
        elif rates:
            rows = ([day(on), *(number(rate, PLACES) for rate in own.values())] for on, own in rates.items())
            self.print_table([_("Date"), *options["terms"]], rows, figures=range(1, len(options["terms"]) + 1))
        else:
            self.stdout.write(_("No curve is loaded for these days."))
