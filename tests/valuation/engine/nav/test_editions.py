"""Evidence is recalculated by the edition that it names."""

from dataclasses import replace
from pathlib import Path

from core.engine import documents
from tests.valuation.engine.facts import D
from valuation.engine.nav.editions import CURRENT, Edition
from valuation.engine.nav.evidence import NavEvidence

SAMPLES = Path(__file__).parents[3] / "proof/samples"


def test_what_the_first_release_struck_keeps_its_result_under_rulings_since_corrected():
    old = documents.loads((SAMPLES / "nav-1-failed-bank.json").read_text("utf-8"), NavEvidence)
    assert (old.books.edition, old.recalculated()) == (Edition.FIRST, old.result)

    bank = old.books.parties["BANK"]
    books = replace(old.books, edition=CURRENT, parties={"BANK": replace(bank, failed=bank.licence_revoked)})
    fresh = replace(old, books=books, result=replace(old, books=books).recalculated())

    assert (old.result.nav, fresh.result.nav) == (D("12171.44"), D("10999.76"))
    assert not fresh.confirms(old)
