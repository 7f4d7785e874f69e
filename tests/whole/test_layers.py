"""The rules of layering that import-linter cannot see."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HIGHER = {
    "core": "market approvals freefloat indices valuation audit demo",
    "market": "approvals freefloat indices valuation audit demo",
    "approvals": "freefloat indices valuation audit demo",
    "freefloat": "indices valuation audit demo",
    "indices": "valuation audit demo",
    "valuation": "freefloat indices audit demo",
    "audit": "demo",
}
# These folders of templates have no app's name. The admin's hold the home page, which is the workflow's.
SHARED_TEMPLATES = {"core": ["*.html", "public/*.html", "unfold/**/*.html"], "approvals": ["admin/*.html"]}


def modules_of(app):
    paths = (path for path in (ROOT / app).rglob("*.py") if "migrations" not in path.parts)
    return [(path, ast.parse(path.read_text(encoding="utf-8"))) for path in paths]


def strings_in(tree):
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in docstrings)
    return [node.value for node in constants if isinstance(node.value, str)]


def mentions(text, apps):
    """Return what names one of these apps: a permission, a model or a module, a route, or a template."""
    app = f"(?:{apps.replace(' ', '|')})"
    quoted = rf"""(?:^|["'])(?:(?:public/)?{app}[.:/][\w*]|admin:{app}_)[\w.:/*]*"""
    return re.findall(rf"{quoted}|perms\.{app}\b[\w.]*", text)


@pytest.mark.parametrize(
    "text",
    ["valuation.view_nav", "admin:valuation_", '{% url "valuation:rules" %}', "valuation/a.html", "perms.valuation.x"],
)
def test_each_way_to_name_an_app_is_noticed(text):
    assert mentions(text, "indices valuation")


@pytest.mark.parametrize("app", HIGHER)
def test_no_app_names_a_higher_one_in_a_string(app):
    texts = [(path, text) for path, tree in modules_of(app) for text in strings_in(tree)]
    for pattern in (f"{app}/**/*.*", f"public/{app}/**/*.*", *SHARED_TEMPLATES.get(app, ())):
        texts += [(path, path.read_text(encoding="utf-8")) for path in (ROOT / "templates").glob(pattern)]

    assert [(str(path), name) for path, text in texts for name in mentions(text, HIGHER[app])] == []


@pytest.mark.parametrize("app", HIGHER)
def test_no_module_takes_a_name_from_the_init_of_its_own_package(app):
    """The package's `__init__` imports its modules, so that would be a circle."""
    found = []
    for path, tree in modules_of(app):
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and (package := ROOT.joinpath(*node.module.split("."))) in path.parents:
                modules = {each.stem for each in package.iterdir()}
                found += [(str(path), name.name) for name in node.names if name.name not in modules]

    assert found == []
