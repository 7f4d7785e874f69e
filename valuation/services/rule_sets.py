"""A whole set of valuation rules as a TOML file: the shipped sets, and a fund's own."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path
from typing import Any

import tomlkit
from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from approvals.models import Body
from core.engine.decimals import plain
from core.validation.errors import Refused
from valuation.models import PolicyVersion, RatingGroup
from valuation.services.rules import GROUP_FIELDS, check_floors, groups_of

SHIPPED = {"national-scale": "national-scale.toml", "2019": "policy.toml"}
# The methodology leaves these to the fund, so a set that does not give them keeps those of the rules it replaces.
FUNDS_OWN = ("route", "body", "time_zone", "notice_working_days", "venues", "subsidiaries", "associates", "fund")
MAX_BYTES = 200_000

# By the class of a model's field: the types that a file may give for it, and what to say of any other.
_SPELLINGS: list[tuple[type, tuple[type, ...], Any]] = [
    (ArrayField, (list,), gettext_lazy('Write a list of quoted texts, such as ["A", "B"].')),
    (models.BooleanField, (bool,), gettext_lazy("Write true or false.")),
    (models.IntegerField, (int,), gettext_lazy("Write a whole number, with no quotes.")),
    (models.DecimalField, (int, Decimal), gettext_lazy("Write a number, with a decimal point and no quotes.")),
    (models.DateField, (date,), gettext_lazy("Write a date such as 2033-05-11, with no quotes.")),
    (models.Field, (str,), gettext_lazy("Write a text in quotes.")),
]


@dataclass(frozen=True)
class RuleSet:
    """Options and groups as a file gave them. `source` is the name of the shipped set or of the file."""

    source: str
    options: Mapping[str, Any]
    groups: list[Mapping[str, Any]]

    def checked(self, replaced: PolicyVersion) -> tuple[PolicyVersion, list[RatingGroup]]:
        """Return the unsaved version and groups that this set makes of `replaced`, or refuse it."""
        kept = {name: getattr(replaced, name) for name in FUNDS_OWN}
        version = PolicyVersion(policy=replaced.policy, based_on=replaced, **kept | dict(self.options))
        groups = [RatingGroup(position=place, **group) for place, group in enumerate(self.groups, 1)]
        problems = list(_faults(version, "version", ("proposal", "number")))
        for group in groups:
            problems += _faults(group, f"groups[{group.position}]", ("version",))
        if len({group.name for group in groups}) < len(groups):
            problems.append(_("Give each group a name of its own."))
        _refuse(self.source, problems)
        try:
            check_floors(groups)
        except Refused as refusal:
            _refuse(self.source, [str(refusal)])
        return version, groups


def named_set(name: str) -> RuleSet:
    """Return the shipped set of this name, or else read the file at this path. For the command line only."""
    if name in SHIPPED:
        return shipped_set(name)
    try:
        with Path(name).open("rb") as file:
            return read_set(Path(name).name, file.read(MAX_BYTES + 1))
    except OSError as error:
        message = _("%(name)s is neither a shipped set (%(shipped)s) nor a file that can be read.")
        raise Refused(message % {"name": name, "shipped": ", ".join(SHIPPED)}) from error


def shipped_set(name: str) -> RuleSet:
    found = read_set(name, (files("valuation.defaults") / SHIPPED[name]).read_bytes())
    return RuleSet(name, {key: value for key, value in found.options.items() if key not in FUNDS_OWN}, found.groups)


def read_set(source: str, content: bytes) -> RuleSet:
    """Read a file, refusing it with every key that is unknown or of the wrong type."""
    document = _parsed(source, content)
    problems = list(_unknown(document, ("policy", "version", "groups"), ""))
    options, groups = document.get("version"), document.get("groups")
    has_groups = isinstance(groups, list) and groups and all(isinstance(group, dict) for group in groups)
    if not (isinstance(options, dict) and has_groups):
        problems.append(_("It needs a [version] section, and a [[groups]] section for each rating group."))
        _refuse(source, problems)
    options = _typed(document["version"], PolicyVersion, PolicyVersion.option_names(), "version", problems)
    groups = [
        _typed(group, RatingGroup, GROUP_FIELDS, f"groups[{place}]", problems)
        for place, group in enumerate(document["groups"], 1)
    ]
    _refuse(source, problems)
    return RuleSet(source, options, groups)


def set_of(version: PolicyVersion) -> RuleSet:
    options = {name: getattr(version, name) for name in version.option_names()}
    return RuleSet(str(version), options, list(groups_of(version)))


def to_toml(rules: RuleSet) -> str:
    """Return a file that `read_set` reads back, with each option's label above it in the active language."""
    options = tomlkit.table()
    for name in PolicyVersion.option_names():
        field: Any = PolicyVersion._meta.get_field(name)
        if name in rules.options or name not in FUNDS_OWN:
            choices = [code for code, _label in getattr(field, "base_field", field).choices or ()]
            offered = f": {', '.join(choices)}" if choices else ""
            options.add(tomlkit.comment(f"{capfirst(field.verbose_name)}{offered}"))
            options.add(name, _written(rules.options.get(name, field.get_default())))
    groups = tomlkit.aot()
    for group in rules.groups:
        groups.append({name: _written(group[name]) for name in GROUP_FIELDS if group.get(name)})
    return tomlkit.dumps({"version": options, "groups": groups})


def download(rules: RuleSet, stem: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.toml")
    return HttpResponse(to_toml(rules), "application/toml; charset=utf-8", headers={"Content-Disposition": disposition})


def _written(value: Any) -> Any:
    if isinstance(value, Decimal):
        return tomlkit.value(plain(value))
    return "" if value is None else getattr(value, "code", value)


def _parsed(source: str, content: bytes) -> dict[str, Any]:
    try:
        if len(content) <= MAX_BYTES:
            return tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal)
        problem = _("It is too large for a file of rules.")
    except UnicodeDecodeError:
        problem = _("Save it as text in the UTF-8 encoding.")
    except (ValueError, ArithmeticError, RecursionError) as error:
        problem = _("It is not valid TOML: %(error)s.") % {"error": error}
    raise _refusal(source, [problem])


def _typed(
    given: Mapping[str, Any], model: type[models.Model], names: Collection[str], section: str, problems: list[str]
) -> dict[str, Any]:
    problems += _unknown(given, names, f"{section}.")
    values = {}
    for name in (name for name in given if name in names):
        try:
            values[name] = _value(model._meta.get_field(name), given[name])
        except ValidationError as error:
            problems.append(f"{section}.{name}: {error.messages[0]}")
    return values


def _value(field: Any, given: Any) -> Any:
    """Check the type first, since a model's field would cut 1.5 down to 1, and take `true` for a code."""
    if field.null and given == "":  # TOML has no null
        return None
    types, advice = next((types, advice) for kind, types, advice in _SPELLINGS if isinstance(field, kind))
    texts = given if isinstance(given, list) else [given] if isinstance(given, str) else []
    if type(given) not in types or not all(isinstance(text, str) and text.isprintable() for text in texts):
        raise ValidationError(advice)
    if field.related_model is not Body:
        return given
    if body := Body.objects.filter(code=given).first():
        return body
    raise ValidationError(_("No governing body has this code."))


def _unknown(given: Mapping[str, Any], names: Collection[str], prefix: str) -> Iterator[str]:
    for key in (key for key in given if key not in names):
        if near := get_close_matches(key, names, 1):
            yield f"{prefix}{key}: " + _("There is no such key. Did you mean %(key)s?") % {"key": near[0]}
        else:
            yield f"{prefix}{key}: " + _("There is no such key.")


def _faults(record: models.Model, section: str, exclude: Collection[str]) -> Iterator[str]:
    try:
        record.full_clean(exclude)
    except ValidationError as error:
        for name, messages in error.message_dict.items():
            key = f"{section}.{name}".removesuffix(".__all__")
            yield from (f"{key}: {message}" for message in messages)


def _refuse(source: str, problems: list[str]) -> None:
    if problems:
        raise _refusal(source, problems)


def _refusal(source: str, problems: list[str]) -> Refused:
    return Refused("\n".join([_("%(file)s cannot be adopted.") % {"file": source}, *problems]))
