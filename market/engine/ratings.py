"""Agencies' scales, and which ratings are current."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from core.engine.dates import latest_on
from market.engine.enums import ROUBLE, Agency, DebtCurrency

WITHDRAWN = "withdrawn"
DEFAULT = "D"
_DEFAULTS = ("RD", "SD", DEFAULT)

_LETTERS = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C RD SD D"
_NUMBERED = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"
# Each agency's grades, and how it writes them on its national and its international scale.
_NOTATIONS = {
    Agency.ACRA: (_LETTERS, ["{}(RU)", "{}(ru.sf)"], ["{}"]),
    Agency.EXPERT_RA: (_LETTERS, ["ru{}", "ru{}.sf"], []),
    Agency.NKR: (_LETTERS, ["{}.ru"], []),
    Agency.NRA: (_LETTERS, ["{}|ru|"], []),
    Agency.MOODYS: (_NUMBERED, ["{}.ru"], ["{}"]),
    Agency.SP: (_LETTERS, ["ru{}"], ["{}"]),
    Agency.FITCH: (_LETTERS, ["{}(rus)"], ["{}"]),
}
# How an agency writes the rating that it expects to give to an issue not yet placed.
_EXPECTED_NOTATIONS = {
    Agency.ACRA: ["e{}(RU)", "e{}(ru.sf)"],
    Agency.EXPERT_RA: ["ru{}(EXP)", "ru{}.sf(EXP)"],
}
_LOOK_ALIKES = str.maketrans("авсехр–—−‑│¦", "abcexp----||")
# The agencies whose ratings the first release put into evidence, whether or not a methodology used them.
_FIRST_AGENCIES = frozenset({Agency.ACRA, Agency.EXPERT_RA, Agency.MOODYS, Agency.SP, Agency.FITCH})


@dataclass(frozen=True, slots=True)
class Grade:
    """A rating's place on a national or an international scale. Step 0 is the best."""

    national: bool
    step: int


def _scale(grades: str, national: list[str], international: list[str]) -> dict[str, Grade]:
    steps = grades.split()
    scale = {
        notation.format(grade): Grade(notation in national, step)
        for notation in national + international
        for step, grade in enumerate(steps)
    }
    if DEFAULT in steps:  # an agency with only a national scale writes a bare D too
        scale.setdefault(DEFAULT, Grade(national=True, step=steps.index(DEFAULT)))
    return scale


# The ratings that count. Expected ones are on no scale.
SCALES = {agency: _scale(*notations) for agency, notations in _NOTATIONS.items()}
_EXPECTED = {
    agency: [notation.format(grade) for notation in notations for grade in _LETTERS.split()]
    for agency, notations in _EXPECTED_NOTATIONS.items()
}
EXPECTED = frozenset(rating for ratings in _EXPECTED.values() for rating in ratings)
_SPELLINGS = {
    agency: {rating.lower(): rating for rating in (*scale, *_EXPECTED.get(agency, ()))}
    for agency, scale in SCALES.items()
}


def normalise_rating(agency: Agency, text: str) -> str | None:
    """Return a rating as its agency writes it, or None if it has no such rating.

    Case, spaces and Cyrillic look-alikes are ignored.
    """
    return _SPELLINGS[agency].get("".join(text.lower().translate(_LOOK_ALIKES).split()))


def is_downgrade(agency: Agency, old: str, new: str) -> bool:
    """Say whether a rating fell. Two scales are not compared, but a bare D is the bottom of both."""
    before, after = SCALES[agency][old], SCALES[agency][new]
    return (before.national == after.national or new == DEFAULT) and after.step > before.step


def meets_floor(agency: Agency, rating: str, floor: str) -> bool:
    """Say whether a rating is at a floor or better.

    National and international scales never meet each other's floors.
    """
    grade, least = SCALES[agency][rating], SCALES[agency][floor]
    return grade.national == least.national and grade.step <= least.step


@dataclass(frozen=True, slots=True)
class AgencyRating:
    """One agency's rating, from a date."""

    agency: Agency
    date: date
    rating: str
    debt: DebtCurrency = DebtCurrency.ANY


def is_acra_international(agency: Agency, rating: str) -> bool:
    """Say whether this is a grade on ACRA's international scale. A default is on both its scales."""
    grade = SCALES[agency].get(rating)
    return agency == Agency.ACRA and grade is not None and not grade.national and rating not in _DEFAULTS


def with_scales_apart(opinions: Sequence[AgencyRating]) -> tuple[AgencyRating, ...]:
    """Return one subject's ratings, with ACRA's international ones kept from hiding its national ones.

    Such a rating that names no debt, and follows a national one, is taken to be for foreign-currency debt.
    """
    if len(opinions) <= 1:
        return tuple(opinions)
    scale = SCALES[Agency.ACRA]
    own = (each for each in opinions if each.agency == Agency.ACRA and each.rating in scale)
    first_national = min((each.date for each in own if scale[each.rating].national), default=date.max)
    return tuple(
        replace(each, debt=DebtCurrency.FOREIGN)
        if each.date > first_national
        and each.debt == DebtCurrency.ANY
        and is_acra_international(each.agency, each.rating)
        else each
        for each in opinions
    )


class RatingSubject(StrEnum):
    """Whose rating stands for a bond, in order of preference."""

    ISSUE = "issue"
    ISSUER = "issuer"
    GUARANTOR = "guarantor"


@dataclass(frozen=True, slots=True)
class RatingHistory:
    """Every rating of a security, its issuer and its guarantor."""

    issue: tuple[AgencyRating, ...] = ()
    issuer: tuple[AgencyRating, ...] = ()
    guarantor: tuple[AgencyRating, ...] = ()

    def current(self, day: date, currency: str = ROUBLE) -> tuple[RatingSubject | None, tuple[AgencyRating, ...]]:
        """Return the first of issue, issuer and guarantor that has ratings on a day, with those ratings."""
        for rated, opinions in zip(RatingSubject, (self.issue, self.issuer, self.guarantor), strict=True):
            if found := current_ratings(opinions, day, currency):
                return rated, found
        return None, ()

    def by(self, agencies: Collection[Agency]) -> "RatingHistory":
        """Return what these agencies alone have said."""
        subjects = (self.issue, self.issuer, self.guarantor)
        return RatingHistory(*(tuple(each for each in opinions if each.agency in agencies) for opinions in subjects))

    def for_methodology(
        self, agencies: Collection[Agency], outcome: Callable[["RatingHistory"], object]
    ) -> "RatingHistory":
        """Return the opinions to hand to a methodology that has floors only for `agencies`.

        Another agency's rating of an issue must not hide its issuer's. Those of the first five agencies are left in
        where they do not change the `outcome`, so that facts which were submitted with them keep their digest.
        """
        used, kept = self.by(agencies), self.by({*agencies, *_FIRST_AGENCIES})
        return kept if kept == used or outcome(kept) == outcome(used) else used


def current_ratings(opinions: Iterable[AgencyRating], day: date, currency: str = ROUBLE) -> tuple[AgencyRating, ...]:
    """Return each agency's latest rating, expected ones aside.

    Where it gives two, take that for the debt's currency.
    """
    other = DebtCurrency.FOREIGN if currency == ROUBLE else DebtCurrency.ROUBLE
    given = sorted(
        (opinion for opinion in opinions if opinion.date <= day and opinion.rating not in EXPECTED),
        key=lambda opinion: opinion.debt == DebtCurrency.ANY,
    )
    found = []
    for agency in sorted({opinion.agency for opinion in given}):
        own = [opinion for opinion in given if opinion.agency == agency]
        matching = [opinion for opinion in own if opinion.debt != other]
        latest = latest_on(day, matching or own, lambda opinion: opinion.date)
        if latest and latest.rating != WITHDRAWN:
            found.append(latest)
    return tuple(found)


def meets_any_floor(opinions: Iterable[AgencyRating], floors: Mapping[Agency, str]) -> bool:
    """Say whether any of these ratings is at its agency's floor or better."""
    return any(
        each.agency in floors and meets_floor(each.agency, each.rating, floors[each.agency]) for each in opinions
    )
