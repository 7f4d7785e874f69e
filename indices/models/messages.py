"""The engine's notes as sentences. They are here because a hold words its own cause."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from core.engine.notes import Note
from core.presentation.formatting import format_note
from market.presentation.messages import NOTES

MISCOUNTED = _(
    "The base of %(index)s from %(date)s has %(old)s of %(security)s, but today's data give %(new)s. "
    "Correct its review before restating the values."
)
_NOTES = {
    **NOTES,
    "base_miscounted": MISCOUNTED,
    "no_version": _("No version of %(index)s is in force on %(date)s."),
    "no_indicator": _("Pension assets are missing: load the indicator %(code)s with a date of %(date)s or earlier."),
    "no_selection": _("%(index)s has no rules for choosing a base."),
    "no_base": _("No base is in force on %(date)s."),
    "no_part": _("%(index)s has no value for %(date)s."),
    "no_price": _("%(security)s has no price on or before %(date)s."),
    "none_priced": _("None of the constituents has a price on %(date)s."),
    "review_missed": _("A regular review takes effect on %(date)s, and no base has been approved for it."),
    "large_move": _("The value would go from %(old)s to %(new)s, by %(move)s%%. The limit is %(limit)s%%."),
    "small_move": _("The value goes from %(old)s to %(new)s, by %(move)s%%. The limit is %(limit)s%%."),
    "price_move": _(
        "%(security)s is at %(price)s, where its price of %(since)s and the recorded events give %(expected)s. "
        "That is a move of %(move)s%%, and the limit is %(limit)s%%."
    ),
    "largest_price_move": _("The largest is that of %(security)s, by %(move)s%%. The limit is %(limit)s%%."),
    "few_priced": _(
        "Only %(weight)s%% of the weight has a price of the day. The median is %(usual)s%%, so %(least)s%% is needed."
    ),
    "enough_priced": _(
        "%(weight)s%% of the weight has a price of the day. The median is %(usual)s%%, so %(least)s%% is needed."
    ),
    "amendment_waits": _("Amendment No. %(number)s changes facts that the value rests on, and waits for a decision."),
    "opening_waits": _("Amendment No. %(number)s changes its opening state, and waits for a decision."),
    "base_waits": _("A correction of the base of %(date)s still waits for a decision."),
    "nothing_waits": _("Nothing that takes effect by this day waits for a decision."),
    "base_in_force": _("The base of %(date)s is in force."),
    "calculated": _("The formula has all that it needs."),
    "no_units": _("%(security)s has no units in circulation."),
    "worthless": _("The base is worth nothing on %(date)s."),
    "nothing_to_weigh": _("There is nothing to weigh: every security needs a size above zero."),
    "under_min_issuers": _("Too few issuers qualify: %(issuers)s, where at least %(least)s are needed."),
    "topped_up_too_far": _("Bonds may be added only up to %(least)s issuers in all, and this makes %(issuers)s."),
    "too_few_issuers": _("The cap of %(cap)s%% cannot be met: there are too few issuers (%(issuers)s)."),
    "too_few_non_banks": _(
        "The bank cap cannot be met: the other issuers (%(issuers)s) cannot take %(share)s%% at %(cap)s%% each."
    ),
    "zero_factor": _("The factor of %(codes)s would round to zero at %(places)s decimals, so it cannot be used."),
    "carried_back": _("%(index)s has rules only from %(date)s. Its first version is applied to the days before."),
    "draft_rules": _("Version %(number)s of %(index)s is not approved. It is applied to the whole period."),
    "issuer_capped": _("%(issuer)s would weigh %(weight)s%%, and is capped at %(cap)s%%."),
    "banks_capped": _("Banks would weigh %(weight)s%%, so they share %(cap)s%% and the others share the rest."),
    "dropped": _(
        "%(security)s weighs %(weight)s%%, which is under the floor. It is dropped, and weighing starts again."
    ),
    "series_agree": _("Days compared: %(days)s. None differs. Days in only one series: %(unmatched)s."),
    "series_differ": _(
        "Days compared: %(days)s. Days that differ: %(differing)s, first on %(first)s, by at most %(gap)s. "
        "Days in only one series: %(unmatched)s."
    ),
    "comes_late": _(
        "Values are already published through %(last)s. The change keeps its date, %(date)s, and the values that it "
        "alters will need a restatement."
    ),
    "other_terms": _(
        "An event of %(date)s is on record for %(security)s with other terms. Correct either the event or this change."
    ),
    "built_on": _("The change of %(date)s builds on this one. Cancel that first."),
    "still_listed": _("The listings do not show that %(security)s is delisted. Record it, or a review may choose it."),
    "count_not_raised": _("No rise in the number of %(security)s issued is on record within 30 days of this date."),
    "count_not_lowered": _("No fall in the number of %(security)s issued is on record within 30 days of this date."),
    "no_conversion": _("No conversion of %(security)s is given or on record, so portfolios will go on holding it."),
    "change_waits": _("The change to %(subject)s from %(date)s still waits for a decision."),
    "conversion_undecided": _("%(security)s is converted on %(date)s, and no index change has been entered for it."),
    "liquidation_undecided": _(
        "The issuer of %(security)s is liquidated on %(date)s, and no index change has been entered."
    ),
    "restate_first": _("The value of %(date)s rests on a base that has since been changed. Restate it first."),
    "not_frozen": _("The price of %(security)s is not frozen on the day before %(date)s."),
    "already_frozen": _("The price of %(security)s is already frozen on some of these days."),
    "already_recorded": _("This is already recorded for %(security)s on %(date)s."),
    "other_class": _("%(security)s, of the same issuer, is in the index too. If that is affected, enter it as well."),
    "exclusion_pending": _("%(security)s is excluded from %(date)s, but no base can be weighed without it."),
    "at_least": _("at least %(least)s"),
    "not_before": _("%(first)s or later"),
    "between": _("from %(first)s through %(last)s"),
    "new_shares": _("The shares of the sub-indices change."),
    "opening": _("The index opens."),
    "new_base": _("A new base takes effect on %(date)s."),
    "by_review": _("It comes from the regular review."),
    "by_record": _("It was approved elsewhere."),
    "by_factors": _("The weight factors are set anew."),
    "by_exclusion": _("%(security)s leaves the base."),
    "freeze_ended": _("The price freeze of %(security)s ends."),
}


def note_text(note: Note) -> str:
    """Return a note as a sentence in the reader's language."""
    return format_note(note, _NOTES)


def with_issuer_name(note: Note, names: Mapping[str, str]) -> Note:
    """Return the note with its issuer's name in place of the code, if the name is known."""
    name = names.get(note.names.get("issuer", ""))
    return replace(note, names={**note.names, "issuer": name}) if name else note
