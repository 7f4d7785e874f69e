"""The quarterly check of whether the rating groups still fit the market [appendix B]."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import exact, ratio, total
from core.engine.notes import Note
from market.engine.enums import Agency
from market.engine.ratings import SCALES, AgencyRating
from valuation.engine.fair_value.facts import Market

SHOWN_PLACES = 4


@dataclass(frozen=True, slots=True)
class GroupCheckRules:
    """The options of the quarterly check.

    `gap` is in percentage points, and `sovereign_grade` as S&P writes it. What is blank is not checked.
    """

    days: int
    government_index: str
    better_index: str
    worse_index: str
    gap: Decimal
    sovereign_grade: str


@exact
def yields_apart(market: Market, rules: GroupCheckRules) -> Note | None:
    """Return a note if the worse index's mean yield is too far above the better one's.

    Sums are compared in place of means, so that no rounding decides.
    """
    if not rules.better_index:
        return None
    days = market.window(rules.days)
    government, better, worse = (
        total(market.indicator(code, day) for day in days)
        for code in (rules.government_index, rules.better_index, rules.worse_index)
    )
    if worse - better <= rules.gap * len(days) or better <= government:
        return None
    return Note.of(
        "group_yields_apart",
        date=market.date,
        days=Decimal(len(days)),
        better=rules.better_index,
        worse=rules.worse_index,
        gap=ratio(worse - better, Decimal(len(days)), SHOWN_PLACES),
        limit=rules.gap,
    )


def sovereign_rating_reached(current: Iterable[AgencyRating], rules: GroupCheckRules) -> AgencyRating | None:
    """Return a rating of the state at or above the rules' grade, if it has one.

    A state tops its own national scale whatever its standing, so only international ratings count.
    """
    if not rules.sovereign_grade:
        return None
    least = SCALES[Agency.SP][rules.sovereign_grade]
    for opinion in current:
        grade = SCALES[opinion.agency][opinion.rating]
        if not grade.national and grade.step <= least.step:
            return opinion
    return None
