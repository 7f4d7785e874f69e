"""Writes a set of valuation rules as a TOML file."""

from decimal import Decimal
from typing import Any

import tomlkit
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import capfirst

from core.engine.decimals import plain
from valuation.models import PolicyVersion
from valuation.models.rating_groups import GROUP_FIELDS
from valuation.selectors.rule_sets import FUND_OPTIONS, RuleSet


def to_toml(rules: RuleSet) -> str:
    """Return a file that `read_set` reads back, with each option's label above it in the active language."""
    options = tomlkit.table()
    for name in PolicyVersion.option_names():
        field: Any = PolicyVersion._meta.get_field(name)
        if name in rules.options or name not in FUND_OPTIONS:
            choices = [code for code, _label in getattr(field, "base_field", field).choices or ()]
            offered = f": {', '.join(choices)}" if choices else ""
            options.add(tomlkit.comment(f"{capfirst(field.verbose_name)}{offered}"))
            options.add(name, _written(rules.options.get(name, field.get_default())))
    groups = tomlkit.aot()
    for group in rules.groups:
        groups.append({name: _written(group[name]) for name in GROUP_FIELDS if group.get(name)})
    return tomlkit.dumps({"version": options, "groups": groups})


def download(rules: RuleSet, stem: str) -> HttpResponse:
    """Return the rules as a TOML attachment."""
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.toml")
    return HttpResponse(to_toml(rules), "application/toml; charset=utf-8", headers={"Content-Disposition": disposition})


def _written(value: Any) -> Any:
    if isinstance(value, Decimal):
        return tomlkit.value(plain(value))
    return "" if value is None else getattr(value, "code", value)
