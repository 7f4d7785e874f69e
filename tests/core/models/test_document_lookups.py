"""A program that filtered documents by their text gets the same rows now that they may be packed."""

import pickle

import pytest
from django.db import NotSupportedError
from django.db.models import Count, Exists, F, OuterRef, Q

from approvals.models import Evidence
from core.engine import documents
from core.models.document_field import DamagedDocument
from core.models.packing import compressed, pack
from tests.proof.forging import with_triggers_off
from tests.upgrade.databases import sql

pytestmark = pytest.mark.django_db

TEXTS = [documents.dumps({"code": code, "rest": ["Сбер 100%"] * 30}) for code in ("SBER", "GAZP", "LKOH")]
SBER, GAZP, LKOH = KEYS = [documents.digest(text) for text in TEXTS]


@pytest.fixture(params=["plain", "packed"])
def rows(request):
    packed = [*pack(TEXTS[:1], [None]), compressed(TEXTS[1]), TEXTS[2]]
    for document in packed if request.param == "packed" else TEXTS:
        Evidence.keep(document)
    return Evidence.objects.all()


def keys(rows):
    return set(rows.values_list("pk", flat=True))


def test_each_lookup_compares_the_text(rows):
    expected = [
        (Q(document=TEXTS[0]), {SBER}),
        (Q(document=rows.get(pk=GAZP).document), {GAZP}),
        (Q(document__in=TEXTS[1:]), {GAZP, LKOH}),
        (Q(document__in=[]), set()),
        (Q(document__contains='"GAZP"'), {GAZP}),
        (Q(document__contains="100%"), set(KEYS)),
        (Q(document__contains="1_0"), set()),
        (Q(document__icontains="sber"), {SBER}),
        (Q(document__startswith="{"), set(KEYS)),
        (Q(document__regex="SBER|LKOH"), {SBER, LKOH}),
        (Q(document=None), set()),
    ]
    for condition, found in expected:
        assert keys(rows.filter(condition)) == found, condition
        assert keys(rows.exclude(condition)) == set(KEYS) - found, condition


def test_it_joins_with_other_conditions_and_queries(rows):
    gazp, sber = Q(document__contains="GAZP"), Q(document__contains="SBER")

    assert keys(rows.filter(gazp | Q(pk=LKOH))) == {GAZP, LKOH}
    assert keys(rows.filter(gazp | sber, ~sber, pk__in=KEYS)) == {GAZP}
    assert keys(rows.filter(gazp) | rows.filter(sber)) == keys(rows.filter(gazp).union(rows.filter(sber)))
    assert keys(rows.filter(Exists(rows.filter(gazp, pk=OuterRef("pk"))))) == {GAZP}
    assert rows.filter(gazp | sber).distinct().order_by("pk")[1:].count() == 1
    assert rows.aggregate(found=Count("pk", filter=sber)) == {"found": 1}
    assert rows.annotate(uses=Count("pk")).filter(sber, uses=1).get().pk == SBER
    assert [each.pk for each in pickle.loads(pickle.dumps(rows.filter(sber)))] == [SBER]


def test_what_cannot_be_compared_is_refused_and_other_rows_are_not_unpacked():
    for text in TEXTS:
        Evidence.keep(compressed(text))
    with with_triggers_off():
        sql("UPDATE approvals_evidence SET document = '\":AAAA\"' WHERE sha256 = %s", [GAZP])
        assert keys(Evidence.objects.filter(pk=SBER, document__contains="SBER")) == {SBER}
        assert keys(Evidence.objects.filter(pk__in=Evidence.objects.filter(pk=LKOH, document__contains="{"))) == {LKOH}
        with pytest.raises(DamagedDocument):
            keys(Evidence.objects.filter(document__contains="SBER"))
    with pytest.raises(NotSupportedError):
        keys(Evidence.objects.filter(document__contains=F("sha256")))
