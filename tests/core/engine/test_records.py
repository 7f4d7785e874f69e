import inspect
import pickle
from dataclasses import FrozenInstanceError, astuple, dataclass, field, replace

import pytest

from core.engine.records import quick_init


@quick_init
@dataclass(frozen=True, slots=True)
class Line:
    key: str
    amount: int = 0


def test_a_quick_record_is_an_ordinary_frozen_one():
    line = Line("cash", amount=5)

    assert (type(line), astuple(line), astuple(Line("debt"))) == (Line, ("cash", 5), ("debt", 0))
    assert {line} == {replace(Line("cash"), amount=5), pickle.loads(pickle.dumps(line))}
    assert list(inspect.signature(Line).parameters) == ["key", "amount"]
    with pytest.raises(FrozenInstanceError):
        line.amount = 6


def test_a_subclass_keeps_its_class():
    class Own(Line):
        pass

    assert (type(Own("cash")), astuple(Own("cash", 5))) == (Own, ("cash", 5))


def test_a_record_that_does_more_than_keep_its_arguments_is_refused():
    @dataclass(frozen=True, slots=True)
    class Basket:
        lines: list = field(default_factory=list)

    with pytest.raises(TypeError, match="Basket"):
        quick_init(Basket)
