from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import commands, formatting
from core.decimals import plain, rounded
from core.notes import CannotCalculate
from market.management.calendar import warn_of_unknown_years
from market.matching import securities_named
from market.models import Security
from valuation.engine.prices.day import Day
from valuation.engine.prices.result import FairValue
from valuation.pricing import Priced, Pricing
from valuation.wordings import note_text

PLACES = 8


class Command(commands.Command):
    help = "Finds the fair value of securities on a date. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="CODE", help="by default, all securities")
        parser.add_argument("--date", type=commands.iso_date, required=True, metavar="D")
        parser.add_argument("--explain", action="store_true", help="also print every rung that was tried")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        chosen = securities_named(options["codes"], options["date"]) if options["codes"] else Security.objects.all()
        warn_of_unknown_years(self, options["date"], options["date"])
        securities = list(chosen.select_related("issuer"))
        pricing = Pricing(options["date"], only=securities if options["codes"] else None)
        priced = pricing.value(securities)
        if options["json"]:
            groups = {group.name: spread_data(group.name, pricing.day) for group in pricing.day.rules.spreads.groups}
            self.print_json({"spreads": groups, "securities": {each.security.code: as_data(each) for each in priced}})
            return
        self.print_table(
            [_("Security"), _("Type"), pgettext("of a security", "Value"), _("Currency"), _("Why")],
            (row for each in priced for row in _rows(each, explain=options["explain"])),
            figures=[2],
        )
        if spreads := pricing.spreads():
            self.stdout.write("")
            self.print_table(
                [_("Rating group"), _("Minimum, bp"), _("Median, bp"), _("Maximum, bp")],
                ([name, *map(formatting.number, (s.minimum, s.median, s.maximum))] for name, s in spreads.items()),
                figures=[1, 2, 3],
            )


def spread_data(group: str, day: Day) -> dict[str, str | None]:
    try:
        spread = day.spread(group)
    except CannotCalculate as stop:
        return {"min": None, "median": None, "max": None, "reason": note_text(stop.note)}
    return {"min": plain(spread.minimum), "median": plain(spread.median), "max": plain(spread.maximum)}


def as_data(priced: Priced) -> dict[str, Any]:
    result = priced.result
    return {
        "type": result.type,
        "value": None if result.value is None else f"{rounded(result.value, PLACES):f}",
        "currency": priced.security.currency,
        "reason": " ".join(_why(result)),
    }


def _why(result: FairValue) -> list[str]:
    return [note_text(note) for note in (*([result.stop] if result.stop else result.steps[-1].notes), *result.warnings)]


def _rows(priced: Priced, *, explain: bool) -> list[list[str]]:
    security, result = priced.security, priced.result
    passed = [step for step in result.steps if not step.type]
    said = [*(note_text(note) for step in passed for note in step.notes), *_why(result)] if explain else _why(result)
    head = [
        security.code,
        result.type or formatting.NOTHING,
        formatting.number(result.value, PLACES),
        security.currency,
    ]
    if not explain:
        return [[*head, " ".join([said[0], *map(note_text, result.warnings)])]]
    return [[*head, said[0]], *(["", "", "", "", text] for text in said[1:])]
