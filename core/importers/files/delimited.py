"""Text files: their encoding, their delimiter and their lines."""

import codecs
import csv
import io
import re
import string
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import cast

from django.utils.translation import gettext as _

from core.importers.files.limits import MAX_COLUMNS, check_length
from core.importers.files.sheets import HEAD_ROWS, Line, Sheet, possible_headings
from core.importers.files.sources import MEGABYTE, BadFile, Source
from core.importers.values.cells import Cell, tidy_all
from core.presentation import formatting

DELIMITERS = ",;\t|"
MAX_ROW_LENGTH = 200_000
BLOCK_LENGTH = 8000  # characters read at a time
_PLAIN = f"{string.ascii_letters}{string.digits}-+.,:/%_\r\n".encode()
_MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_CYRILLIC_STARTS = (b"\xd0", b"\xd1")  # in UTF-8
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
    encoding = encoding_of(source)
    lines = partial(_lines, source, encoding)

    def headings(delimiter: str) -> int:
        counts = [0]
        with suppress(BadFile):
            for _number, cells in islice(lines(delimiter), HEAD_ROWS):
                # Over a line that semicolons part, a comma is only a title's.
                if delimiter == "," and len(cells) == 1 and str(cells[0]).count(";") > 1:
                    counts[-1] = 0
                counts.append(sum(is_heading(cell) for _at, cell in possible_headings(cells)))
        return max(counts)

    # A comma may be a part of a heading, so it loses a tie.
    delimiter = max(DELIMITERS, key=lambda each: (found := headings(each), bool(found) and each != ","))
    return Sheet(source, partial(lines, delimiter), delimiter=delimiter, unended=_is_unended(source))


def _is_unended(source: Source) -> bool:
    with source.open() as stream:
        stream.seek(max(stream.seek(0, io.SEEK_END) - 2, 0))
        return not stream.read().removesuffix(b"\0").endswith((b"\n", b"\r"))


def _lines(source: Source, encoding: str, delimiter: str) -> Iterator[Line]:
    number = length = 0
    waiting = deque[str]()  # the lines of a block that is not plain

    def pieces() -> Iterator[str]:
        """Yield the lines of the text. A row is measured before it is split into cells."""
        nonlocal length
        while piece := waiting.popleft() if waiting else text.readline(MAX_ROW_LENGTH + 1):
            length += len(piece)
            if length > MAX_ROW_LENGTH:
                message = _("This row is over %(limit)s characters long, or a quotation mark in it is not closed.")
                raise BadFile(message % {"limit": formatting.number(MAX_ROW_LENGTH)}, number + 1)
            yield piece

    with io.TextIOWrapper(source.open(), encoding, newline="") as text:
        # Strictly, or an unclosed quote would swallow the rows after it.
        rows = csv.reader(pieces(), delimiter=delimiter, skipinitialspace=True, strict=True)
        while block := text.read(BLOCK_LENGTH) + text.readline(MAX_ROW_LENGTH + 1):
            if _is_plain(block, delimiter):
                plain = [line.split(delimiter) if line else [] for line in block.splitlines()]
                yield from enumerate(cast("list[list[Cell]]", plain), number + 1)
                number += len(plain)
                continue
            waiting.extend(io.StringIO(block, newline=""))
            while waiting:
                try:
                    cells = next(rows)
                except csv.Error:
                    raise BadFile(
                        _("A quotation mark here is not closed, or a cell is too long."), number + 1
                    ) from None
                number += 1
                if length >= MAX_COLUMNS:
                    _check_long_row(cells, number)
                length = 0
                yield number, [*tidy_all(cells)]


def _is_plain(block: str, delimiter: str) -> bool:
    """Say whether lines need only be split: none is long, and none has anything to unquote or to tidy."""
    if len(block) >= MAX_COLUMNS or not block.isascii():
        return False
    return not block.encode().translate(None, _PLAIN + delimiter.encode())


def _check_long_row(cells: list[str], number: int) -> None:
    if len(cells) > MAX_COLUMNS:
        raise BadFile(_("This row has more than %(limit)s cells.") % {"limit": formatting.number(MAX_COLUMNS)}, number)
    check_length(max(map(len, cells)), number)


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
    is_paired = is_russian = is_ascii = True
    decoder = codecs.getincrementaldecoder(encoding)()
    with source.open() as stream:
        try:
            while content := stream.read(MEGABYTE):
                block = decoder.decode(content)
                is_ascii = is_ascii and block.isascii()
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
    if rest := decoder.getstate()[0]:
        # One last Russian letter in cp1251 also looks like the start of a character, and a stray NUL like UTF-16.
        if encoding not in _MARKS.values() and (encoding != "utf-8" or (is_ascii and rest not in _CYRILLIC_STARTS)):
            return False
        raise BadFile(_("The file ends in the middle of a character, so it is cut short. Get it again."))
    return garbled * 4 <= words and (is_russian or not is_paired)
