import pytest

from freefloat.presentation.methodology_text import describe
from tests.freefloat import ledger


def sections(code):
    return {section.key: section for section in describe(ledger.methodology(code).versions.get())}


@pytest.mark.parametrize(
    ("code", "key", "clause", "words"),
    [
        ("petersburg", "large_holder", "2.3.5", "a stake above 5%"),
        ("petersburg", "precision", "3.1", "nearest 0.01%"),
        ("petersburg", "keep", "3.4.2", "above 15% and the change is at most 2 percentage points"),
        ("spb", "total", "2.2", "on the register's date"),
        ("spb", "relative", "2.3.4.2", "spouse, parent, child."),
        ("spb", "approval", "3.2", "A body decides: Board of directors."),
        ("spb", "review", "3.4.3", "10 March, 10 August"),
        ("eastern", "large_holder", "2.3.7", "5% or more"),
        ("eastern", "disclosure", "3.5", "within 10 working days after the review date"),
        ("eastern", "keep", "", "never"),
    ],
)
def test_a_section_states_its_options_and_clause(db, code, key, clause, words):
    section = sections(code)[key]

    assert section.clause == clause
    assert words in " ".join(section.sentences)


def test_an_unused_segment_is_left_out(db):
    assert sections("eastern").keys() - sections("petersburg").keys() == {"affiliate"}
