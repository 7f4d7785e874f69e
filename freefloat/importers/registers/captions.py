"""Tells from a row's wording whether it is a holder, a group or a total."""

import re
from enum import Enum, auto

from core.importers.schema.columns import word_key


class Caption(Enum):
    """What a register's row stands for, by its wording."""

    HOLDER = auto()
    GROUP = auto()  # "Individuals": a row for many small holders, or the subtotal of those beside it
    SUBTOTAL = auto()
    TOTAL = auto()
    PLACED = auto()  # the number of shares that exist, which the rows need not reach


_INCLUDING = r"(?:в том числе|в т\.? ?ч\b\.?|из них|из которых|of which|including|incl\.)"
# A run of punctuation is tried only from its start, or a long one would take quadratic time.
OPENING = re.compile(rf"(?<![\s,;(—–-])[\s,;(—–-]*+\b{_INCLUDING}[\s:)]*$", re.IGNORECASE)
CONTINUING = re.compile(rf"[\s(•—–-]*{_INCLUDING}[\s:,—–-]+", re.IGNORECASE)
BULLET = re.compile(r"[•·—–-]+\s*")
IN_ALL = re.compile(r"(?<![\s,(—–-])[\s,(—–-]++(всего|итого|total)[\s:)]*$", re.IGNORECASE)

_GROUP = re.compile(
    r"((прочие|другие|иные|остальные|российские|иностранные|миноритарные|мелкие|частные|розничные|неустановленные"
    r"|институциональные|other|minority|retail|institutional|foreign|private) )*"
    r"((физические|юридические|физ|юр)( и \w+)? ?лица|акционеры|лица|инвесторы|владельцы|миноритарии|нерезиденты"
    r"|резиденты|номинальные держатели|доверительные управляющие|individuals|legal entities|shareholders|investors"
    r"|nominees|holders)\b.*"
    r"|прочие|прочее|другие|иные|остальные|others?|public"
    r"|(акции )?(в свободном обращении|свободное обращение|(public |free ?)float|фри ?фло[ау]т)\b.*"
)
_CAPTIONS = [
    (Caption.PLACED, r"(всего|итого) (размещен|выпущен).*|уставный капитал|total (shares )?(issued|outstanding).*"),
    (Caption.TOTAL, r"(общий итог|итого?|всего)( \w+ных)?( акций)?( по (реестру|списку|обществу|эмитенту))?"),
    (Caption.TOTAL, r"(grand )?total( shares)?|общее количество( \w+)? акций"),
    (Caption.SUBTOTAL, r"(промежуточный |под)?(итого?|всего)\b.*|sub ?total\b.*|total (for|of)\b.*"),
]
_COMPILED = [*((caption, re.compile(pattern)) for caption, pattern in _CAPTIONS), (Caption.GROUP, _GROUP)]


def caption_of(name: str) -> Caption:
    key = word_key(name)
    if key.startswith("total ") and _GROUP.fullmatch(key.removeprefix("total ")):
        return Caption.SUBTOTAL
    return next((caption for caption, pattern in _COMPILED if pattern.fullmatch(key)), Caption.HOLDER)
