import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import polib
import pytest
from django.apps import apps
from django.conf import settings
from django.utils import translation

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
CATALOGUES = pytest.mark.parametrize(
    "path", [folder / "ru/LC_MESSAGES/django.po" for folder in settings.LOCALE_PATHS], ids=["own", "unfold"]
)


def translations(entries):
    return {(entry.msgctxt, entry.msgid): entry.msgstr_plural or entry.msgstr for entry in entries}


def strings_in(root):
    catalogue = polib.pofile(root / "locale/ru/LC_MESSAGES/django.po")
    return {(entry.msgctxt, entry.msgid, entry.msgid_plural) for entry in catalogue if not entry.obsolete}


@pytest.mark.skipif(not shutil.which("xgettext"), reason="gettext is not installed")
def test_the_catalogue_has_every_string_of_the_source_and_the_templates(tmp_path):
    """Extracting writes beside the templates and wherever the settings say, so it runs on a copy, with no settings."""
    for folder in [*PACKAGES, "templates"]:
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "locale").mkdir()
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}

    subprocess.run([sys.executable, "-m", "django", "makemessages", "-lru"], cwd=tmp_path, env=environment, check=True)

    assert (extracted := strings_in(tmp_path))
    assert extracted - strings_in(ROOT) == set(), "run `make messages`"


def test_no_string_is_translated_inside_an_f_string():
    """Older versions of gettext do not look there."""
    call = re.compile(r"""\bf["'].*\{[^{}]*\b(_|n?p?gettext(_lazy)?)\([^{}]*\}""")
    sources = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))

    assert [path for path in sources if call.search(path.read_text())] == []


@CATALOGUES
def test_every_string_has_a_translation_that_is_not_fuzzy(path):
    assert [entry.msgid for entry in polib.pofile(path) if not entry.translated()] == []


@CATALOGUES
def test_the_compiled_catalogue_is_current(path):
    compiled = polib.mofile(str(path.with_suffix(".mo")))

    assert translations(compiled) == translations(polib.pofile(path).translated_entries()), "run `make messages`"


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_constraint_can_say_why_it_refuses(language):
    """Django formats the message, so a bare percent sign in it raises."""
    with translation.override(language):
        assert all(
            each.get_violation_error_message() for model in apps.get_models() for each in model._meta.constraints
        )
