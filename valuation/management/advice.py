"""What the commands that value securities say on standard error."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.engine.notes import Note
from core.management import base
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.presentation.messages import note_text
from valuation.presentation.rules.ended_indices import advice_on


def advise_on_ended_indices(command: base.Command, stops: Iterable[Note | None]) -> None:
    """Name the command that adopts other rules, once, if any figure stopped at an index that has ended."""
    for stop in stops:
        if stop and (advice := advice_on(stop)):
            how = _("To do so, run: %(command)s") % {"command": "fairfloat adopt_rules national-scale --from DATE"}
            command.stderr.write(f"{note_text(stop)} {advice} {how}", command.style.WARNING)
            return


def warn_of_spreads(command: base.Command, day: Day) -> None:
    for note in spread_warnings(day.market, day.rules.spreads):
        command.stderr.write(base.printable(note_text(note)), command.style.WARNING)
