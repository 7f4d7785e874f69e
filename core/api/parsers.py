import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any, NoReturn

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser


class ExactJSONParser(JSONParser):
    """A JSON parser that reads a number with a fraction as a decimal, never as a float."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            data = json.load(stream, parse_float=Decimal, parse_constant=_refuse, object_pairs_hook=_unambiguous)
            _check_text(data)
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise ParseError(_("This is not JSON that can be read: %(problem)s") % {"problem": error}) from error
        if not isinstance(data, dict):
            raise ParseError(_("Send a JSON object."))
        return data


def _refuse(constant: str) -> NoReturn:
    raise ValueError(constant)


def _unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ParseError(_("A field is given twice."))
    return fields


def _check_text(value: Any) -> None:
    """Refuse characters that neither PostgreSQL nor an answer can hold: NUL, and half a surrogate pair."""
    match value:
        case str() if b"\0" in value.encode():
            raise ValueError("NUL")
        case dict():
            _check_text([*value, *value.values()])
        case list():
            for item in value:
                _check_text(item)
