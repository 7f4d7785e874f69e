"""The command that prints fair values without storing them."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.engine.decimals import plain, rounded
from core.engine.notes import CannotCalculate
from core.management import base
from core.presentation import formatting
from market.management.calendar import warn_of_unknown_years
from market.models import Security
from market.selectors.matching import securities_named
from valuation.engine.fair_value.bond_yield import bond_yield
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.management.advice import advise_on_ended_indices, warn_of_spreads
from valuation.presentation.messages import note_text
from valuation.presentation.rules.ended_indices import advice_on
from valuation.selectors.fair_value.pricing import PricedSecurity, Pricing

PLACES = 8


class Command(base.Command):
    help = "Finds the fair value of securities on a date. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="CODE", help="by default, all securities")
        parser.add_argument("--date", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--explain", action="store_true", help="also print every rung that was tried")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        chosen = securities_named(options["codes"], options["date"]) if options["codes"] else Security.objects.all()
        warn_of_unknown_years(self, options["date"], options["date"])
        with self.progress(_("Calculating")):
            securities = list(chosen.select_related("issuer"))
            pricing = Pricing(options["date"], only=securities if options["codes"] else None)
            priced = pricing.value(securities)
        self._print(priced, pricing, options)
        warn_of_spreads(self, pricing.day)
        advise_on_ended_indices(self, (each.result.stop for each in priced))

    def _print(self, priced: list[PricedSecurity], pricing: Pricing, options: dict[str, Any]) -> None:
        if options["json"]:
            groups = {group.name: spread_data(group.name, pricing.day) for group in pricing.day.rules.spreads.groups}
            values = {each.security.code: as_data(each) | _yield_data(each, pricing.day) for each in priced}
            self.print_json({"spreads": groups, "securities": values})
            return
        self.print_table(
            [
                *(_("Security"), _("Type"), pgettext("of a security", "Value"), _("Currency")),
                *(_("Yield, %"), _("Duration, days"), _("Why")),
            ],
            (row for each in priced for row in _rows(each, pricing.day, explain=options["explain"])),
            figures=[2, 4, 5],
        )
        if spreads := pricing.spreads():
            self.stdout.write("")
            self.print_table(
                [_("Rating group"), _("Minimum, bp"), _("Median, bp"), _("Maximum, bp")],
                ([name, *map(formatting.number, (s.minimum, s.median, s.maximum))] for name, s in spreads.items()),
                figures=[1, 2, 3],
            )


def spread_data(group: str, day: Day) -> dict[str, Any]:
    try:
        spread = day.spread(group)
    except CannotCalculate as stop:
        return {"min": None, "median": None, "max": None, "reason": note_text(stop.note)}
    figures = {"min": plain(spread.minimum), "median": plain(spread.median), "max": plain(spread.maximum)}
    warnings = [note_text(note) for note in spread_warnings(day.market, day.rules.spreads, group)]
    return {**figures, "warnings": warnings} if warnings else figures


def as_data(priced: PricedSecurity) -> dict[str, Any]:
    result = priced.result
    return {
        "type": result.type,
        "value": None if result.value is None else f"{rounded(result.value, PLACES):f}",
        "currency": priced.security.currency,
        "reason": " ".join(filter(None, [*_why(result), advice_on(result.stop)])),
    }


def _yield_data(priced: PricedSecurity, day: Day) -> dict[str, str | None]:
    found = bond_yield(priced.facts, priced.result, day)
    if found.solution:
        return {"yield": f"{found.percent:f}", "duration": str(found.duration)}
    return {"yield": None, "duration": None} | ({"why_no_yield": note_text(found.stop)} if found.stop else {})


def _why(result: FairValue) -> list[str]:
    return [note_text(note) for note in (*([result.stop] if result.stop else result.steps[-1].notes), *result.warnings)]


def _rows(priced: PricedSecurity, day: Day, *, explain: bool) -> list[list[str]]:
    security, result = priced.security, priced.result
    passed = [step for step in result.steps if not step.type]
    said = [*(note_text(note) for step in passed for note in step.notes), *_why(result)] if explain else _why(result)
    found = bond_yield(priced.facts, result, day)
    why_no_yield = [_("No yield or duration. %s") % note_text(found.stop)] if found.stop and result.value else []
    head = [
        security.code,
        result.type or formatting.NOTHING,
        formatting.number(result.value, PLACES),
        security.currency,
        formatting.fixed(found.percent),
        formatting.number(found.duration),
    ]
    if not explain:
        return [[*head, " ".join([said[0], *map(note_text, result.warnings), *why_no_yield])]]
    return [[*head, said[0]], *([*[""] * len(head), text] for text in (*said[1:], *why_no_yield))]
