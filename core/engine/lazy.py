"""Libraries and patterns that are loaded at their first use, so that a command which needs none of them starts sooner.

A module that names `np` in an annotation needs `from __future__ import annotations`.
"""

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast


class _Lazy:
    """Stands in for what a function loads, and calls it when one of that thing's names is first asked for."""

    def __init__(self, load: Callable[..., object], *arguments: object) -> None:
        self.__load = partial(load, *arguments)

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # as asked by tools that only look at a module's globals
            raise AttributeError(attribute)
        setattr(self, attribute, found := getattr(self.__load(), attribute))
        return found


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Return a regular expression that is compiled when one of its methods is first asked for."""
    return cast(re.Pattern[str], _Lazy(re.compile, source, flags))


if TYPE_CHECKING:
    import numpy as np
    import xlrd
    import xlsxwriter
    import xlsxwriter.utility as cell_names
    from numpy.typing import NDArray
else:
    np, xlrd, xlsxwriter, cell_names = (
        _Lazy(import_module, name) for name in ("numpy", "xlrd", "xlsxwriter", "xlsxwriter.utility")
    )
    NDArray = list  # only ever subscripted

__all__ = ["NDArray", "cell_names", "lazy_pattern", "np", "xlrd", "xlsxwriter"]
