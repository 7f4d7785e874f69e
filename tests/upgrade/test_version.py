import sys

import pytest

from config import cli
from fairfloat.version import VERSION


@pytest.mark.parametrize("line", ["--version", "version", "backup --version", "migrate --version"])
def test_the_version_is_ours_and_not_djangos(line, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["fairfloat", *line.split()])
    monkeypatch.setattr(cli.signal, "signal", lambda *handler: None)
    with pytest.raises(SystemExit) as ended:
        sys.exit(cli.main())
    assert not ended.value.code
    assert capsys.readouterr().out == f"{VERSION}\n"
