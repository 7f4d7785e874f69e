"""Files as the exchange, the Bank of Russia and the calendar's keepers publish them: file → blocks → extracts."""

from django.utils.translation import gettext as _

from core.importers import Extract, Run, Source, file_format
from core.importers.sources import BadFile
from market.importers.feeds import bank, calendar, iss, money_rates, syntax


@file_format
def published(source: Source, run: Run) -> list[Extract] | None:
    head = syntax.head_of(source)
    if syntax.is_json(head):
        return iss.extracts(syntax.json_blocks(source, run))
    if syntax.is_xml(head):
        root = syntax.xml_root(source)
        match root.tag:
            case "document":
                return iss.extracts(syntax.xml_blocks(root, source, run))
            case "ValCurs":
                return bank.extracts(root, source, run)
            case "calendar":
                return calendar.extracts(root, source, run)
            case tag if tag in money_rates.ENVELOPES:
                return money_rates.extracts(root, source, run)
        raise BadFile(_("This XML is not from the exchange, the Bank of Russia or the production calendar."))
    if syntax.is_web_page(head):
        raise BadFile(_("This is a web page, perhaps an error message, and not a data file."))
    if delimiter := syntax.csv_delimiter(head):
        return iss.extracts(syntax.csv_blocks(source, delimiter, run))
    return None
