from datetime import date

import pytest
from django.core.exceptions import ValidationError

from market.engine.enums import Agency
from market.engine.ratings import AgencyRating, RatingHistory, is_downgrade, meets_floor, normalise_rating
from market.models import Rating, RatingFloor, Security
from market.selectors.inputs import RatingBook
from tests.files import load_texts, load_yard, places

MAY, JUNE = date(2025, 5, 1), date(2025, 6, 1)
HEADER = "security,agency,from,rating\n"
REAL, EXPECTED = "YARD,acra,2025-05-01,A(RU)\n", "YARD,acra,2025-05-01,eAAA(RU)\n"


@pytest.fixture
def yard(db):
    load_yard()
    return Security.objects.get(code="YARD")


@pytest.mark.parametrize(
    ("agency", "typed", "rating"),
    [
        ("nkr", "АА+.RU", "AA+.ru"),
        ("nra", "ВВВ– |ru|", "BBB-|ru|"),
        ("acra", "aaa(ru.sf)", "AAA(ru.sf)"),
        ("acra", "еААА(RU)", "eAAA(RU)"),
        ("expert_ra", "ruAA (ЕХР)", "ruAA(EXP)"),
        ("expert_ra", "ruAAA.sf(EXP)", "ruAAA.sf(EXP)"),
        ("nkr", "AA+|ru|", None),
        ("nra", "AA+", None),
        ("nkr", "eAAA(RU)", None),
    ],
)
def test_each_russian_agency_has_its_own_notation(agency, typed, rating):
    assert normalise_rating(Agency(agency), typed) == rating


@pytest.mark.parametrize(
    ("agency", "lowest"), [("acra", "C(RU)"), ("expert_ra", "ruC"), ("nkr", "C.ru"), ("nra", "C|ru|")]
)
def test_a_bare_d_is_below_every_grade(agency, lowest):
    agency = Agency(agency)
    assert normalise_rating(agency, "d") == "D"
    assert not meets_floor(agency, "D", lowest)
    assert is_downgrade(agency, lowest, "D")
    assert not is_downgrade(agency, "D", lowest)


def test_an_expected_rating_hides_neither_an_earlier_one_nor_the_issuers():
    real, expected = AgencyRating(Agency.ACRA, MAY, "A(RU)"), AgencyRating(Agency.ACRA, JUNE, "eAAA(RU)")
    assert RatingHistory(issue=(real, expected)).current(JUNE) == ("issue", (real,))
    assert RatingHistory(issue=(expected,), issuer=(real,)).current(JUNE) == ("issuer", (real,))


def test_agencies_are_known_by_their_russian_names(yard):
    names = {"ООО «НКР»": "A.ru", 'ООО "НРА"': "A|ru|", "АКРА (АО)": "D"}
    rows = [f"YARD;{name};01.05.2025;{rating}" for name, rating in names.items()]
    load_texts(ratings="\n".join(["Ценная бумага;Агентство;С;Рейтинг", *rows]))
    assert dict(Rating.objects.values_list("agency", "rating")) == {"nkr": "A.ru", "nra": "A|ru|", "acra": "D"}


def test_an_expected_rating_loads_and_stays_out_of_the_facts(yard):
    load_texts(ratings=HEADER + EXPECTED)
    assert Rating.objects.get().is_expected
    assert RatingBook(JUNE).of(yard) == RatingHistory()


@pytest.mark.parametrize("files", [[REAL + EXPECTED], [EXPECTED + REAL], [REAL, EXPECTED], [EXPECTED, REAL]])
def test_an_expected_rating_gives_way_to_a_real_one_of_the_same_day(yard, files):
    assert all(load_texts(ratings=HEADER + rows).saved for rows in files)
    assert Rating.objects.get().rating == "A(RU)"


def test_an_expected_rating_that_gives_way_is_warned_of(yard):
    assert places(load_texts(ratings=HEADER + EXPECTED + REAL).warnings) == [(2, "rating", "eAAA(RU)")]


@pytest.mark.parametrize(("rating", "debt", "warned"), [("AA", "", True), ("AA", "foreign", False), ("D", "", False)])
def test_acras_rating_without_its_suffix_is_warned_of(yard, rating, debt, warned):
    report = load_texts(ratings=f"security,agency,from,rating,debt\nYARD,acra,2025-05-01,{rating},{debt}")
    assert report.saved
    assert places(report.warnings) == [(2, "rating", rating)] * warned


def test_an_international_rating_is_for_foreign_debt_once_acra_has_given_a_national_one(yard):
    load_texts(ratings=HEADER + REAL + "YARD,acra,2025-04-01,B\nYARD,acra,2025-06-01,BB\n")
    history = RatingBook(JUNE).of(yard)
    asked = [(date(2025, 4, 1), "RUB"), (JUNE, "RUB"), (JUNE, "USD")]
    assert [history.current(*each)[1][0].rating for each in asked] == ["B", "A(RU)", "BB"]


def test_a_floor_is_never_an_expected_rating(db):
    report = load_texts(rating_floors="agency,from,rating\nexpert_ra,2025-05-01,ruA(EXP)")
    assert places(report.faults) == [(2, "rating", "ruA(EXP)")]
    with pytest.raises(ValidationError):
        RatingFloor(agency="acra", valid_from=MAY, rating="eA(RU)").full_clean()
