"""Text files: their encoding, their delimiter and their lines."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from django.utils.translation import gettext as _

from core.importers.files.sheets import HEAD_ROWS, Line, Sheet
from core.importers.files.sources import MEGABYTE, BadFile, Source
from core.importers.values.cells import Cell, tidy_all

DELIMITERS = ",;\t|"
_MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_WORD = re.compile(r"[^\W\d_]+")
# What other code pages look like when read as cp1251: foreign letters, swapped case, or accents turned Cyrillic.
_GARBLED = re.compile(r"[^a-zA-Zа-яА-ЯёЁ]|^[а-я][А-Я]{2}|[a-zA-Z][а-яА-Я]|[а-яА-Я][a-zA-Z]{2}")
# Chinese and Korean take two bytes to a character, so every run is of even length, and few look like Russian words.
_RUN = re.compile(r"[^\x00-\x7f\xa0]+")
_RUSSIAN = re.compile(r"[«„“]?(?:[А-ЯЁ]+|[а-яё]+|(?:[А-ЯЁ][а-яё]+)+)[»“”]?")


def read_text(source: Source, is_heading: Callable[[Cell], bool]) -> Sheet:
    """Read delimited text.

    The delimiter is the one that reveals the most headings: counting commas fails where they are decimal.
    """
    lines = partial(_lines, source, encoding_of(source))

    def headings(delimiter: str) -> int:
        most = 0
        with suppress(BadFile):
            for _number, cells in islice(lines(delimiter), HEAD_ROWS):
                most = max(most, sum(map(is_heading, cells)))
        return most

    # A comma may be a part of a heading, so it loses a tie.
    delimiter = max(DELIMITERS, key=lambda each: (found := headings(each), bool(found) and each != ","))
    return Sheet(source, partial(lines, delimiter), delimiter=delimiter)


def _lines(source: Source, encoding: str, delimiter: str) -> Iterator[Line]:
    number = 0
    with io.TextIOWrapper(source.open(), encoding, newline="") as text:
        try:
            # Strictly, or an unclosed quote would swallow the rows after it.
            for number, cells in enumerate(
                csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True), 1
            ):
                yield number, [*tidy_all(cells)]
        except csv.Error:
            raise BadFile(_("A quotation mark here is not closed, or a cell is too long."), number + 1) from None


def encoding_of(source: Source) -> str:
    with source.open() as stream:
        head = stream.read(MEGABYTE)
    candidates = [encoding for mark, encoding in _MARKS.items() if head.startswith(mark)]
    if not candidates and b"\0" in head:
        candidates = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in candidates or ["utf-8", "cp1251"]:
        if _reads_as(source, encoding):
            return encoding
    raise BadFile(_("This is not a workbook, or text in UTF-8, UTF-16 or Windows-1251. Save it as xlsx or CSV UTF-8."))


def _reads_as(source: Source, encoding: str) -> bool:
    words = garbled = 0
    is_paired, is_russian = True, True
    with io.TextIOWrapper(source.open(), encoding) as text:
        try:
            while block := text.read(MEGABYTE):
                if "\0" in block:
                    return False
                if encoding == "cp1251":
                    found = [word for word in _WORD.findall(block) if not word.isascii()]
                    words += len(found)
                    garbled += sum(1 for word in found if _GARBLED.search(word))
                    is_paired = is_paired and all(len(run[0]) % 2 == 0 for run in _RUN.finditer(block))
                    is_russian = is_russian and all(_RUSSIAN.fullmatch(run[0]) for run in _RUN.finditer(block))
        except UnicodeError:
            return False
    return garbled * 4 <= words and (is_russian or not is_paired)
