"""Every route of the site, with keys that the database has. New routes are found without being named."""

import re
from collections.abc import Callable
from contextlib import contextmanager
from itertools import product
from typing import NamedTuple

from django.apps import apps
from django.contrib import admin
from django.db import connection
from django.urls import URLResolver, get_resolver
from django.utils.regex_helper import normalize

from approvals.models import Evidence, Submission
from core.importers.schema.tables import all_tables
from core.models import Upload
from core.security.permissions import permission_to
from freefloat.models import Holding
from valuation.models import Nav

KEYED = {"sha256": Evidence, "submission": Submission, "upload": Upload, "row": Holding, "nav": Nav}
SAMPLES = {"extension": "csv", "format": "csv", "name": "entities", "app_label": "market", "year": "2020"}
SAMPLES |= {"page": "nav"}
# What the codes in public addresses stand for, in tests.world.
PUBLIC_CODES = {
    "freefloat:(security|history)": "S1",
    "freefloat:": "petersburg",
    "indices:": "EPSI",
}
_WRITE = re.compile(r'\b(?:INSERT INTO|(?<!FOR )(?<!KEY )UPDATE|DELETE FROM|COPY|TRUNCATE) "?(\w+)')


class Route(NamedTuple):
    name: str  # with its namespace; the address stands in for a name that is missing
    pattern: str
    view: Callable

    @property
    def model(self):
        options = getattr(self.view, "view_initkwargs", {})
        model_admin = getattr(self.view, "model_admin", None) or options.get("model_admin")
        queryset = getattr(getattr(self.view, "cls", None), "queryset", None)
        return getattr(model_admin or queryset, "model", None)

    def addresses(self, values_of):
        template, names = normalize(self.pattern)[0]
        for values in product(*map(values_of, names)):
            yield "/" + template % dict(zip(names, values, strict=True))

    def address(self):
        """That of the oldest record."""
        return next(self.addresses(lambda name: [self._oldest(name)]))

    def _oldest(self, name):
        if keys := keys_of(name, self.model):
            return keys[0]
        codes = (code for start, code in PUBLIC_CODES.items() if name == "code" and re.match(start, self.name))
        return next(codes, SAMPLES.get(name, "1"))


def routes(patterns=None, prefix="", namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + each.pattern.regex.pattern.removeprefix("^")
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, pattern, namespace + (f"{each.namespace}:" if each.namespace else ""))
        else:
            yield Route(namespace + each.name if each.name else f"/{normalize(pattern)[0][0]}", pattern, each.callback)


def addresses(user):
    """Of every route that can be read."""
    for route in routes():
        pattern, model = route.pattern, route.model
        is_read = "get" in getattr(route.view, "actions", ["get"]) and not re.search("logout|schema|docs|i18n", pattern)
        if is_read and (model or "admin" not in pattern or "(" not in pattern):
            yield from route.addresses(lambda name, model=model: _values(name, model, user))
    yield from autocompletes()


def autocompletes():
    keys = (field for model in apps.get_models() for field in model._meta.fields if field.is_relation)
    for target, key in {key.related_model: key for key in keys}.items():
        if admin.site.is_registered(target):
            opts = key.model._meta
            yield f"/admin/autocomplete/?app_label={opts.app_label}&model_name={opts.model_name}&field_name={key.name}"


def text_of(response):
    body = b"".join(response.streaming_content) if response.streaming else response.content
    return body.decode(errors="replace") + str(response.headers)


@contextmanager
def tables_written():
    """A set that gathers the name of each table that a query writes to."""
    tables = set()

    def watch(execute, sql, *details):
        tables.update(_WRITE.findall(str(sql)))
        return execute(sql, *details)

    with connection.execute_wrapper(watch):
        yield tables


def keys_of(name, model):
    if name in KEYED or (model and name in ("pk", "object_id", "code")):
        return KEYED.get(name, model).objects.order_by("pk").values_list("code" if name == "code" else "pk", flat=True)
    return None


def _values(name, model, user):
    """The oldest records and the newest, since the other manager's may be either. One where the role is shut out."""
    if (keys := keys_of(name, model)) is not None:
        is_open = not model or user.has_perm(permission_to("view", model))
        return {*keys[:2], *keys.reverse()[:2]} if is_open else keys.reverse()[:1]
    if name == "name":
        return [table.name for table in all_tables()]
    return [SAMPLES.get(name, "1")]
