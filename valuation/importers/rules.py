"""Reads a whole set of valuation rules from a TOML file."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from approvals.models import Body
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.rating_groups import GROUP_FIELDS
from valuation.selectors.rule_sets import RuleSet, refusal_of, refuse_if_any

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


def read_set(source: str, content: bytes) -> RuleSet:
    """Read a file, refusing it with every key that is unknown or of the wrong type."""
    document = _parsed(source, content)
    problems = list(_unknown(document, ("policy", "version", "groups"), ""))
    options, groups = document.get("version"), document.get("groups")
    has_groups = isinstance(groups, list) and groups and all(isinstance(group, dict) for group in groups)
    if not (isinstance(options, dict) and has_groups):
        problems.append(_("It needs a [version] section, and a [[groups]] section for each rating group."))
        refuse_if_any(source, problems)
    options = _typed(document["version"], PolicyVersion, PolicyVersion.option_names(), "version", problems)
    groups = [
        _typed(group, RatingGroup, GROUP_FIELDS, f"groups[{place}]", problems)
        for place, group in enumerate(document["groups"], 1)
    ]
    refuse_if_any(source, problems)
    return RuleSet(source, options, groups)


def _parsed(source: str, content: bytes) -> dict[str, Any]:
    try:
        if len(content) <= MAX_BYTES:
            return tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal)
        problem = _("It is too large for a file of rules.")
    except UnicodeDecodeError:
        problem = _("Save it as text in the UTF-8 encoding.")
    except (ValueError, ArithmeticError, RecursionError) as error:
        problem = _("It is not valid TOML: %(error)s.") % {"error": error}
    raise refusal_of(source, [problem])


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
    """Return an option's value, checking its type first.

    A model's field would cut 1.5 down to 1, and take `true` for a code.
    """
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
