"""Keeps released Python names working after they have moved. `names.toml` is the one table of old name to new.

Each package calls `install` when it is imported. This module imports none of them until an old name is used.
"""

import inspect
import sys
import tomllib
import warnings
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

_TABLE = tomllib.loads(Path(__file__).with_name("names.toml").read_text(encoding="utf-8"))
MODULES: dict[str, str] = _TABLE["modules"]
NAMES: dict[str, dict[str, str]] = _TABLE["names"]
MEMBERS: dict[str, dict[str, str]] = _TABLE["members"]
_AFFECTED = {*MODULES, *NAMES, *(owner.partition(":")[0] for owner in MEMBERS)}


class RenamedWarning(DeprecationWarning):
    """A program used a released name that has since changed."""


@cache
def install() -> None:
    """Make the old names importable."""
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _AFFECTED:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only an old __pycache__ is found too, but has no origin.
        if spec and spec.origin:
            spec.loader = _PresentLoader(name, spec.origin)
            return spec
        return ModuleSpec(name, _MovedLoader(), is_package=True) if name in MODULES else None


class _MovedLoader(Loader):
    """Makes a module that is gone, whose names are looked up where they are now."""

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__, MODULES[module.__name__])
        vars(module)["__getattr__"] = partial(_look_up, module.__name__)


class _PresentLoader(SourceFileLoader):
    """Loads a module that is still there, and adds the names that it and its classes have lost."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if self.name in NAMES:
            vars(module)["__getattr__"] = partial(_look_up, self.name)
        for owner, members in MEMBERS.items():
            home, _, name = owner.partition(":")
            if home == self.name:
                _keep_members(getattr(module, name), members)


def _look_up(module: str, name: str) -> Any:
    renamed = NAMES.get(module, {})
    if name == "__all__" and module in MODULES:  # for `from old import *`
        present = vars(import_module(MODULES[module]))
        return [*renamed, *(each for each in present if not each.startswith("_"))]
    if name in renamed:
        home, _, new = renamed[name].partition(":")
    elif f"{module}.{name}" in MODULES:
        return import_module(f"{module}.{name}")
    elif module in MODULES and not name.startswith("__"):
        home, new = MODULES[module], name
    else:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    found = getattr(import_module(home), new)
    _warn(f"{module}.{name}", f"{home}.{new}")
    return found


class _OldMember:
    """A renamed method or attribute of a class."""

    def __init__(self, old: str, new: str) -> None:
        self.old, self.new = old, new

    def __get__(self, instance: Any, owner: type[Any]) -> Any:
        _warn(f"{owner.__name__}.{self.old}", self.new)
        # A subclass that overrides the old name gets here through super(), and must not be given its own override.
        members = next(
            each
            for each in map(vars, owner.__mro__)
            if self.new in each and each.get(self.old, self) is not each[self.new]
        )
        member = members[self.new]
        return member.__get__(instance, owner) if hasattr(member, "__get__") else member


def _keep_members(owner: Any, members: dict[str, str]) -> None:
    """Let a class's old member names be read, and be overridden by a subclass."""
    own_hook = vars(owner).get("__init_subclass__")

    def adopt_overrides(subclass: Any, **options: Any) -> None:
        (own_hook.__get__(None, subclass) if own_hook else super(owner, subclass).__init_subclass__)(**options)
        for old, new in members.items():
            if old in vars(subclass):
                _warn(f"{owner.__name__}.{old}", new)
                setattr(subclass, new, vars(subclass)[old])

    for old, new in members.items():
        setattr(owner, old, _OldMember(old, new))
    owner.__init_subclass__ = classmethod(adopt_overrides)


def _warn(old: str, new: str) -> None:
    """Warn the code that used an old name, unless it is a migration: those are never rewritten."""
    frame, level = inspect.currentframe(), 1
    while frame and (user := frame.f_globals.get("__name__", "")).startswith((__name__, "importlib", "_frozen", "abc")):
        level += "importlib._bootstrap" not in frame.f_code.co_filename  # `warn` skips those frames by itself
        frame = frame.f_back
    if not frame or ".migrations." not in user:
        warnings.warn(f"{old} is now {new}", RenamedWarning, stacklevel=level)
