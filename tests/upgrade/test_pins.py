"""What users have stored names things in the code. Each name in `pins.json` must stay; more may be added."""

import dataclasses
import inspect
import json
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest
from django.conf import settings

from config.celery import app
from core.engine import documents
from core.evidence.formats import FORMATS
from core.jobs.runner import JOB_TYPES
from indices.services import trials
from tests.upgrade import surface

PINS = json.loads(surface.PINS.read_text())
SAMPLES = sorted(Path(__file__).parents[1].glob("proof/samples/*.json"))


def test_the_chain_reads_the_same_tables_and_fields():
    today, pinned = surface.chain_sources(), PINS["chain_sources"]
    advice = "Every link holds the names of its app, model and fields. Put them back; chain new data in a new table."
    assert {name: today.get(name) for name in pinned} == pinned, advice


def test_a_job_that_a_release_queued_can_be_called():
    today = surface.job_arguments()
    for name, arguments in PINS["job_arguments"].items():
        assert name in today, f"A row may name the job {name}: keep it."
        assert can_take(JOB_TYPES[name].work, None, **dict.fromkeys(arguments)), (
            f"A row of {name} has the arguments {arguments}: keep their names, and give a new one a default."
        )


@pytest.mark.parametrize(
    ("tool", "arguments"),
    [("backtest", ["first", "last"]), ("replay", ["index", "last", "against"]), ("weights", ["sizes", "limits"])],
)
def test_a_trial_that_a_release_queued_can_be_called(tool, arguments):
    """Its job takes any arguments, and hands them on to a tool."""
    assert can_take(trials._TOOLS[tool], None, **dict.fromkeys(arguments))


def test_a_task_that_a_release_sent_can_be_called():
    today = surface.task_arguments()
    for name, arguments in PINS["task_arguments"].items():
        assert name in today, f"A message in the broker may name {name}: keep it as the task's `name=`."
        assert can_take(app.tasks[name].run, *arguments), f"{name} is sent {arguments}: give a new argument a default."


def test_no_task_takes_its_name_from_its_module():
    names = surface.task_arguments()
    unnamed = [name for name in names if f'name="{name}"' not in inspect.getsource(app.tasks[name].run)]
    assert unnamed == [], "Declare it with @shared_task(name=...), so that its function can move."
    assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= names.keys()


def can_take(function, *arguments, **named):
    try:
        inspect.signature(function).bind(*arguments, **named)
    except TypeError:
        return False
    return True


@pytest.mark.parametrize("what", PINS["stored_names"])
def test_names_that_rows_hold_are_still_known(what):
    assert set(PINS["stored_names"][what]) - set(surface.stored_names()[what]) == set(), f"Keep these {what}."


def breaches(pinned, today):
    """Yield each way in which today's shape would misread a released document, or write it otherwise."""
    for path, kind in pinned.items():
        if path not in today:
            yield f"{path} is gone. Put it back under that name, or register a new version of the format."
        elif not (set(kind) <= set(today[path]) if isinstance(kind, list) else kind == today[path]):
            yield f"{path} was {kind}, and is {today[path]}. Put it back, or register a new version of the format."
    for path in today.keys() - pinned.keys():
        optional = (path[: mark.end()] for mark in re.finditer(r"\+|\|\d+", path))  # an added field, or a new option
        if all(any(old.startswith(start) for old in pinned) for start in optional):
            yield f"{path} is new. Declare it with `documents.added(default)`; a named tuple cannot grow."


@pytest.mark.parametrize("name", PINS["evidence_shapes"])
def test_a_released_format_of_evidence_keeps_its_shape(name):
    assert name in FORMATS, "Stored documents name this format: keep it registered."
    found = sorted(breaches(PINS["evidence_shapes"][name], surface.shape_of(FORMATS[name].shape)))
    assert not found, "\n".join(found)


def record(*fields):
    return dataclasses.make_dataclass("Record", fields)


class Pair(NamedTuple):
    low: int
    high: int


class Triple(NamedTuple):
    low: int
    high: int
    last: int = 0


PRICE, RANGE = ("price", Decimal), ("range", Pair)
MARGIN = ("margin", int, documents.added(0))


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ([PRICE, RANGE, MARGIN], ""),
        ([PRICE, RANGE, MARGIN, ("more", record(PRICE) | None, documents.added(None))], ""),
        ([PRICE, RANGE, MARGIN, ("more", int, 0)], "$[].more is new"),
        ([("cost", Decimal), RANGE, MARGIN], "$[].price is gone"),
        ([PRICE, RANGE], "$[].margin+ is gone"),
        ([("price", int), RANGE, MARGIN], "$[].price was Decimal, and is int"),
        ([PRICE, ("range", Triple), MARGIN], "$[].range(2 last) is new"),
        ([PRICE, RANGE, ("margin", int, documents.added(1))], "was 0, and is 1"),
    ],
)
def test_only_an_added_field_passes_the_pins(fields, said):
    released, today = (surface.shape_of(tuple[record(*each), ...]) for each in ([PRICE, RANGE, MARGIN], fields))
    found = "\n".join(breaches(released, today))
    assert said in found if said else not found


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_a_sample_is_written_again_byte_for_byte(sample):
    """A few are older than the first release, and lack fields that it writes. They must come out as they did there."""
    text = sample.read_text("utf-8")
    expected = PINS["rewritten_samples"].get(sample.name, documents.digest(text))
    evidence = surface.read(text)
    assert documents.digest(documents.dumps(evidence)) == expected
    if recalculate := FORMATS[json.loads(text)["format"]].recalculate:
        assert documents.digest(documents.dumps(recalculate(evidence))) == expected
