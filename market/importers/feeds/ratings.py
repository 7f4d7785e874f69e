"""Reads the exchange's current credit ratings of one issuer or one issue. The reply does not say whose they are."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _

from core.importers import BadCell, Choice, Extract, Outcome, Row, Text
from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.schema.columns import Parser
from core.importers.values.cells import Cell, text_of
from market.engine.enums import Agency, DebtCurrency
from market.engine.ratings import EXPECTED, SCALES, WITHDRAWN, normalise_rating
from market.importers import synonyms
from market.importers.feeds.columns import FeedDate
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.manual_edits import marked_as_feed, read_authorship
from market.importers.ratings import RatingColumn, Ratings
from market.models import Entity, Rating, Security, labels
from market.selectors.matching import EntityIndex, SecurityIndex

OF_ISSUER, OF_ISSUE = "cci_rating_companies", "cci_rating_securities"

# The exchange's numbers for the national scales of credit ratings, plain and structured. Other scales hold
# stand-alone assessments, international ratings and the like, some in the very same letters.
NATIONAL_SCALES = {"1", "2", "18", "20", "29", "32"}
_ASSESSMENT_SCALES = {"11", "43", "48", "53", "54", "55", "56", "57", "58"}

_ISIN_IN_NAME = re.compile(r"isin_([A-Z]{2}[A-Z0-9]{9}[0-9])", re.IGNORECASE | re.ASCII)
_INN_IN_NAME = re.compile(r"inn_([0-9]{10,12})", re.IGNORECASE | re.ASCII)


class DayOfMoment(FeedDate):
    """The date part of a timestamp."""

    def parse(self, cell: Cell) -> date | None:
        return super().parse(text_of(cell).partition(" ")[0])


class KnownAgency(Choice):
    """A rating agency. One that Fairfloat does not know reads as a blank, so that the others' ratings still load."""

    def parser(self, sheet: Sheet) -> Parser:
        strict = super().parser(sheet)

        def parse(cell: Cell) -> Agency | None:
            try:
                return Agency(strict(cell))
            except BadCell:
                return None

        return parse


_COLUMNS = {
    "AGENCY_NAME_SHORT_RU": KnownAgency("agency", labels=labels.AGENCIES, synonyms=synonyms.AGENCIES),
    "RATING_BOOK_ID": Text("scale"),
    "RATING_DATE": DayOfMoment("from", required=True),
    "RATING_PUBLICATE_DATE": DayOfMoment("published"),
    "RATING_LEVEL_NAME_SHORT_RU": RatingColumn("rating", required=True),
}


class ExchangeRatings(Ratings):
    """The table that saves the exchange's ratings, after people's. It is not registered, since nobody fills it in."""

    after: Any = ("ratings",)
    suppliable = ("security",)


RATINGS = ExchangeRatings()


def ratings(block: DataBlock) -> list[Extract]:
    """Return a block's ratings, for the subject that the file's name or the person loading it gives."""
    file_name = PurePath(block.source.name).name
    named = _ISIN_IN_NAME.search(file_name)
    codes = [text_of(code) for code in (named and named[1], block.run.given.get("security")) if code]
    inn = _INN_IN_NAME.search(file_name) if block.name == OF_ISSUER else None
    if not (codes or inn):
        raise BadFile(
            _(
                "The reply does not say whose ratings these are. Give the security (--security), or put isin_ and "
                "its ISIN in the file's name. For an issuer's ratings, any of its securities will do, "
                "or inn_ and its INN."
            )
        )
    refine = partial(_ratings, block.name, codes, inn[1] if inn else "")
    return marked_as_feed(block, block.name).extract(RATINGS, _COLUMNS, refine)


def _ratings(kind: str, codes: list[str], inn: str, rows: Iterator[Row]) -> Iterator[Row]:
    read = list(rows)
    try:
        subject = _subject(kind, codes, inn)
    except BadCell as fault:
        for row in read[:1]:
            row.part.refuse(str(fault))
        return
    whose = {"security" if kind == OF_ISSUE else "entity": subject}
    authors = read_authorship(Rating.history.filter(**whose))
    overruled = {(version.agency, version.valid_from) for version in authors.overruled}
    entered = Rating.objects.filter(**whose, debt=DebtCurrency.ANY).exclude(pk__in=authors.fed)
    by_hand = {(rating.agency, rating.valid_from): rating.rating for rating in entered}
    for row in _one_for_each_agency(filter(_is_credit_rating, read)):
        key = row["agency"], row["from"]
        if key in by_hand:
            row.part.count(Outcome.UNCHANGED)
            if by_hand[key] != row["rating"]:
                message = _("A person entered this rating as %(rating)s, and that stays.")
                row.warn(message % {"rating": by_hand[key]}, "rating")
        elif key in overruled:
            row.notice(_("A person moved or deleted this rating, so it was left out."), "rating")
        else:
            yield replace(row, values={name: row[name] for name in ("agency", "from", "rating")} | whose)


def _subject(kind: str, codes: list[str], inn: str) -> Entity | Security:
    securities = list(map(SecurityIndex(), codes))
    named: list[Entity | Security | None] = [each if kind == OF_ISSUE else each.issuer for each in securities]
    if inn:
        named.append(EntityIndex()(inn))
    if named[0] is None:
        raise BadCell(_("The issuer of %(code)s is not known yet. Enter it first.") % {"code": codes[0]})
    if len(set(named)) > 1:
        raise BadCell(_("The file's name and the given security disagree on whose ratings these are."))
    return named[0]


def _is_credit_rating(row: Row) -> bool:
    """Say whether a row is a rating on a national scale, or its withdrawal, and warn of one that cannot be told."""
    if row["agency"] is None:
        row.warn(_("This agency is not known, so its rating was left out."), "agency")
        return False
    if row["scale"] in _ASSESSMENT_SCALES:
        row.notice(_("A stand-alone assessment is not a credit rating, and was left out."), "rating")
        return False
    agency, text = Agency(row["agency"]), row["rating"]
    rating = text if text == WITHDRAWN else normalise_rating(agency, text)
    is_national = rating in EXPECTED or (rating in SCALES[agency] and SCALES[agency][rating].national)
    # On a scale that is not known, only the exact spelling tells: `aa.ru` is an assessment, and `AA.ru` a rating.
    if not (rating if row["scale"] in (None, *NATIONAL_SCALES) else is_national and rating == text):
        row.warn(_("This is not a credit rating on a national scale, so it was left out."), "rating")
        return False
    # Nobody could act on a rating before it was published.
    row.values |= {"rating": rating, "from": max(row["from"], row["published"] or row["from"])}
    return True


def _one_for_each_agency(rows: Iterator[Row]) -> Iterator[Row]:
    """Yield each agency's rating in force. One that was withdrawn on one scale does not end that on another."""
    scales: defaultdict[str, dict[object, Row]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: row["from"]):
        scales[row["agency"]][row["scale"], row["rating"] in EXPECTED] = row
    for latest in scales.values():
        yield max(
            latest.values(), key=lambda row: (row["rating"] not in EXPECTED, row["rating"] != WITHDRAWN, row["from"])
        )
