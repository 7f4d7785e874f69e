"""Schemathesis makes requests from our own OpenAPI schema, and sends them to the WSGI application in this process."""

import re
from collections import Counter

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode

from tests import world
from tests.api import Api
from tests.cast import seat_on_every_body
from tests.fuzz.hostile import EFFORT

pytestmark = pytest.mark.fuzz

# The first example is always the simplest one.
bounded = settings(max_examples=3 * EFFORT, phases=[Phase.generate], suppress_health_check=list(HealthCheck))


@pytest.fixture
def schema(db, settings):
    """As in Django's own test client, a request must not close the connection that holds the test's transaction."""
    settings.DEBUG_PROPAGATE_EXCEPTIONS = True
    settings.ALLOWED_HOSTS = ["localhost"]
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", get_wsgi_application())
    schema.config.generation.update(with_security_parameters=False)  # or a third of the requests would spoil the token
    yield schema
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def real_keys(operation, addresses):
    """A random key finds nothing, and the handler would never run."""
    pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", operation.path)
    matches = (re.fullmatch(pattern, address) for address in addresses)
    return next((match.groupdict() for match in matches if match), None) or None


def cases_of(operation, keys):
    cases = []
    modes = [operation.as_strategy(mode, path_parameters=keys) for mode in GenerationMode]

    @bounded
    @given(modes[0] | modes[1])
    def gather(case):
        cases.append(case)

    gather()
    return cases


def test_no_request_is_answered_with_a_server_error(populated, superuser, schema, crashes):
    headers = {"Authorization": f"Bearer {Api(seat_on_every_body(superuser)).secret}"}
    addresses, statuses = [route.url() for route in world.routes() if route.view.initkwargs["detail"]], Counter()

    for operation in (each.ok() for each in schema.get_all_operations()):
        for case in cases_of(operation, real_keys(operation, addresses)):
            with crashes.watching((operation.label, case.path_parameters, case.query, case.body)):
                status = case.call(headers=headers).status_code
                statuses[status] += 1
                assert status < 500

    crashes.check()
    assert statuses[401] + statuses[403] + statuses[429] < statuses.total() / 10, "The handlers were not reached"
    assert statuses[200] > statuses.total() / 10
