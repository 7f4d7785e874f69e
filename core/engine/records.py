"""A quick way to build the frozen records that a day needs by the ten thousand."""

from dataclasses import MISSING, fields
from functools import update_wrapper
from typing import Any, TypeVar

R = TypeVar("R")

_INIT = """
def __init__(self, {names}):
    if self.__class__ is not _frozen:
        return _plain(self, {names})
    _set_class(self, _thawed)
    {assignments}
    self.__class__ = _frozen
"""


def quick_init(record: type[R]) -> type[R]:
    """Give a frozen dataclass with slots an `__init__` that does the same several times as fast.

    Its own calls `object.__setattr__` for each field. This one fills the record as a twin class that is not frozen.
    """
    frozen: Any = record
    own, plain = fields(frozen), frozen.__init__
    is_simple = all(each.init and not each.kw_only and each.default_factory is MISSING for each in own)
    if not is_simple or hasattr(frozen, "__post_init__"):
        raise TypeError(f"{record.__name__} does more than keep its positional arguments.")
    names = [each.name for each in own]
    scope: dict[str, Any] = {
        "_frozen": frozen,
        "_thawed": type(record.__name__, (), {"__slots__": frozen.__slots__}),
        "_plain": plain,
        "_set_class": vars(object)["__class__"].__set__,
    }
    source = _INIT.format(names=", ".join(names), assignments="; ".join(f"self.{name} = {name}" for name in names))
    exec(source, scope)  # noqa: S102 - it is made of field names alone, as the dataclass's own is
    scope["__init__"].__defaults__ = plain.__defaults__
    frozen.__init__ = update_wrapper(scope["__init__"], plain)
    return record
