"""The column of a document that may be stored packed, and is always read as its text.

It holds either the text itself or `"<part>:<frame>"`, quotes included, so that it is JSON either way. The part is the
hash of a `SharedPart`. The frame, in Base64, is the text compressed by Zstandard with that part's text as its prefix.
With no frame the part is the whole text, and with no part the frame is. Nothing is ever compressed again to be
compared, so reading rests only on Zstandard's format (RFC 8878).
"""

import sys
from binascii import a2b_base64
from functools import partial
from typing import Any

from django.db import models
from django.db.models.functions import Left, Substr
from django.db.models.lookups import Exact
from django.db.models.query_utils import DeferredAttribute
from django.utils.translation import gettext as _

from core.models.document_lookups import TextLookup
from core.models.shared_part import part_hash
from core.validation.errors import Refused

if sys.version_info >= (3, 14):
    from compression import zstd as zstd
else:
    from backports import zstd as zstd

MARK = '"'
# A packed value is followed by all that reading it needs: its part's base, its part's content, and the base's content.
_WITH_ITS_PARTS = f"""CASE WHEN substr({{column}}, 1, 1) = '{MARK}' THEN concat({{column}}, ' ', (
    SELECT concat(part.base, ' ', encode(part.content, 'base64'), ' ', (
        SELECT encode(base.content, 'base64') FROM core_sharedpart base WHERE base.sha256 = part.base LIMIT 1))
    FROM core_sharedpart part WHERE part.sha256 = substr({{column}}, 2, 64) LIMIT 1
)) ELSE {{column}} END"""  # noqa: S608 - constants


class DamagedDocument(Refused):
    """A packed document, or a part that it needs, is not as it was stored."""

    def __init__(self) -> None:
        super().__init__(_("The stored document cannot be unpacked: it or a shared part was altered or deleted."))


class Packed(str):
    """A document's text, which a `DocumentField` saves in its `stored` form. Text derived from it is a plain `str`."""

    __slots__ = ("stored",)
    stored: str

    @classmethod
    def of(cls, text: str, stored: str) -> "Packed":
        packed = cls(text)
        packed.stored = stored
        return packed

    def readable(self) -> "Packed":
        return self


class _Damaged(Packed):
    """What a query gives for a document that cannot be unpacked, so that one such row does not hide the others."""

    __slots__ = ()

    def readable(self) -> Packed:
        raise DamagedDocument


class _DocumentAttribute(DeferredAttribute):
    def __get__(self, instance: Any, cls: Any = None) -> Any:
        value = super().__get__(instance, cls)
        return value.readable() if isinstance(value, Packed) else value

    def __set__(self, instance: Any, value: str) -> None:
        instance.__dict__[self.field.attname] = value


class DocumentField(models.TextField):  # type: ignore[type-arg,unused-ignore]
    """A document, stored packed if it is given as `Packed`. Filters see its text, and SQL functions its stored form."""

    descriptor_class = _DocumentAttribute

    def get_prep_value(self, value: Any) -> Any:
        return value.stored if isinstance(value, Packed) else super().get_prep_value(value)

    def get_lookup(self, lookup_name: str) -> Any:
        plain = super().get_lookup(lookup_name)
        return partial(TextLookup, plain=plain) if plain and lookup_name != "isnull" else plain

    def select_format(self, compiler: Any, sql: str, params: Any) -> Any:
        if compiler.query.subquery:
            return sql, params
        return _WITH_ITS_PARTS.format(column=sql), list(params) * _WITH_ITS_PARTS.count("{column}")

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> str | None:
        if not value or value[0] != MARK:
            return value
        stored, _space, parts = (value if " " in value else _with_its_parts(value, connection)).partition(" ")
        try:
            return Packed.of(_unpacked(stored, parts).decode(), stored)
        except (ValueError, zstd.ZstdError):
            return _Damaged.of(f"damaged: {stored}", stored)


def is_packed(field: str) -> models.Q:
    return models.Q(Exact(Left(field, 1), MARK))


def part_in(field: str) -> Substr:
    """Return the expression for the hash of a document's part. If it has none, that is the hash of no part."""
    return Substr(field, 2, 64, output_field=models.CharField())


def split(stored: str) -> tuple[str, bytes]:
    """Return the part and the frame of a stored form."""
    part, frame = stored[1:].removesuffix(MARK).split(":")
    return part, a2b_base64(frame, strict_mode=True)


def as_prefix(text: bytes) -> Any:
    return zstd.ZstdDict(text, is_raw=True).as_prefix if text else None


def part_text(sha256: str, base: str, content: bytes, base_text: bytes = b"") -> bytes:
    """Return a part's text. Raise `ValueError` if the part does not have this hash."""
    if part_hash(base, content) != sha256:
        raise ValueError(sha256)
    return zstd.decompress(content, as_prefix(base_text))


def _with_its_parts(stored: str, connection: Any) -> str:
    """Fetch the parts of a value that came without them, as one from `QuerySet.raw` does."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {_WITH_ITS_PARTS.format(column='%(stored)s::text')}", {"stored": stored})
        return str(cursor.fetchone()[0])


def _unpacked(stored: str, parts: str) -> bytes:
    (part, frame), text = split(stored), b""
    if part:
        base, content, base_content = parts.split(" ")
        base_text = part_text(base, "", a2b_base64(base_content)) if base else b""
        text = part_text(part, base, a2b_base64(content), base_text)
    return text if part and not frame else zstd.decompress(frame, as_prefix(text))
