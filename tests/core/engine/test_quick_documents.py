"""The compiled writers and readers give just what the plain way gives."""

import dataclasses
import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from pathlib import Path
from random import Random
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import cattrs
import pytest

from core.engine import documents
from core.engine.dates import Dated
from core.engine.documents import readers, reference, writers
from core.engine.documents.compiling import fields_of, places_of
from core.evidence.formats import FORMATS

SAMPLES = sorted(Path(__file__).parents[2].glob("proof/samples/*.json"))
NUMBERS = ["0", "-0.00", "0E-12", "100", "1E+3", "1.500", "-1E-9", "10.0", "1" * 120 + ".5", "0." + "3" * 110]
LETTERS = "ab0.E \"\\\n\x00\x7f{}'Жё\u2028😀"


def made_up(shape, chance, depth=0):
    """Any value of a declared type."""
    kind, inner = get_origin(shape) or shape, get_args(shape)
    some = range(chance.randrange(3) if depth < 7 else 0)

    def part(hint):
        return made_up(hint, chance, depth + 1)

    if fields := fields_of(shape):
        given = [each for each in fields if each.default is dataclasses.MISSING or chance.random() < 0.7]
        made = object.__new__(kind)  # a record's own checks would refuse most of these
        for field, hint in fields.items():
            object.__setattr__(made, field.name, part(hint) if field in given else field.default)
        return made
    if places := places_of(shape):
        return tuple.__new__(kind, map(part, places))
    if kind in (dict, Mapping):
        return {part(inner[0]): part(inner[1]) for _ in some}
    if kind is Literal:
        return chance.choice(inner)
    if NoneType in inner:
        return part(chance.choice(inner)) if some else None
    if inner:
        return (kind if kind in (list, frozenset) else tuple)(part(inner[0]) for _ in some)
    if kind is not Any and issubclass(kind, Enum):
        return chance.choice(list(kind))
    return {
        NoneType: None,
        bool: chance.random() < 0.5,
        int: chance.randint(-5, 10**20),
        date: date(1999, 12, 1) + timedelta(chance.randrange(99)),
        time: time(chance.randrange(24)),
        Decimal: Decimal(
            chance.choice([chance.choice(NUMBERS), f"{chance.randint(-999, 999)}E{chance.randint(-9, 3)}"])
        ),
    }.get(kind, "".join(chance.choices(LETTERS, k=chance.randrange(4))))


def outcome(read, *given):
    try:
        return repr(read(*given))
    except Exception:
        return "refused"


@pytest.mark.parametrize("name", sorted(name for name, each in FORMATS.items() if fields_of(each.shape)))
def test_any_document_of_a_format_is_written_and_read_as_the_plain_way_does(name):
    shape, chance = FORMATS[name].shape, Random(name)
    for _ in range(25):
        document = made_up(shape, chance)
        text = reference.dumps(document)
        assert writers.write(document) == text
        data = json.loads(text)
        assert outcome(readers.read, data, shape) == outcome(reference.converter.structure, data, shape)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_a_stored_sample_is_read_and_written_as_the_plain_way_does(sample):
    data = json.loads(sample.read_text())
    shape = FORMATS[data["format"]].shape
    document = readers.read(data, shape)
    assert repr(document) == repr(reference.converter.structure(data, shape))
    assert writers.write(document) == reference.dumps(document)


@dataclass(frozen=True)
class Loose:
    after: str = documents.added("")
    amount: Decimal = Decimal(1)
    count: int = 1
    day: date = date(2025, 1, 1)
    is_so: bool = True
    name: str = ""
    prices: Mapping[str, Dated[Decimal]] = dataclasses.field(default_factory=dict)
    rest: tuple[int, ...] = ()


@pytest.mark.parametrize(
    "given",
    [
        {"after": "first"},
        {"amount": 50},
        {"amount": None},
        {"count": True},
        {"count": None},
        {"day": datetime(2025, 1, 1, 23, tzinfo=UTC)},
        {"is_so": 1},
        {"name": None},
        {"prices": {10: Dated(date.min, Decimal(1)), 9: Dated(date.max, Decimal(2))}},
        {"rest": [1, 2]},
    ],
    ids=str,
)
def test_a_value_that_is_not_of_its_declared_type_is_written_as_the_plain_way_does(given):
    assert documents.dumps(Loose(**given)) == reference.dumps(Loose(**given))


def test_an_error_says_where_the_document_is_damaged():
    with pytest.raises(cattrs.BaseValidationError) as refused:
        documents.loads('{"rest":[1,"x"]}', Loose)
    assert cattrs.transform_error(refused.value)[0].endswith("$.rest[1]")


def test_a_record_that_documents_share_is_remembered_only_within_their_batch():
    price = Dated(date.min, Decimal(1))
    both = [Loose(prices={"A": price}), Loose(prices={"B": price, "A": Dated(date.min, Decimal(2))})]
    assert documents.dumps_all(both) == [reference.dumps(each) for each in both]
    object.__setattr__(price, "value", Decimal(3))
    assert documents.dumps_all(both) == [reference.dumps(each) for each in both]
