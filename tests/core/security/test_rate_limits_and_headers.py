import shutil
import subprocess
import time
from datetime import UTC, datetime

import pytest
import time_machine
from django.test import Client

pytestmark = pytest.mark.django_db

FILE = "/en/free-float/coefficients.csv"
API = "/api/v1/public/indices/latest/"


@pytest.fixture
def clock(settings):
    settings.RATES_PER_MINUTE = {"api": 2, "downloads": 1}
    with time_machine.travel(datetime(2026, 6, 1, 12, 0, 45, tzinfo=UTC), tick=False) as traveller:
        yield traveller


@pytest.fixture
def redis_server(settings, tmp_path_factory):
    if not shutil.which("redis-server"):
        pytest.skip("Redis is not installed")
    socket = tmp_path_factory.mktemp("redis") / "socket"
    command = ["redis-server", "--port", "0", "--unixsocket", socket, "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        while not socket.exists() and server.poll() is None:
            time.sleep(0.02)
        settings.RATE_REDIS_URL = f"unix://{socket}"
        yield server
        server.kill()


def test_each_address_has_an_allowance_for_each_minute(client, clock):
    assert [client.get(path).status_code for path in (API, API, FILE, FILE, "/en/")] == [200, 200, 200, 429, 200]
    refused = client.get(API)
    assert (refused.status_code, refused["Retry-After"], refused["Access-Control-Allow-Origin"]) == (429, "15", "*")
    assert client.get(API, REMOTE_ADDR="192.0.2.1").status_code == 200
    clock.shift(15)
    assert client.get(API).status_code == 200


def test_workers_share_the_count_and_serve_on_without_redis(clock, redis_server):
    workers = [Client(), Client(), Client()]  # each builds its own middleware
    assert [worker.get(API).status_code for worker in workers] == [200, 200, 429]
    redis_server.kill()
    redis_server.wait()
    assert [worker.get(API).status_code for worker in workers] == [200, 200, 200]


def test_a_page_has_a_largest_size(client):
    assert [client.get(API, {"page_size": size}).status_code for size in (1000, 1001)] == [200, 400]


@pytest.mark.parametrize(
    ("path", "allowed"),
    [
        *((path, set()) for path in (API, FILE, "/healthz", "/static/core/ui.css")),
        *((path, {"'self'"}) for path in ("/en/", "/en/nowhere/")),
        ("/api/v1/docs/", {"'self'", "'unsafe-inline'", "data:"}),
        ("/admin/login/", {"'self'", "'unsafe-inline'", "data:", "'unsafe-eval'"}),
    ],
)
def test_every_response_has_a_content_security_policy(client, path, allowed):
    policy = {name: rest for name, *rest in map(str.split, client.get(path)["Content-Security-Policy"].split(";"))}
    assert policy["default-src"] == policy["frame-ancestors"] == ["'none'"]
    assert {source for sources in policy.values() for source in sources} - {"'none'"} == allowed
    assert "'unsafe-inline'" not in policy.get("script-src", [])
