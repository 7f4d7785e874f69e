"""Units that are stated beside a header: in a row under it, or in a title."""

import re

from django.utils.translation import gettext as _

from core.importers.files.sources import BadFile
from core.importers.reading.headers import Header
from core.importers.reading.rows import Row
from core.importers.schema.columns import Number, Percent, word_key

_MULTIPLE = r"тыс\w*|млн|млрд|миллион\w*|thousands?|millions?|mln|bn|коп\w*|б п|bps?"
_UNIT = (
    r"шт\w*|ед\w*|руб\w*|р|акци[ий]|процент\w*|%|годовых|от|номинала|в|дд мм гг(гг)?|гггг мм дд|дата|код|текст|usd|eur"
    r"|pcs|units?|shares|rub|roubles|rubles|percent|of|face|par|in|dd mm yy(yy)?|yyyy mm dd|date|code|text"
)
_UNITS = re.compile(rf"(({_MULTIPLE}|{_UNIT})( |$))*")
_SCALED = re.compile(rf"\b({_MULTIPLE})\b")
_SCALED_TITLE = re.compile(r"(^|[(,:] ?|\b(в|in) )(тыс(яч|ячах)?|млн|млрд|миллионах|thousands|millions)\b", re.I)


def check_titles(header: Header) -> None:
    """Refuse a title that scales the figures, unless the headings state a scale of their own."""
    has_numbers = any(isinstance(column, Number) for column in header.positions.values())
    if has_numbers and not any(_SCALED.search(word_key(cell)) for cell in header.cells):
        for title in filter(_SCALED_TITLE.search, header.titles):
            message = _("The title “%(text)s” puts figures in thousands or millions. Convert them, and remove it.")
            raise BadFile(message % {"text": title}, header.number)


def is_units(row: Row) -> bool:
    """Say whether a row holds only units. A sign alone, such as ₽ or a dash, counts as one."""
    return all(_UNITS.fullmatch(word_key(cell)) for cell in row.cells)


def check_units(row: Row) -> None:
    """Refuse a row of units that changes what the figures mean, and report any other as skipped."""
    for column in row.part.header.positions.values():
        if isinstance(column, Number):
            unit = word_key(row.text(column.name))
            is_percent = bool(re.search("%|процент|percent", unit))
            if _SCALED.search(unit) or (is_percent and column.percent is not Percent.POINTS):
                row.refuse(_("Figures are not read in this unit. Convert them, and remove this row."), column.name)
    row.notice(_("Skipped as a row of units."))
