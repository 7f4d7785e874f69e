import ast
import re
from pathlib import Path

import pytest
from django.utils import translation

from core.engine.notes import Note
from market.engine.enums import SecurityType
from tests.valuation.engine.books import op, statement
from tests.valuation.engine.facts import DAY, D, ago, bond, dated, quote, share, value
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread, Substitute, SubstituteOrigin
from valuation.presentation import messages

ROOT = Path(messages.__file__).parents[3]
SOURCES = [
    "valuation/engine/*/*.py",
    "market/engine/bonds.py",
    "market/engine/fx.py",
]
ALERT_SOURCES = {ROOT / "valuation/engine/fair_value/group_check.py"}  # its notes are worded as alerts
MAKERS = ("Note", "Note.of", "CannotCalculate", "self._assume")
# These reach the notes whose code or figures are chosen as the engine runs.
CASES = [
    *(bond(quote(price, last_bid=99, last_offer=100)) for price in (98, 99, 101)),
    bond(quote(50)),
    bond(expert=ExpertInputs(premium=D(1))),
    *(bond(expert=ExpertInputs(ExpertSpread(DAY, D(1), observable))) for observable in (True, False)),
    *(
        share(substitutes=(Substitute(origin, share(quote(1))),), type=SecurityType.FUND_UNIT)
        for origin in (SubstituteOrigin.ADDITIONAL_ISSUE, SubstituteOrigin.RECEIPT, SubstituteOrigin.CONVERSION)
    ),
    *(
        share(substitutes=(Substitute(origin, cost=dated(1, ago(1))),))
        for origin in (SubstituteOrigin.PLACEMENT, SubstituteOrigin.CONVERSION)
    ),
]


def notes_in_the_source():
    for path in (path for pattern in SOURCES for path in ROOT.glob(pattern) if path not in ALERT_SOURCES):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func) in MAKERS:
                code, names = call.args[0], [keyword.arg for keyword in call.keywords]
                for choice in (code.body, code.orelse) if isinstance(code, ast.IfExp) else (code,):
                    if isinstance(choice, ast.Constant) and all(names):
                        yield Note(choice.value, dict.fromkeys(names, "1"))


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_note_has_a_message_that_takes_its_figures(language):
    notes = [*notes_in_the_source(), *(note for facts in CASES for step in value(facts).steps for note in step.notes)]
    notes += statement(op("withdrawal", 1), op("withdrawal", 1, account="BANK")).problems
    with translation.override(language):
        texts = {note.code: messages.note_text(note) for note in notes}
    assert {code for code, text in texts.items() if bool(re.search("[а-я]", text)) != (language == "ru")} == set()
    assert {*messages.fair_value._QUOTED, *messages.fair_value._ESTIMATED, *messages.nav.NOTES} <= texts.keys()
