"""A command or a worker starts without the pages and the slow libraries, and with everything that guards data."""

import json
import os
import re
import subprocess
import sys

import pytest

# Says what a new process holds after it has started, after it has found each command, and with its routes.
PROBE = """
import gc, json, sys
import django

django.setup()

import pgtrigger
from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.dispatch import Signal
from django.urls import get_resolver
from config import celery_app
from core.engine.registry import ListRegistry, Registry
from core.importers.schema.tables import all_tables

def registered():
    found = {"triggers": len(pgtrigger.registered()), "tasks": len(celery_app.tasks), "models": len(apps.get_models())}
    for each in gc.get_objects():
        if type(each) in (Registry, ListRegistry) and len(each):
            found[each.noun] = found.get(each.noun, 0) + len(each)
        elif issubclass(type(each), Signal):
            for entry in each.receivers:
                receiver = entry[1]() if type(entry[1]).__module__ == "weakref" else entry[1]
                name = "receiver in " + getattr(receiver, "__module__", "")
                found[name] = found.get(name, 0) + 1
    return found

seen = {"at_start": list(sys.modules), "before": registered()}
for name, app in get_commands().items():
    if app in sys.argv[1:] and name != "demo":
        load_command_class(app, name)
seen["with_commands"] = list(sys.modules)
all_tables()
seen["with_tables"] = registered()
get_resolver().url_patterns
print(json.dumps(seen | {"after": registered()}))
"""
APPS = ("core", "market", "approvals", "freefloat", "indices", "valuation", "audit", "demo")
PAGES = re.compile(rf"({'|'.join(APPS)})\.(admin|api|navigation)\b|config\.(api_)?urls|unfold\.admin")
SLOW_LIBRARIES = {
    *("cryptography", "docx", "httpx", "markdown_it", "numpy", "redis", "requests", "rich", "tomlkit"),
    *("xlrd", "xlsxwriter"),
}
# The registries that only pages read. Anything else is filled in an app's `ready()`.
SHOWN_ONLY = {
    *("section of the menu", "menu item", "section of the public site", "shortcut", "step of the checklist"),
    *("source of a security's buttons", "source of an entity's buttons", "source of an event's buttons"),
    *("page of an entity", "panel of a security's page", "source of pages about NAVs"),
    *("source of a history's buttons", "standard reason"),
    *("source of dates", "source of entity pages", "source of search results"),
}


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    own = {"FAIRFLOAT_HOME": str(tmp_path_factory.mktemp("home")), "DJANGO_SETTINGS_MODULE": "config.settings"}
    done = subprocess.run([sys.executable, "-c", PROBE, *APPS], env=os.environ | own, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_no_command_imports_a_page(seen):
    assert [name for name in seen["with_commands"] if PAGES.match(name)] == []


def test_a_start_imports_no_slow_library(seen):
    """Take such a library from `core.engine.lazy`, or import its user inside the function that needs it."""
    assert SLOW_LIBRARIES & set(seen["at_start"]) == set()


def grown(before, after):
    of_libraries = re.compile(r"receiver in (django|rest_framework|drf_spectacular)\b")
    return {name for name, count in after.items() if count != before.get(name) and not of_libraries.match(name)}


def test_only_tables_and_file_formats_wait_for_the_importers(seen):
    late = grown(seen["before"], seen["with_tables"]) - SHOWN_ONLY

    assert late == {"table", "titled table", "table of one page", "file format"}


def test_only_what_is_shown_waits_for_the_pages(seen):
    late = grown(seen["with_tables"], seen["after"])

    assert "menu item" in late
    assert late - SHOWN_ONLY == set()
