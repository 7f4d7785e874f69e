import pickle
from random import Random

import pytest
from django.db import DatabaseError, transaction
from django.db.models import Subquery

from approvals.models import Evidence
from core.engine import documents
from core.models import SharedPart
from core.models.document_field import DamagedDocument, part_in
from core.models.packing import compressed, pack, shared
from tests.proof.forging import with_triggers_off
from tests.upgrade.databases import sql

pytestmark = pytest.mark.django_db


def days(count, length=40):
    """Documents that each drop an old quote and gain a new one."""
    chance = Random(1)
    quotes = [[f'Ж "{chance.random()}" :\n', chance.random()] for _ in range(count + length)]
    return [documents.dumps({"quotes": quotes[day : day + length]}) for day in range(count)]


def part_of(evidence):
    return Evidence.objects.values_list(part_in("document"), flat=True).get(pk=evidence.pk)


def keep(text, after=None):
    return Evidence.keep(*pack([text], [after and part_of(after)]))


def read(evidence):
    return Evidence.objects.get(pk=evidence.pk).document


def test_documents_share_a_part_until_they_have_drifted_and_all_read_back():
    texts, last = days(60), None
    for text in texts:
        last = keep(text, last)
    assert dict(Evidence.objects.values_list("pk", "document")) == {documents.digest(each): each for each in texts}
    assert 1 < SharedPart.objects.count() < 5


@pytest.mark.parametrize(
    "store", [str, compressed, lambda text: shared(compressed(text)), lambda t: pack([t], [""])[0]]
)
@pytest.mark.parametrize("text", ["", "{}", *days(1)], ids=len)
def test_every_way_of_reading_gives_the_text(store, text):
    Evidence.keep(store(text))
    rows = Evidence.objects.all()
    assert rows.get().document == rows.defer("document").get().document == text
    assert rows.values_list(Subquery(rows.values("document")), flat=True).get() == text
    assert pickle.loads(pickle.dumps(rows.get())).document == text
    assert rows.exclude(document="").exists() == bool(text)


def test_a_shared_difference_is_stored_once_and_the_next_document_rests_on_its_base():
    first, second, third = days(3)
    base = keep(first)
    (difference,) = pack([second], [part_of(base)])
    assert shared(shared(difference)).stored == shared(difference).stored
    kept = Evidence.keep(shared(difference))
    later = keep(third, kept)

    assert (read(kept), read(later)) == (second, third)
    assert part_of(later) == part_of(base) != part_of(kept)
    assert SharedPart.objects.count() == 2


def test_equal_documents_share_a_part_within_a_batch_and_across_batches(monkeypatch):
    monkeypatch.setattr("core.models.packing._BATCH", 2)
    first, second, third = days(3)
    texts = [first, first, "{}", second, first, third]
    packed = pack(texts, [None] * len(texts))

    assert packed == texts
    assert [read(Evidence.keep(each)) for each in packed] == texts
    assert SharedPart.objects.count() == 3


def test_text_derived_from_a_packed_document_is_saved_as_it_is():
    (text,) = days(1)
    assert read(Evidence.keep(read(keep(text)) + " ")) == text + " "


@pytest.mark.parametrize(
    "forgery",
    [
        "DELETE FROM core_sharedpart WHERE base = ''",
        "DELETE FROM core_sharedpart WHERE base <> ''",
        "UPDATE core_sharedpart SET content = (SELECT content FROM core_sharedpart ORDER BY id DESC LIMIT 1)",
        "UPDATE core_sharedpart SET base = ''",
        "UPDATE approvals_evidence SET document = document || 'x'",
    ],
)
def test_a_document_whose_part_was_forged_is_refused_and_the_next_does_not_rest_on_it(forgery):
    first, second, third, other = *days(3), days(200)[-1]
    kept = Evidence.keep(shared(*pack([second], [part_of(keep(first))])))
    keep(other)
    with with_triggers_off():
        sql("ALTER TABLE core_sharedpart DROP CONSTRAINT shared_part_has_its_hash")
        sql(forgery)
        with pytest.raises(DamagedDocument):
            read(kept)
        assert read(keep(third, kept)) == third
        Evidence.objects.filter(pk=documents.digest(first)).delete()
        assert read(keep(first)) == first


def test_a_part_is_not_changed_deleted_or_entered_under_anothers_hash():
    keep(*days(1))
    parts = SharedPart.objects.all()
    for write in (
        parts.delete,
        lambda: parts.update(id=99),
        lambda: parts.create(sha256=parts[0].sha256, content=b"x"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            write()


def test_what_was_once_stored_is_read_whatever_the_compressor_gives_today():
    part = "611572dca24ae64def5a186404ceeb8c3adddb8bcb66d912faac46f9d17ea2d8"
    sql(f"""
        INSERT INTO core_sharedpart (sha256, base, content) VALUES ('{part}', '', decode('
            KLUv/WQuAC0FAOZSKBaQJ8Uce/x6xSW++yLb3d3dq7EnM80JJAAgACAAkzyyyJVDzo79uvXq1KdLb4+e47dd07PcA6AwHAwIEBgU
            DAgBddJIH2100UQPLXTpoHPG+Waba6Z5Zpk7x5wyyiebXBJ10z233L3jThvts80um+yxxa4ddtZYX2111VRPLXXrCAkBmWN+ueWV
            Uz655M0jTxzxww0vnPDBBS8eeN543213ANUwg8Y=', 'base64'));
        INSERT INTO approvals_evidence (sha256, document)
        VALUES ('any', '"{part}:KLUv/WQwAIUAADAsMTAwXX0CABwvqyAmXkDr6d+c"')
    """)
    assert Evidence.objects.get().document == '{"prices":[' + ",".join(map(str, range(1, 101))) + "]}"


def test_raw_and_combined_queries_read_the_text_too():
    first, second = days(2)
    kept = keep(second, keep(first))
    one, other = Evidence.objects.filter(pk=kept.pk), Evidence.objects.filter(pk=documents.digest(first))
    raw = Evidence.objects.raw("SELECT * FROM approvals_evidence WHERE sha256 = %s", [kept.pk])

    assert [each.document for each in raw] == [second]
    assert {each.document for each in one.union(other).order_by("sha256")} == {first, second}
