"""The syntax of a 1CClientBankExchange file: its encoding, its sections and their `key=value` lines."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.dates import YEARS
from core.importers.files.sources import MAX_PUBLISHED_BYTES, MEGABYTE, BadFile, Source

SIGNATURE = "1CClientBankExchange"
BALANCES, DOCUMENT, END = "СекцияРасчСчет", "СекцияДокумент", "КонецФайла"
PURPOSE = "НазначениеПлатежа"
_ENDS = {BALANCES: "КонецРасчСчет", DOCUMENT: "КонецДокумента"}
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_MONEY = re.compile(r"-?[0-9]{1,18}([.,][0-9]{1,2})?")


@dataclass
class Section:
    """An account's balances, or one document. `values` has each key's line number and text."""

    name: str
    row: int
    values: dict[str, tuple[int, str]] = field(default_factory=dict)

    def text(self, *keys: str) -> str:
        """Return the first of these keys' values that is not blank."""
        return next(filter(None, (self.values[key][1] for key in keys if key in self.values)), "")

    def required(self, key: str) -> str:
        if text := self.text(key):
            return text
        raise BadFile(_("This section lacks “%(key)s”.") % {"key": key}, self.row)

    def money(self, key: str) -> Decimal:
        if not _MONEY.fullmatch(text := self.required(key)):
            raise self.fault(key, _("It is not a sum of money."))
        return Decimal(text.replace(",", "."))

    def day(self, key: str) -> date:
        text = self.required(key)
        with suppress(ValueError, TypeError, OverflowError):
            if (day := date(*map(int, text.split(".")[::-1]))).year in YEARS:
                return day
        raise self.fault(key, _("It is not a date such as 31.01.2025."))

    def fault(self, key: str, why: str) -> BadFile:
        row, text = self.values[key]
        return BadFile(f"{key}={text[:60]}: {why}", row)


def has_signature(source: Source) -> bool:
    with source.open() as stream:
        head = stream.read(128)
    return head.decode("utf-16" if head.startswith(_UTF16) else "utf-8-sig", "ignore").lstrip().startswith(SIGNATURE)


def sections_of(source: Source) -> list[Section]:
    """Return a file's sections, or refuse one that is cut off or out of order."""
    lines = [(row, line.strip()) for row, line in enumerate(re.split(r"\r*\n|\r", _text_of(source)), 1) if line.strip()]
    if lines[-1][1] != END:
        raise BadFile(_("The file is cut off: it does not end with “%(key)s”. Export it again.") % {"key": END})
    sections: list[Section] = []
    current: Section | None = None
    for row, line in lines:
        key, equals, value = (part.strip() for part in line.partition("="))
        if current and key == _ENDS[current.name]:
            current = None
        elif current and key in (*_ENDS, *_ENDS.values(), END):
            raise BadFile(_("This section lacks “%(key)s”.") % {"key": _ENDS[current.name]}, current.row)
        elif key in _ENDS:
            sections.append(current := Section(key, row, {key: (row, value)}))
        elif key in _ENDS.values():
            raise BadFile(_("“%(key)s” ends a section that has not begun.") % {"key": key}, row)
        elif current and equals:
            if current.values.setdefault(key, (row, value))[1] != value:
                raise BadFile(_("This section has “%(key)s” twice.") % {"key": key[:60]}, row)
        elif current and next(reversed(current.values)) == PURPOSE:  # some banks let the purpose run on
            current.values[PURPOSE] = row, f"{current.text(PURPOSE)} {line}"
    return sections


def _text_of(source: Source) -> str:
    """Decode a file by its bytes, since banks write «Кодировка=Windows» on UTF-8 too."""
    if not has_signature(source):
        raise BadFile(_("This is not a 1CClientBankExchange file. In the bank's system, choose the export for 1C."))
    with source.open() as stream:
        content = stream.read(MAX_PUBLISHED_BYTES + 1)
    if len(content) > MAX_PUBLISHED_BYTES:
        raise BadFile(_("The file is over %(limit)s MB. Split it.") % {"limit": MAX_PUBLISHED_BYTES // MEGABYTE})
    encodings = ("utf-16",) if content.startswith(_UTF16) else ("utf-8-sig", "cp1251", "cp866")
    texts = [content.decode(encoding, "replace") for encoding in encodings]
    return max(texts, key=lambda text: text.count("Конец")).replace("\0", "").rstrip("\x1a")
