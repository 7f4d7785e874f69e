"""A version of the valuation rules in plain sentences, built from its options alone."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from approvals.presentation.methodology_text import MethodologySection, Sentences, listed, route_sentence, sections_of
from core.history import diffs
from core.presentation.formatting import day, number
from market.models.labels import AGENCIES, SECURITY_TYPES
from valuation.engine.nav.enums import Measure
from valuation.engine.rules import IncomeDate, Rung, SpreadBase
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.labels import MEASURES, RUNGS
from valuation.models.rating_groups import GROUP_FIELDS

_RUNGS = {
    Rung.BANKRUPT: gettext_lazy("Zero, once the issuer is declared bankrupt."),
    Rung.MATURED: gettext_lazy(
        "An appraisal or the fund's judgement; failing those, the principal still due, or zero if impaired."
    ),
    Rung.ACTIVE_MARKET: gettext_lazy(
        "The market price if it lies between the last bid and offer; the bid if it is lower; the mid price if higher."
    ),
    Rung.APPRAISAL: gettext_lazy("The value in a report whose age, in months, is at most %(appraisal_months)s."),
    Rung.RECENT_PRICE: gettext_lazy(
        "The latest market price (2). Trading days searched: %(bond_lookback)s for a bond, %(share_lookback)s for a "
        "share, and only the day itself for an impaired security."
    ),
    Rung.VENDOR: gettext_lazy(
        "The day's price from %(first_vendor)s in algorithm 1, or %(second_vendor)s in algorithm 2."
    ),
    Rung.MODEL: gettext_lazy("The present value of a rouble bond's flows, unless it is impaired."),
    Rung.ADJUSTED_PRICE: gettext_lazy(
        "The last price, moved with %(share_index)s. Trading days searched: %(adjusted_days)s. "
        "Decimals: %(adjusted_places)s."
    ),
    Rung.SUBSTITUTE: gettext_lazy(
        "The price of the main issue, the represented shares or the converted security. "
        "Days for which a placement or conversion price is kept: %(substitute_days)s."
    ),
    Rung.JUDGEMENT: gettext_lazy("The value that the fund has approved; failing that, zero if impaired."),
}


def describe(version: PolicyVersion) -> list[MethodologySection]:
    """Return a version's sections in plain sentences."""
    return sections_of(version, SECTIONS)


def differences(before: PolicyVersion, version: PolicyVersion) -> list[diffs.FieldChange]:
    """Return how two versions differ, in their options and in their groups."""
    changes = diffs.differences(before, version, version.option_names())
    old, new = ({group.name: group for group in side.groups.all()} for side in (before, version))
    absent = RatingGroup(multiplier=None)  # type: ignore[misc]
    fields = ["position", *(name for name in GROUP_FIELDS if name != "name")]
    for name in new | old:
        label = _("Group %s") % name
        changes += [
            diffs.FieldChange(f"{label} · {change.label}", change.before, change.after)
            for change in diffs.differences(old.get(name, absent), new.get(name, absent), fields)
        ]
    return changes


def daily_spread_sentence(group: Any, government_index: str, spread_base: str = SpreadBase.GOVERNMENT_INDEX) -> str:
    """Return the formula of a group's daily spread in words."""
    figures = {"indices": ", ".join(group.indices), "government": government_index}
    if spread_base == SpreadBase.CURVE and len(group.indices) > 1:
        sentence = (
            _("Daily spread: the mean of the yields of %(indices)s, each less that day's curve rate at its duration.")
            % figures
        )
    elif spread_base == SpreadBase.CURVE:
        sentence = _("Daily spread: the yield of %(indices)s less that day's curve rate at its duration.") % figures
    elif len(group.indices) > 1:
        sentence = _("Daily spread: the mean yield of %(indices)s less that of %(government)s.") % figures
    else:
        sentence = _("Daily spread: the yield of %(indices)s less that of %(government)s.") % figures
    if group.multiplier == 1:
        return sentence
    return f"{sentence} " + _("It is multiplied by %s.") % number(group.multiplier)


def _ladder(version: PolicyVersion) -> Sentences:
    yield _("Algorithm 1 is for Russian issuers' rouble securities, and foreign issuers' with an active home market.")
    if version.currency_bonds_at_home:
        yield _(
            "It is also for a bond in another currency that has quotes at home. Such a bond is valued in its own "
            "currency, with no adequacy test and no model price."
        )
    yield _("Algorithm 2 is for Russia's external bonds and the rest.")
    yield _("In both, the first of these rungs that gives a price is taken.")
    for place, rung in enumerate(map(Rung, version.ladder), 1):
        yield f"{place}. {RUNGS[rung]}. {str(_RUNGS[rung]) % vars(version)}"
    if Rung.ADJUSTED_PRICE in version.ladder:
        types = listed(version.adjusted_types, SECURITY_TYPES) or "—"
        yield _("Securities whose last price is adjusted: %s.") % types
    yield _("The greatest age of a curve or an exchange rate, in days: %s.") % version.max_age


def _activity(version: PolicyVersion) -> Sentences:
    yield _(
        "Trading days tested: %(days)s. The least number of market trades in them: %(trades)s; "
        "the least turnover: %(turnover)s RUB."
    ) % {"days": version.active_days, "trades": version.active_trades, "turnover": number(version.active_turnover)}
    sentence = _("The day has a price, a bid and an offer, with a spread of at most %(spread)s%% of the offer.")
    yield sentence % {"spread": number(version.active_spread)}
    yield _("Abroad, the main market is the active venue with the largest volume. Days compared: %s.") % (
        version.volume_days
    )
    if version.venues:
        yield _("Accessible foreign venues: %s.") % ", ".join(version.venues)


def _model(version: PolicyVersion) -> Sentences:
    yield _("Flows are discounted at the zero-coupon curve's rate for the bond's term, plus a credit spread.")
    yield _(
        "Decimals of the term: %(term_places)s; of the curve's rate: %(curve_places)s; of the price: %(price_places)s."
    ) % vars(version)
    yield _("Decimals of each flow, and of accrued interest: %s.") % version.flow_places
    yield (
        _(
            "The spread is the fund's expert one, if its age in months is at most %s; otherwise zero for a "
            "federal bond, and the rating group's median with any premium for the rest."
        )
        % version.expert_spread_months
    )


def _forecasts(version: PolicyVersion) -> Sentences:
    yield _("The coupon index that means inflation: %s.") % version.inflation_index
    if version.reference_maturity:
        yield _(
            "Through the year of %(date)s, when the reference bond matures, inflation is the curve's rate less that "
            "bond's real yield, %(code)s. After that it is the fund's forecast."
        ) % {"date": day(version.reference_maturity), "code": version.reference_yield}
    else:
        yield _("Inflation is the fund's forecast.")
    yield _("The fund's inflation forecast puts a bond that matures after %s in level 3.") % (
        version.last_observable_year
    )
    if version.forecast_indices:
        yield _("Its forecast of any of these puts a bond in level 3: %s.") % ", ".join(version.forecast_indices)


def _groups(version: PolicyVersion) -> Sentences:
    yield _("A bond is in the best group that its current ratings reach, unless the fund sets its group.")
    groups = list(version.groups.all())
    for group in groups:
        spread = daily_spread_sentence(group, version.government_index, version.spread_base)
        yield f"{_members(group, is_last=group == groups[-1])} {spread}"
    counted = version.spread_rules().agencies
    if others := [str(name) for agency, name in AGENCIES.items() if agency not in counted]:
        yield _("These rules do not count the ratings of: %(agencies)s.") % {"agencies": ", ".join(others)}
    yield _(
        "A group's spread is the median of its daily spreads, in basis points. "
        "Trading days taken: %(spread_days)s; decimals kept: %(spread_places)s."
    ) % vars(version)
    if version.outlier_limit is not None:
        yield _("A daily spread more than %s bp from its median gives a warning.") % number(version.outlier_limit)
    if version.warn_of_median_order:
        yield _("A median below that of the better group gives a warning.")


def _members(group: RatingGroup, *, is_last: bool) -> str:
    if is_last:
        return _("Group %s: all other bonds, and those with no rating.") % group
    floors = "; ".join(f"{AGENCIES[agency]} {floor}" for agency, floor in group.floors().items())
    return _("Group %(group)s, down to: %(floors)s.") % {"group": group, "floors": floors or "—"}


def _adequacy(version: PolicyVersion) -> Sentences:
    yield _("A bond's observed price must lie between its model prices at the two ends of its group's band.")
    yield _(
        "The band starts at the median of the group above (zero for the best) and ends as far above the group's own "
        "median; for the last group, at twice the median of the group above. Each end is widened by %s bp."
    ) % number(version.epsilon)
    yield (
        _(
            "Federal, foreign-currency and impaired bonds are not tested, nor those with fewer months to their horizon "
            "than %s."
        )
        % version.untested_months
    )


def _check(version: PolicyVersion) -> Sentences:
    if version.check_better_index:
        yield _(
            "The groups may need revising if the mean yield of %(check_worse_index)s exceeds that of "
            "%(check_better_index)s by more than %(gap)s pp, while the latter exceeds that of %(government_index)s. "
            "Trading days averaged: %(check_days)s."
        ) % {**vars(version), "gap": number(version.check_gap)}
    if version.check_sovereign_grade:
        yield _("The groups may need revising if Russia is rated %s or better on an international scale.") % (
            version.check_sovereign_grade
        )


def _impairment(version: PolicyVersion) -> Sentences:
    yield _("An issuer's securities are impaired by its bankruptcy or default, or by the fund's judgement.")
    yield _(
        "They are also impaired while a payment to the fund is over %(overdue_days)s working days late, "
        "or %(overdue_income_days)s for income on shares and units."
    ) % vars(version)
    yield _("A debt is discounted if it is due in more months than %s.") % version.discount_after_months


def _income(version: PolicyVersion) -> Sentences:
    yield _("A dividend is recognised on its record date, for the shares held that evening.")
    if version.foreign_dividends == IncomeDate.EX:
        yield _("A foreign share's dividend is recognised on its ex-dividend date.")
    yield _("Income on a Russian fund's units is recognised on the date in its notice.")
    yield _("Income that was not announced is recognised when it is received.")


def _investees(version: PolicyVersion) -> Sentences:
    yield _("Holdings in subsidiaries: %s.") % str(MEASURES[Measure(version.subsidiaries)]).lower()
    yield _("Holdings in associates: %s.") % str(MEASURES[Measure(version.associates)]).lower()
    if version.fund:
        yield _("They are the companies that the fund, %s, controls or influences.") % version.fund


def _rounding(version: PolicyVersion) -> Sentences:
    yield _("Each line is converted to roubles, and then rounded. Decimals: %s.") % version.line_places
    yield _("Decimals of amortised cost, in its own currency: %s.") % version.amortised_places
    yield _("Decimals of interest on a deposit or repo that begins under this version: %s.") % version.interest_places


def _exceptions(version: PolicyVersion) -> Sentences:
    yield _("A value that differs from the last one by more than %(move)s%% is listed for review.") % {
        "move": number(version.large_move)
    }


def _approval(version: PolicyVersion) -> Sentences:
    if version.approved_elsewhere:
        yield _("This version was approved and published elsewhere, and is recorded here with its true first day.")
    yield route_sentence(version.route, version.body)
    yield _("Working days between the disclosure of a change and its first day in force: at least %s.") % (
        version.notice_working_days
    )


SECTIONS: dict[str, tuple[Any, Callable[[PolicyVersion], Sentences]]] = {
    "ladder": (gettext_lazy("The ladder of prices"), _ladder),
    "activity": (gettext_lazy("The active-market test"), _activity),
    "model": (gettext_lazy("A bond's model price"), _model),
    "forecasts": (gettext_lazy("Inflation and other forecasts"), _forecasts),
    "groups": (gettext_lazy("Rating groups and spreads"), _groups),
    "adequacy": (gettext_lazy("The adequacy test"), _adequacy),
    "check": (gettext_lazy("The quarterly check of the groups"), _check),
    "impairment": (gettext_lazy("Impairment and debts"), _impairment),
    "income": (gettext_lazy("Dividends and income on units"), _income),
    "investees": (gettext_lazy("Subsidiaries and associates"), _investees),
    "rounding": (gettext_lazy("Rounding in NAV"), _rounding),
    "exceptions": (gettext_lazy("Large moves"), _exceptions),
    "approval": (gettext_lazy("Changing these rules"), _approval),
}
