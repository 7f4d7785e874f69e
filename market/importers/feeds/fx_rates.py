"""Reads the Bank of Russia's official exchange rates: all currencies on a day, or one currency's series."""

from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from core.importers import BadCell, Code, Column, Extract, Run, Source
from core.importers.files.sources import BadFile
from core.importers.values.cells import Cell, text_of, tidy
from market.importers.feeds.columns import DATE, Positive
from market.importers.feeds.data_blocks import DataBlock

# A series names its currency only by the bank's own id.
CURRENCIES = {
    "R01010": "AUD", "R01020A": "AZN", "R01030": "DZD", "R01035": "GBP", "R01060": "AMD", "R01080": "BHD",
    "R01090B": "BYN", "R01100": "BGN", "R01105": "BOB", "R01115": "BRL", "R01135": "HUF", "R01150": "VND",
    "R01200": "HKD", "R01210": "GEL", "R01215": "DKK", "R01230": "AED", "R01235": "USD", "R01239": "EUR",
    "R01240": "EGP", "R01270": "INR", "R01280": "IDR", "R01300": "IRR", "R01335": "KZT", "R01350": "CAD",
    "R01355": "QAR", "R01370": "KGS", "R01375": "CNY", "R01395": "CUP", "R01500": "MDL", "R01503": "MNT",
    "R01520": "NGN", "R01530": "NZD", "R01535": "NOK", "R01540": "OMR", "R01565": "PLN", "R01580": "SAR",
    "R01585F": "RON", "R01589": "XDR", "R01625": "SGD", "R01670": "TJS", "R01675": "THB", "R01685": "BDT",
    "R01700J": "TRY", "R01710A": "TMT", "R01717": "UZS", "R01720": "UAH", "R01760": "CZK", "R01770": "SEK",
    "R01775": "CHF", "R01800": "ETB", "R01805F": "RSD", "R01810": "ZAR", "R01815": "KRW", "R01820": "JPY",
    "R02005": "MMK",
}  # fmt: skip


class BankId(Column):
    """A currency, named by the Bank of Russia's own id."""

    def parse(self, cell: Cell) -> str:
        if currency := CURRENCIES.get(text_of(cell)):
            return currency
        raise BadCell(_("This currency id is not known. Load the bank's daily rates, which name the currency."))


_RATE = {"DATE": DATE, "NOMINAL": Positive("per", required=True), "VALUE": Positive("rate", required=True)}
_CURRENCY: dict[str, dict[str, Column]] = {
    "Valute": {"CHARCODE": Code("currency", required=True)},
    "Record": {"ID": BankId("currency", required=True)},
}


def extracts(root: Element, source: Source, run: Run) -> list[Extract]:
    """Return the exchange rates in one of the bank's XML replies."""
    if error := tidy(root.text or ""):
        raise BadFile(_("This is the bank's error reply: %(text)s") % {"text": error[:200]})
    tag = "Record" if root.find("Record") is not None else "Valute"
    records = [
        {"Date": root.get("Date", ""), **rate.attrib, **{field.tag: tidy(field.text or "") for field in rate}}
        for rate in root.iterfind(tag)
    ]
    block = DataBlock.of_records(source, run, "", records)
    if not records:
        block.notice_empty()
    return block.extract("fx", _RATE | _CURRENCY[tag])
