"""What makes a valuation an exception, and how to fix it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.engine.notes import Note
from core.presentation import formatting
from market.engine.enums import ROUBLE
from valuation.models import Concern, Valuation
from valuation.presentation.messages import note_text
from valuation.presentation.rules.ended_indices import GOVERNMENT, advice_on


class AdviceAction(Enum):
    """Something that a user can do. The exceptions page has a form for each."""

    APPRAISE = auto()
    JUDGE = auto()
    SET_SPREAD = auto()
    SET_PREMIUM = auto()
    SET_GROUP = auto()
    FORECAST = auto()
    LOAD = auto()
    EDIT_SECURITY = auto()
    EDIT_SCHEDULE = auto()
    SEE_QUOTES = auto()
    SEE_HISTORY = auto()
    VALUE_AGAIN = auto()
    ADOPT_RULES = auto()


@dataclass(frozen=True)
class Advice:
    """How to fix an exception, in words and as actions."""

    advice: Any
    actions: tuple[AdviceAction, ...]


@dataclass(frozen=True)
class ValuationException:
    """One reason why a fair value needs attention, with its advice."""

    concern: Concern
    text: str
    remedy: Advice
    note: Note | None = None


_LOAD = Advice(_("Load the missing data, then value the day again."), (AdviceAction.LOAD,))
_SCHEDULE = Advice(_("Complete the bond's schedule."), (AdviceAction.EDIT_SCHEDULE,))
_WHOLE = Advice(
    _("Load the exchange's complete schedule of the bond, or correct it by hand."),
    (AdviceAction.LOAD, AdviceAction.EDIT_SCHEDULE),
)
_APPRAISE = Advice(
    _("Enter an appraisal, or the fund's judgement of its value."), (AdviceAction.APPRAISE, AdviceAction.JUDGE)
)
_PRICE_AT_HOME = Advice(
    _(
        "These rules take no price from the home exchange for a bond in another currency. If it trades there, adopt "
        "rules that do, such as the national-scale set. Otherwise enter an appraisal or the fund's judgement."
    ),
    (AdviceAction.ADOPT_RULES, *_APPRAISE.actions),
)
_CHECK = Advice(_("Check the data named in the message, then value the day again."), (AdviceAction.VALUE_AGAIN,))
_QUOTES = Advice(_("Load that day's quotes, or mark it as non-trading in the calendar."), (AdviceAction.LOAD,))
_BY_NOTE = {
    "needs_appraisal": _APPRAISE,
    "no_history": Advice(
        _(
            "Load the security's history, then value the day again. If it is not traded on the exchange, enter an "
            "appraisal."
        ),
        (AdviceAction.LOAD, AdviceAction.APPRAISE, AdviceAction.JUDGE),
    ),
    "short_history": Advice(_("Load the security's history, then value the day again."), (AdviceAction.LOAD,)),
    "no_bids": Advice(
        _("Load that day's last bids and offers: a snapshot taken just before the close, or a table."),
        (AdviceAction.LOAD,),
    ),
    **dict.fromkeys(("no_curve", "no_indicator", "no_rate", "no_indexed_face", "old_face"), _LOAD),
    **dict.fromkeys(("no_schedule", "no_period_start", "unknown_coupon", "no_last_rate"), _SCHEDULE),
    **dict.fromkeys(("schedule_absent", "schedule_starts_late", "coupons_end_early", "periods_apart"), _WHOLE),
    **dict.fromkeys(("periods_overlap", "principal_differs", "coupons_after_maturity", "impossible_figures"), _WHOLE),
    "old_series": _LOAD,
    **dict.fromkeys(("no_quotes", "gaps"), _QUOTES),
    "no_horizon": Advice(
        _("Complete the bond's schedule. If it is perpetual, enter an appraisal or the fund's judgement."),
        (AdviceAction.EDIT_SCHEDULE, AdviceAction.APPRAISE, AdviceAction.JUDGE),
    ),
    "incomplete_security": Advice(_("Complete the security's record."), (AdviceAction.EDIT_SECURITY,)),
    "no_forecast": Advice(_("Enter the fund's forecast."), (AdviceAction.FORECAST,)),
    "medians_out_of_order": Advice(
        _("Check the indices' yields. If they are right, the bond may need an expert spread."),
        (AdviceAction.LOAD, AdviceAction.SET_SPREAD),
    ),
    "no_such_group": Advice(_("Choose a group that exists in the rules."), (AdviceAction.SET_GROUP,)),
    "no_premium": Advice(_("Enter the fund's premium for the bond."), (AdviceAction.SET_PREMIUM,)),
    "lapsed_spread": Advice(_("Review the expert spread."), (AdviceAction.SET_SPREAD,)),
    "impossible_rate": Advice(
        _("Check the yield curve and the bond's spread."), (AdviceAction.SET_SPREAD, AdviceAction.LOAD)
    ),
    "valuation_failed": Advice(
        _("Value the day again. If it recurs, tell the administrator."), (AdviceAction.VALUE_AGAIN,)
    ),
}
_INADEQUATE = Advice(
    _("Check the price. If it is right, the bond may need another rating group or an expert spread."),
    (AdviceAction.SEE_QUOTES, AdviceAction.SET_GROUP, AdviceAction.SET_SPREAD),
)
_LEVEL = Advice(
    _("Check that the day's quotes are complete. If they are, disclose the transfer between levels."),
    (AdviceAction.SEE_QUOTES, AdviceAction.SEE_HISTORY),
)
_MOVE = Advice(
    _("Check the price, and that any split, coupon or repayment is recorded: those do not count as a move."),
    (AdviceAction.SEE_QUOTES, AdviceAction.SEE_HISTORY),
)


def exceptions_of(valuation: Valuation) -> list[ValuationException]:
    """Return a valuation's exceptions, each with its advice. The valuation comes from `with_previous`."""
    return [finding for concern in valuation.concerns for finding in _exceptions(valuation, concern)]


def _advice(note: Note, valuation: Valuation) -> Advice:
    is_currency_bond = valuation.security.is_bond and valuation.currency != ROUBLE
    if note.code == "needs_appraisal" and is_currency_bond and not valuation.currency_bonds_at_home:
        return _PRICE_AT_HOME
    if advice := advice_on(note):
        can_be_loaded = note.names["code"] == GOVERNMENT
        return Advice(
            advice, (AdviceAction.ADOPT_RULES, AdviceAction.LOAD) if can_be_loaded else (AdviceAction.ADOPT_RULES,)
        )
    return _BY_NOTE.get(note.code, _CHECK)


def _exceptions(valuation: Valuation, concern: Concern) -> Iterator[ValuationException]:
    result, since = valuation.result, formatting.day(valuation.previous_date)
    match concern:
        case Concern.NO_VALUE | Concern.WARNING:
            for note in result.warnings if concern is Concern.WARNING else filter(None, [result.stop]):
                yield ValuationException(concern, note_text(note), _advice(note, valuation), note)
        case Concern.INADEQUATE:
            failed = (note for step in result.steps for note in step.notes if note.code == "inadequate")
            yield ValuationException(concern, " ".join(dict.fromkeys(map(note_text, failed))), _INADEQUATE)
        case Concern.LEVEL:
            said = gettext("It was in level %(old)s on %(date)s, and is now in level %(new)s.")
            yield ValuationException(
                concern, said % {"old": valuation.previous_level, "new": valuation.level, "date": since}, _LEVEL
            )
        case Concern.MOVE:
            said = gettext("It was worth %(old)s on %(date)s, and has moved by more than %(limit)s%%.")
            old, limit = formatting.price(valuation.previous_value), formatting.number(valuation.large_move)
            yield ValuationException(concern, said % {"old": old, "date": since, "limit": limit}, _MOVE)
