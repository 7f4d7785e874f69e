"""The command that checks portfolios against their limits without saving anything."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.engine.decimals import plain
from core.management import base
from market.management.calendar import warn_of_unknown_years
from valuation.engine.control.limits import SHOWN_PLACES, Share
from valuation.management.portfolios import named_portfolios
from valuation.presentation.control.limit_report import room_text, shown_room, verdict_of
from valuation.presentation.control.limits import bounds_text, percent_text, subject_text
from valuation.presentation.messages import note_text
from valuation.selectors.control.limit_positions import LimitPosition, positions_on


class Command(base.Command):
    help = "Checks portfolios against the limits in force on a date. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="PORTFOLIO", help="by default, all portfolios")
        parser.add_argument("--date", type=base.iso_date, required=True, metavar="D")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        portfolios = named_portfolios(options["codes"], options["date"])
        warn_of_unknown_years(self, options["date"], options["date"])
        with self.progress(_("Calculating")):
            positions = positions_on(portfolios, options["date"])
        if options["json"]:
            self.print_json({each.statement.portfolio.code: _as_data(each) for each in positions})
            return
        for position in positions:
            self._print(position)

    def _print(self, position: LimitPosition) -> None:
        code = position.statement.portfolio.code
        if not position.checked.result:
            self.stdout.write(base.printable(f"{code}: " + _("No limit is in force on this date.")))
            return
        rows = (
            [
                each.limit.code,
                subject_text(each.limit, share.subject),
                percent_text(share.percent, SHOWN_PLACES),
                bounds_text(each.limit),
                room_text(each.limit, share),
                note_text(share.stop) if share.stop else verdict_of(share).label,
            ]
            for each in position.checked.result
            for share in each.shares
        )
        headers = [code, "", _("Actual share"), _("Limit"), _("Room left"), _("Result")]
        self.print_table(headers, rows, figures=[2, 4])
        if position.statement.is_provisional:
            self.stdout.write(base.printable(_("Provisional: this does not rest on an approved, up-to-date NAV.")))
        self.stdout.write("")


def _as_data(position: LimitPosition) -> dict[str, Any]:
    return {
        "limits": {
            each.limit.code: {share.subject: _share_as_data(share) for share in each.shares}
            for each in position.checked.result
        },
        "provisional": position.statement.is_provisional,
    }


def _share_as_data(share: Share) -> dict[str, Any]:
    room = shown_room(share)
    return {
        "share": None if share.percent is None else f"{share.percent:f}",
        "breached": share.breached,
        "room": None if room is None else plain(room),
        "reason": note_text(share.stop) if share.stop else None,
    }
