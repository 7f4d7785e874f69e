import shutil
import ssl
import subprocess
from datetime import date

import pytest

from core.validation.errors import Refused
from market.importers.fetch import certificates, http
from market.importers.fetch.fetcher import fetch
from tests.market.feed_server import history, serving

OPENSSL = shutil.which("openssl")
pytestmark = [pytest.mark.django_db, pytest.mark.skipif(not OPENSSL, reason="needs openssl")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A root of our own, and a certificate for this machine that it signed."""
    folder = tmp_path_factory.mktemp("certificates")
    new = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
    for arguments in (
        f"{new} -subj /CN=Root -keyout root.key -out root.pem -addext keyUsage=critical,keyCertSign",
        f"{new} -subj /CN=Exchange -keyout own.key -out own.pem -CA root.pem -CAkey root.key"
        " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
        "x509 -in root.pem -outform DER -out root.cer",
    ):
        subprocess.run([OPENSSL, *arguments.split()], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture(autouse=True)
def services(folder, settings, monkeypatch):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(folder / "own.pem", folder / "own.key")
    with serving(settings, monkeypatch, tls) as server:
        server.answer = lambda path, query: history(query["date"], {"YARD": 100})
        yield server


def two_days():
    return fetch(["shares"], date(2025, 6, 2), date(2025, 6, 3), None)


def test_an_unknown_root_names_the_setting_and_is_not_tried_again(monkeypatch):
    monkeypatch.setattr(http.time, "sleep", lambda seconds: pytest.fail("It paused to try again."))

    summary = two_days()

    (failure,) = summary.failures
    assert "EXTRA_ROOT_CERTIFICATES" in failure.message
    assert summary.given_up


@pytest.mark.parametrize("name", ["root.pem", "root.cer"])
def test_an_extra_root_is_trusted_beside_the_usual_ones(folder, settings, name):
    usual = len(certificates.trusted_roots().get_ca_certs())
    settings.EXTRA_ROOT_CERTIFICATES = [str(folder / name)]

    assert [record.status for record in two_days().fetched] == ["loaded", "loaded"]
    assert len(certificates.trusted_roots().get_ca_certs()) == usual + 1 > 1


@pytest.mark.parametrize(("name", "why"), [("absent.pem", "cannot be read"), ("root.key", "not a certificate")])
def test_a_bad_file_is_refused_before_anything_is_asked(folder, settings, services, name, why):
    settings.EXTRA_ROOT_CERTIFICATES = [str(folder / name)]

    with pytest.raises(Refused, match=f"EXTRA_ROOT_CERTIFICATES names .*{name}.*{why}"):
        two_days()
    assert services.asked == []
