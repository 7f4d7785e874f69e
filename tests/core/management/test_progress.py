import re
from io import StringIO

import pytest
from django.core.management import call_command

from core.management import base

SHOW_CURSOR, WIPE_LINE = "\x1b[?25h", "\x1b[1A\x1b[2K"


class Terminal(StringIO):
    def isatty(self):
        return True


class Counting(base.Command):
    failure = None

    def handle(self, *args, **options):
        with self.progress("Counting [bold]") as bar:
            for word in bar.over(["one", "two"]):
                self.stdout.write(word)
            if self.failure:
                raise self.failure


@pytest.fixture(autouse=True)
def capable_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    for name in ("TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)


def test_a_terminal_sees_the_bar_and_the_output_is_untouched():
    call_command(Counting(), stdout=(output := StringIO()), stderr=(terminal := Terminal()))

    assert output.getvalue() == "one\ntwo\n"
    assert re.search(r"Counting \[bold\].*50%", terminal.getvalue())


def test_a_pipe_gets_nothing_extra(monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    call_command(Counting(), stdout=(output := StringIO()), stderr=(errors := StringIO()))

    assert (output.getvalue(), errors.getvalue()) == ("one\ntwo\n", "")


def test_a_terminal_that_cannot_move_its_cursor_gets_nothing_extra(monkeypatch):
    monkeypatch.setenv("TERM", "dumb")
    call_command(Counting(), stdout=(terminal := Terminal()), stderr=terminal)

    assert terminal.getvalue() == "one\ntwo\n"


def test_the_bar_is_wiped_before_each_line_and_when_the_command_is_stopped():
    command, terminal = Counting(), Terminal()
    command.failure = KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        call_command(command, stdout=terminal, stderr=terminal)

    assert f"{WIPE_LINE}two\n" in terminal.getvalue()
    assert terminal.getvalue().endswith(f"{SHOW_CURSOR}\r{WIPE_LINE}")


@pytest.mark.django_db
def test_a_load_shows_it(tmp_path):
    file = tmp_path / "entities.csv"
    file.write_text("code,name,kind\nA,Alfa,company\n")

    call_command("load", file, stdout=(output := StringIO()), stderr=(terminal := Terminal()))

    assert "Loading" in terminal.getvalue()
    assert "\x1b" not in output.getvalue()
