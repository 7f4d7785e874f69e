import importlib
import re
import warnings
from pathlib import Path

import pytest

from approvals.selectors import proposal_types
from fairfloat.renamed import MEMBERS, MODULES, NAMES, RenamedWarning

ROOT = Path(__file__).parents[2]


@pytest.fixture
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RenamedWarning)
        yield


def found(path):
    module, _, name = path.partition(":")
    return getattr(importlib.import_module(module), name)


def test_every_old_name_gives_the_new_thing(quiet):
    for old, new in MODULES.items():
        assert importlib.import_module(old).__spec__.origin is None, f"{old} still has a file"
        assert importlib.import_module(new).__spec__.origin, f"{old} leads to {new}, which is gone too"
    for module, names in NAMES.items():
        for old, new in names.items():
            if submodule := MODULES.get(f"{module}.{old}"):  # importing it has bound its stand-in to the package
                assert importlib.import_module(submodule) is found(new)
            else:
                assert found(f"{module}:{old}") is found(new)
    for owner, members in MEMBERS.items():
        for old, new in members.items():
            assert getattr(found(owner), old) == getattr(found(owner), new)


def test_an_old_name_warns_its_user_and_gives_the_new_one():
    with pytest.warns(DeprecationWarning) as said:  # noqa: PT030
        from approvals.registry import Kind

    assert Kind is proposal_types.ProposalType
    assert str(said[-1].message) == f"approvals.registry.Kind is now {Kind.__module__}.ProposalType"
    assert {warning.filename for warning in said} == {__file__}


def test_a_name_that_never_was_is_still_an_error(quiet):
    with pytest.raises(ImportError):
        from approvals.registry import nothing  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import approvals.nothing  # noqa: F401


def test_a_subclass_may_override_a_method_by_its_old_name():
    with pytest.warns(RenamedWarning, match="dossier|troubled"):

        class Old(proposal_types.ProposalType):
            deadlines = facts_have_changed = take_effect = None

            def dossier(self, subject):
                return "frozen"

            def troubled(self, proposals):
                return [*super().troubled(proposals), 7]

    with pytest.warns(RenamedWarning):
        assert (Old().freeze(None), Old().with_warnings([])) == ("frozen", [7])


def test_only_released_migrations_import_an_old_module():
    old = re.compile(rf"^\s*(?:from|import) ({'|'.join(map(re.escape, MODULES))})\b", re.MULTILINE)
    folders = [init.parent for init in ROOT.glob("*/__init__.py") if init.parent.name != "tests"]
    sources = [path for folder in folders for path in folder.rglob("*.py") if path.name != "0001_initial.py"]

    assert len(sources) > 100
    assert [str(path) for path in sources if old.search(path.read_text(encoding="utf-8"))] == []
