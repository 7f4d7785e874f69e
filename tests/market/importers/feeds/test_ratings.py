import pytest

from core.importers import Source, load
from market.models import Entity, Rating, Security
from tests.market.feed_server import ratings
from tests.market.replies import ledger

pytestmark = pytest.mark.django_db

ISIN, INN = "RU000A0ZZZZ8", "7700000016"
RATED = ["АКРА", 1, "2025-03-03", "AA(RU)"]


@pytest.fixture(autouse=True)
def bond():
    issuer = Entity.objects.create(code="MILL", name="Mill", kind="company", inn=INN)
    return Security.objects.create(code="MILL01", name="Mill 01", type="corporate_bond", issuer=issuer, isin=ISIN)


def loaded(*rows, of="companies", name=f"inn_{INN}.json", **given):
    return load([Source.of_bytes(name, ratings(of, *rows))], None, given=given)


def stored():
    return ledger(Rating, "agency", "valid_from", "rating")


@pytest.mark.parametrize(
    ("how", "whose"),
    [
        ({}, "MILL -"),
        ({"name": "ecbd_7.json", "security": "MILL01"}, "MILL -"),
        ({"of": "securities", "name": f"isin_{ISIN}.json"}, "- MILL01"),
        ({"of": "securities", "name": "saved.json", "security": ISIN}, "- MILL01"),
    ],
)
def test_the_name_or_the_given_security_says_whose_they_are(how, whose):
    loaded(RATED, **how).raise_faults()
    assert ledger(Rating, "entity__code", "security__code", "rating") == [f"{whose} AA(RU)"]


@pytest.mark.parametrize(
    ("how", "why"),
    [
        ({"name": "ecbd_7.json"}, "does not say whose"),
        ({"of": "securities"}, "does not say whose"),
        ({"name": "a.json", "security": "NOPE"}, "No security has this code"),
        ({"name": "a.json", "security": "STRAY"}, "issuer of STRAY is not known"),
        ({"of": "securities", "name": f"isin_{ISIN}.json", "security": "STRAY"}, "disagree"),
    ],
)
def test_ratings_of_nobody_are_refused(how, why):
    Security.objects.create(code="STRAY", name="Stray")
    (fault,) = loaded(RATED, **how).faults
    assert why in fault.message


def test_a_withdrawal_follows_the_rating_that_it_ends():
    loaded(RATED, ["НРА", 32, "2025-01-20", "BB|ru|"]).raise_faults()
    loaded(["АКРА", 1, "2025-05-05", "Отозван"], ["НРА", 32, "2025-01-20", "BB|ru|"]).raise_faults()

    assert stored() == ["acra 2025-03-03 AA(RU)", "acra 2025-05-05 withdrawn", "nra 2025-01-20 BB|ru|"]


def test_a_rating_holds_from_its_publication():
    loaded([*RATED, "2025-03-05"]).raise_faults()
    assert stored() == ["acra 2025-03-05 AA(RU)"]


@pytest.mark.parametrize(
    ("other", "warned"),
    [
        (["АКРА", 2, "2025-05-05", "Отозван"], False),
        (["АКРА", 1, "2025-03-03", "eAA(RU)"], False),
        (["НКР", 43, "2025-05-05", "aaa.ru"], False),
        (["НКР", 99, "2025-05-05", "aaa.ru"], True),
        (["АКРА", 99, "2025-05-05", "BBB"], True),
        (["НРА", 99, "2025-05-05", "Отозван"], True),
        (["НРА", 32, "2025-05-05", "Приостановлен"], True),
        (["Новое агентство", 77, "2025-05-05", "AAA"], True),
    ],
)
def test_other_scales_and_agencies_do_not_pass_for_the_rating(other, warned):
    report = loaded(RATED, other)

    assert (stored(), bool(report.warnings)) == (["acra 2025-03-03 AA(RU)"], warned)


def test_a_persons_correction_or_deletion_stands(analyst):
    loaded(RATED)
    rating = Rating.objects.get()
    rating.rating = "A(RU)"
    rating.save_by(analyst, "As in the agency's release")

    assert "A(RU), and that stays" in loaded(RATED).warnings[0].message
    assert stored() == ["acra 2025-03-03 A(RU)"]

    rating.delete_by(analyst, "It is another company's")
    loaded(RATED).raise_faults()
    assert stored() == []
