"""Finds records by the words of a name or by a code, through an index that needs no extension.

The index is on an expression, so it follows every write, by SQL or COPY too.
"""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeVar

from django.contrib.postgres.indexes import GinIndex
from django.db import connection, transaction
from django.db.models import BooleanField, Func, Model, QuerySet, TextField, Value
from django.db.models.functions import Lower, Replace

M = TypeVar("M", bound=Model)

# Spaces and punctuation, spelt out because `\W` means one thing to Python and another to each locale of a database.
SEPARATORS = r"[\u0001-/:-@\[-`{-\u00bf\u2000-\u206f№−\ufeff]+"
WHOLE = "="  # marks a whole name or code among the words
MOST_WORDS = 12
LONGEST_TEXT = 500  # characters, as in the longest name
PENDING_KB = 512  # every search reads through the entries that the index has yet to sort


class Closeness(IntEnum):
    EXACT = 0
    WORDS = 1
    BEGINNINGS = 2


@dataclass(frozen=True)
class Phrase:
    """What was typed, and its words without the differences that typists make: case, ё, quotes, dashes and spaces."""

    typed: str
    words: tuple[str, ...]

    @classmethod
    def of(cls, text: str) -> "Phrase":
        typed = unicodedata.normalize("NFC", text.replace("\0", " ").strip(" \t\n\xa0\"'«»“”"))[:LONGEST_TEXT]
        return cls(typed, tuple(filter(None, re.split(SEPARATORS, typed.lower().replace("ё", "е")))))

    @property
    def whole(self) -> str:
        return "".join(self.words)

    def queries(self) -> dict[Closeness, str]:
        """Return a `tsquery` for each closeness. No word has a quote or a backslash, since those are separators."""
        if not self.words:
            return {}
        whole, words = f"'{WHOLE}{self.whole}'", [f"'{word}'" for word in dict.fromkeys(self.words)][:MOST_WORDS]
        queries = {Closeness.EXACT: whole, Closeness.WORDS: " & ".join(words)}
        if len(self.whole) > 1:  # a single letter begins too much
            queries[Closeness.BEGINNINGS] = " & ".join(f"{word}:*" for word in words) + f" | {whole}:*"
        return queries


class Terms:
    """The fields by which a model is found: a name, whole or by its words, and codes, whole or by their beginning."""

    def __init__(self, name: str | None, *codes: str) -> None:
        wholes = [_whole(field) for field in filter(None, (name, *codes))]
        terms = _sql("ARRAY[%(expressions)s]", *wholes)
        if name:
            words = _sql("regexp_split_to_array(%(expressions)s)", _folded(name), Value(SEPARATORS))
            terms = _sql("array_cat(%(expressions)s)", words, terms)
        self.vector = _sql("array_to_tsvector(array_remove(%(expressions)s, ''))", terms)

    def index(self, name: str) -> GinIndex:
        """Return the index that a table of over a few thousand rows needs."""
        return GinIndex(self.vector, name=name, gin_pending_list_limit=PENDING_KB)

    def matches(self, records: QuerySet[M], phrase: Phrase, limit: int) -> list[tuple[Closeness, M]]:
        """Return the closest matches, up to a limit. Among equally close ones, the queryset's order chooses."""
        found: dict[Any, tuple[Closeness, M]] = {}
        with _by_index():
            for closeness, query in phrase.queries().items():
                match = Func(
                    self.vector,
                    Value(query),
                    template="(%(expressions)s::tsquery)",
                    arg_joiner=" @@ ",
                    output_field=BooleanField(),
                )
                for record in records.filter(match).exclude(pk__in=list(found))[: limit - len(found)]:
                    found[record.pk] = closeness, record
                if len(found) == limit:
                    break
        return list(found.values())


def _sql(template: str, *arguments: Any) -> Func:
    return Func(*arguments, template=template, output_field=TextField())


def _folded(field: str) -> Replace:
    return Replace(Lower(_sql("normalize(%(expressions)s)", field)), Value("ё"), Value("е"), output_field=TextField())


def _whole(field: str) -> Func:
    return _sql(f"('{WHOLE}' || regexp_replace(%(expressions)s, '', 'g'))", _folded(field), Value(SEPARATORS))


@contextmanager
def _by_index() -> Iterator[None]:
    """Keep the planner from walking a table in the hope of an early match: with none, it would split every name."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
        yield
        transaction.set_rollback(True)  # or the settings would last as long as an outer transaction
