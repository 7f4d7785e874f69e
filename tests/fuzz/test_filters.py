"""Whatever is asked of a list's filters, in the admin or the API, the answer is a list or a refusal."""

import re

import pytest
from django.contrib import admin
from django.db import models
from django.template.response import SimpleTemplateResponse
from drf_spectacular.generators import SchemaGenerator
from rest_framework.test import APIClient

from core.admin import admin_url
from core.web.loading import load_pages
from tests import crawling

pytestmark = [pytest.mark.fuzz, pytest.mark.filterwarnings("ignore::django.core.paginator.UnorderedObjectListWarning")]

HUGE = "9" * 30
VALUES = {  # by the parameter's format
    "date": ["9999-12-31", "0001-01-01"],
    "date-time": ["9999-12-31T23:59:59-14:00", "0001-01-01T00:00:00+14:00"],
    None: [HUGE, "9" * 5000, "a\0", "²"],
}
# The admin takes any lookup on any of a model's own columns.
LOOKUPS = {
    models.DateTimeField: {"year": HUGE, "year__gt": "9999", "lt": "9999-12-31 23:59-14:00", "date": "0"},
    models.DateField: {"year": HUGE, "iso_year": "0", "month": HUGE, "range": "2020-01-01"},
    models.DecimalField: {"exact": "1e999999999", "gt": "NaN"},
    models.BigAutoField: {"in": HUGE, "range": "1", "regex": "("},
    models.ForeignKey: {"in": HUGE, "exact": "²"},
    models.JSONField: {"contains": "{", HUGE: "1"},
}


def test_each_kind_of_column_in_each_list_of_the_admin(populated, superuser, client, crashes, monkeypatch):
    monkeypatch.setattr("django.contrib.auth.middleware.get_user", lambda request: superuser)
    monkeypatch.setattr(SimpleTemplateResponse, "rendered_content", "")  # a list has made its queries by then
    # Every list is tried with a year. The other lookups go the same way in all, so each list takes one in turn.
    load_pages()
    for turn, model in enumerate(admin.site._registry):
        for kind, lookups in LOOKUPS.items():
            field = next((each for each in model._meta.fields if isinstance(each, kind)), None)
            for lookup in {"year", list(lookups)[turn % len(lookups)]} & lookups.keys() if field else ():
                query = {f"{field.name}__{lookup}": lookups[lookup]}
                with crashes.watching((model, query)):
                    assert client.get(admin_url(model), query).status_code < 500

    crashes.check()


def parameters_of_the_api():
    """Each address with each of its parameters. Those that the framework reads are tried once."""
    addresses = [route.address() for route in crawling.routes() if "api/" in route.pattern]
    found = {}
    for path, methods in SchemaGenerator().get_schema(public=True)["paths"].items():
        shape = re.sub(r"{\w+}", "[^/]+", path)
        address = next((each for each in addresses if re.fullmatch(shape, each)), None)
        for each in methods.get("get", {}).get("parameters", []) if address else ():
            if each["in"] == "query":
                is_shared = each["name"] in ("page", "page_size", "search") or "enum" in each["schema"]
                found.setdefault((is_shared or address, each["name"]), (address, each["name"], each["schema"]))
    return found.values()


def test_each_parameter_of_the_api(populated, superuser, crashes):
    client = APIClient()
    client.force_authenticate(superuser)
    for address, name, schema in parameters_of_the_api():
        for value in VALUES.get(schema.get("format"), VALUES[None]):
            with crashes.watching((address, name, value[:40])):
                assert client.get(address, {name: value}).status_code < 500

    crashes.check()
