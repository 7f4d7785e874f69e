"""Libraries and patterns that are loaded at their first use, so that a command which needs none of them starts sooner.

A module that names `np` in an annotation needs `from __future__ import annotations`.
"""

import re
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast


class LazyModule:
    """Stands in for a module, and imports it when one of its names is first asked for."""

    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # as asked by tools that only look at a module's globals
            raise AttributeError(attribute)
        setattr(self, attribute, found := getattr(import_module(self.__name), attribute))
        return found


class _LazyPattern:
    def __init__(self, source: str, flags: int) -> None:
        self.__arguments = source, flags

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        setattr(self, attribute, found := getattr(re.compile(*self.__arguments), attribute))
        return found


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Return a regular expression that is compiled when one of its methods is first asked for."""
    return cast(re.Pattern[str], _LazyPattern(source, flags))


if TYPE_CHECKING:
    import numpy as np
    import xlrd
    import xlsxwriter
    import xlsxwriter.utility as cell_names
    from numpy.typing import NDArray
else:
    np, xlrd, xlsxwriter, cell_names = map(LazyModule, ("numpy", "xlrd", "xlsxwriter", "xlsxwriter.utility"))
    NDArray = list  # only ever subscripted

__all__ = ["NDArray", "cell_names", "lazy_pattern", "np", "xlrd", "xlsxwriter"]
