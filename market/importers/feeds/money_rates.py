"""Reads the key rate and RUONIA from the Bank of Russia's SOAP service."""

from dataclasses import dataclass
from datetime import date, datetime, time
from xml.etree.ElementTree import Element

from django.utils import timezone
from django.utils.translation import gettext as _

from core.importers import BadCell, Column, Extract, Run, Source
from core.importers.files.sources import BadFile
from core.importers.values.cells import Cell, text_of, tidy
from market.importers.feeds.columns import Signed
from market.importers.feeds.data_blocks import DataBlock, Record

BANK = "http://web.cbr.ru/"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
ENVELOPES = (f"{{{SOAP}}}Envelope", "{http://www.w3.org/2003/05/soap-envelope}Envelope")


@dataclass(frozen=True)
class RateSeries:
    """One of the bank's rates: its indicator's code, the service's method, and the tags in its reply."""

    code: str
    method: str
    row: str
    date: str
    value: str

    def records(self, envelope: Element) -> list[Record] | None:
        """Return the rows of a reply, or None if it does not answer this method."""
        result = envelope.find(f".//{{{BANK}}}{self.method}Result")
        if result is None:
            return None
        rows = result.iterfind(f".//{{*}}{self.row}")
        return [{field.tag.rpartition("}")[2]: tidy(field.text or "") for field in row} for row in rows]


KEY_RATE = RateSeries("KEY_RATE", "KeyRate", "KR", "DT", "Rate")
RUONIA = RateSeries("RUONIA", "RuoniaXML", "ro", "D0", "ruo")


class Midnight(Column):
    """A day, written as its first moment in Moscow."""

    def parse(self, cell: Cell) -> date:
        try:
            moment = datetime.fromisoformat(text_of(cell))
            return timezone.localdate(moment) if moment.tzinfo and moment.time() != time() else moment.date()
        except (ValueError, OverflowError):
            raise BadCell(_("This is not a date.")) from None


def complaint_in(envelope: Element) -> str | None:
    """Return the text of the service's error, if that is what it sent."""
    fault = envelope.find(".//{*}Fault")
    return None if fault is None else tidy(" ".join(fault.itertext()))[:200]


def extracts(envelope: Element, source: Source, run: Run) -> list[Extract]:
    """Return the key rate or RUONIA values in a SOAP reply."""
    if (complaint := complaint_in(envelope)) is not None:
        raise BadFile(_("This is the bank's error reply: %(text)s") % {"text": complaint})
    for series in (KEY_RATE, RUONIA):
        if (records := series.records(envelope)) is not None:
            block = DataBlock.of_records(source, run, "", records)
            if not records:
                block.notice_empty()
            columns = {
                series.date.upper(): Midnight("date", required=True),
                series.value.upper(): Signed("value", required=True),
            }
            return block.extract("indicators", columns, code=series.code)
    raise BadFile(_("Of the bank's web service, only the replies to KeyRate and RuoniaXML can be loaded."))
