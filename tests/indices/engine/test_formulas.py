"""Every formula is complete, and no code outside its own module asks which formula it has."""

import re
from dataclasses import fields
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

from indices.engine.formulas import Day, formula_of
from indices.engine.formulas.interface import BreakdownLine
from indices.engine.rules import Formula
from indices.models import Index, IndexVersion
from indices.models.labels import FORMULAS
from indices.presentation.formulas import display_of

ROOT = Path(__file__).parents[3]
NAMES_A_FORMULA = re.compile(
    r"\bFormula\.[A-Z]|formula\s*(==|!=|=)\s*[\"']|\b({days})\b|indices\.engine\.formulas\.({modules})".format(
        days="|".join(day.__name__ for day in get_args(Day)), modules="|".join(Formula)
    )
)


def test_each_formula_has_a_module_of_its_own_and_a_day_that_evidence_can_hold():
    formulas = {name: formula_of(name) for name in Formula}

    assert [type(each).__module__ for each in formulas.values()] == [f"indices.engine.formulas.{n}" for n in formulas]
    assert {get_type_hints(each.read_day)["return"] for each in formulas.values()} == set(get_args(Day))
    assert not any(day.__abstractmethods__ for day in get_args(Day))


@pytest.mark.parametrize("name", Formula)
def test_each_formula_has_a_label_and_names_real_columns_and_options(name):
    display = display_of(name)

    assert name in FORMULAS
    assert set(display.columns) <= {field.name for field in fields(BreakdownLine)}
    assert set(display.unused_options) <= set(IndexVersion.option_names())


@pytest.mark.parametrize("ask", [formula_of, display_of, lambda name: Index(formula=name).is_composite])
def test_an_unknown_formula_is_not_taken_for_another(ask):
    with pytest.raises(ValueError, match="equal_weight"):
        ask("equal_weight")


def test_only_the_formulas_and_their_wording_name_a_formula():
    files = [*ROOT.glob("indices/**/*.py"), *ROOT.glob("templates/**/indices/**/*.html")]
    outside = (each for each in files if not {"formulas", "migrations"} & set(each.relative_to(ROOT).parts))
    naming = {each.relative_to(ROOT).as_posix() for each in outside if NAMES_A_FORMULA.search(each.read_text("utf-8"))}

    # The exchange's workbook creates an index, and so must say which formula that has.
    assert naming == {"indices/models/labels.py", "indices/presentation/formulas.py", "indices/importers/workbook.py"}
