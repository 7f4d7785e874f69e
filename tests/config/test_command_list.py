import os
import subprocess
import sys

import pytest
from django.core.management import get_commands

from config.cli import _Utility
from config.command_list import LISTED, help_text
from fairfloat.renamed.discovery import OWN_APPS

SWITCHED_OFF = {"clean_duplicate_history", "clean_old_history"}  # they only stand in the way of a library's


def printed(capsys, *arguments):
    _Utility(["fairfloat", *arguments]).execute()
    return capsys.readouterr().out


def test_every_command_of_ours_is_listed_and_every_listed_one_exists():
    ours = {name for name, app in get_commands().items() if app in OWN_APPS}

    assert ours - SWITCHED_OFF - LISTED == set()
    assert LISTED - set(get_commands()) == {"version"}


@pytest.mark.parametrize("arguments", [[], ["help"], ["--help"], ["-h"]])
def test_help_lists_ours_alone(capsys, arguments):
    text = printed(capsys, *arguments)

    assert "\nFree float\n  freefloat          Calculate free-float coefficients" in text
    assert "startproject" not in text


def test_the_others_are_listed_on_request(capsys):
    text = printed(capsys, "help", "--all")

    assert text.index("strike_navs") < text.index("axes_reset") < text.index("startproject")
    assert printed(capsys, "help", "--commands").split() == sorted(get_commands())


def test_the_list_is_in_the_language_of_the_terminal(monkeypatch):
    monkeypatch.setenv("FAIRFLOAT_LANGUAGE", "ru")

    assert "\nИндексы\n" in help_text("fairfloat")


def test_help_loads_no_app_and_makes_no_home(tmp_path):
    script = "import sys; from config.cli import main; main(); sys.exit('core.models' in sys.modules)"
    own = {"FAIRFLOAT_HOME": str(tmp_path / "home")}

    subprocess.run([sys.executable, "-c", script, "--help"], env=os.environ | own, capture_output=True, check=True)

    assert not list(tmp_path.iterdir())
