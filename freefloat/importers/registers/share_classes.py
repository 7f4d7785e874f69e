"""Picks the columns that speak of a register's own class of shares, and says what its percentages are of."""

import re
from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import exact, total
from core.importers import Part, Row
from core.importers.schema.columns import word_key
from core.presentation.formatting import number
from freefloat.importers.registers import columns
from freefloat.importers.registers.columns import COUNTS, PERCENTS
from freefloat.models import Register
from freefloat.selectors.registers import share_classes_of, share_counts_of
from market.engine.enums import SecurityType
from market.models import Security

ORDINARY, PREFERRED = SecurityType.ORDINARY, SecurityType.PREFERRED
# The counts and percentages of each class, in order of preference.
_OWN = {ORDINARY: ("ordinary", "ordinary_percent", "votes_percent"), PREFERRED: ("preferred", "preferred_percent")}
_UNSPECIFIED = ("shares", "percent")
_OF_ALL_CLASSES = ("all_shares", "capital_percent")
_PART_OF = re.compile(r"\b(в том числе|в т ч|из них|of which|including)\b")
_CLASS_IN_CAPITAL = re.compile(rf"(обыкн|привилегир|голосующ|ordinary|common|preferred|voting).*{columns.CAPITAL}")
_STAKES_IN_CAPITAL = re.compile(rf"(\bдол[яиею]\w*|%|процент\w*|percent\w*|stakes?) .*{columns.CAPITAL}")
_MARK = re.compile(r"[*†¹²³]+")
_OF_A_WHOLE = re.compile(
    r"(^|(дол[яи]|%|процент\w*|(рассчитан|указан)\w*|percent\w*) )(от|of|в)( the)?( общего| total)?"
    r"( числа| количества| number of)?( \w+)?? "
    r"(\w*капитал\w*|ук|capital|(обыкн|привилегир|голосующ)\w*|ordinary|preferred)\b"
    r"( share capital)?"
)
_VOTES = re.compile(r"голосов|votes|voting (rights|power)")


def class_of(security: Security) -> SecurityType:
    return PREFERRED if security.type == PREFERRED else ORDINARY


def figure_columns(part: Part, security_type: str) -> tuple[str, str]:
    """Return the column of counts and that of percentages that suit a type of share best. Either may be blank."""
    meanings = _meanings(part)
    suitable = (*_OWN[PREFERRED if security_type == PREFERRED else ORDINARY], *_UNSPECIFIED, *_OF_ALL_CLASSES)
    found = [meanings[meaning] for meaning in suitable if meaning in meanings]
    count, percent = (next((name for name in found if name in family), "") for family in (COUNTS, PERCENTS))
    # A class's own percentage is better than a count of all classes together.
    if percent and count == meanings.get("all_shares") and percent != meanings.get("capital_percent"):
        return "", percent
    return count, percent


def rows_of_class(rows: Sequence[Row], security: Security) -> list[Row]:
    """Return the rows without those that a column of classes gives to another class."""
    own = []
    for row in rows:
        named = columns.classes_in(f"доля {word_key(row['share_class'] or '')}")
        if named and class_of(security) not in named:
            row.notice(_("Skipped, as these are shares of another class."), "share_class")
        else:
            own.append(row)
    return own


def check_class(rows: Sequence[Row], register: Register, column: str) -> None:
    """Refuse a file whose figures, in `column`, are not of the register's class alone."""
    part, own = rows[0].part, class_of(register.security)
    meanings = _meanings(part)
    others = [meanings[name] for name in _OWN[ORDINARY if own is PREFERRED else PREFERRED] if name in meanings]
    filled = [name for name in others if any(row[name] for row in rows)]
    meaning = next((meaning for meaning, name in meanings.items() if name == column), "")
    facts = {"security": register.security.code, "heading": _heading(part, column or others[0])}
    has_classes = own is PREFERRED or bool(filled) or len({each.type for each in share_classes_of(register)}) > 1
    if not column:
        message = _("“%(heading)s” is of another class of shares than %(security)s. Load it for that class.")
        part.refuse(message % facts, part.header.number)
    elif has_classes and _mixes_classes(part, meaning, column):
        message = _(
            "“%(heading)s” covers both ordinary and preferred shares, so it does not say who holds %(security)s. "
            "Give the number of shares of this class, or their percentage of it."
        )
        part.refuse(message % facts, part.header.number)
    elif filled and meaning in _UNSPECIFIED and not meanings.keys() & set(_OWN[own]):
        facts["other"] = _heading(part, filled[0])
        if own is PREFERRED or _PART_OF.search(word_key(facts["other"])):
            message = _("Beside “%(other)s”, “%(heading)s” may not be of %(security)s alone. Name its class.")
            part.refuse(message % facts, part.header.number)
        else:
            rows[0].warn(_("Beside “%(other)s”, this column was read as %(security)s alone.") % facts, column)
    elif has_classes and meaning == "votes_percent":
        message = _("The votes were read as those of %(security)s alone. That is wrong if the preferred shares vote.")
        rows[0].warn(message % facts, column)


@exact
def whole_of(part: Part, register: Register, column: str) -> Decimal | None:
    """Return the number of the register's shares that would make 100 in a column of percentages, if it is known."""
    (issued, treasury), heading = share_counts_of(register), _key(part, column)
    if not issued:
        return None
    if not _CLASS_IN_CAPITAL.search(heading):
        return issued - treasury if _VOTES.search(heading) else issued  # the issuer's own shares have no vote
    classes = share_classes_of(register)
    if len(classes) < 2:
        return None if class_of(register.security) is PREFERRED else issued
    sizes = [(share_counts_of(Register(security=each, date=register.date))[0], each.face) for each in classes]
    capital = [count * face for count, face in sizes if count and face]
    return total(capital) / register.security.face if len(capital) == len(sizes) and register.security.face else None


def explain_whole(row: Row, column: str, whole: Decimal | None, issued: Decimal | None) -> None:
    """Say what the percentages were taken of, where it is not the class's share count, or refuse if it is unknown."""
    if issued and not whole:
        message = _("These are parts of the charter capital. Enter the face value and share count of each class first.")
        row.refuse(message, column)
    elif whole and whole != issued:
        row.warn(_("The percentages were taken of %(count)s shares.") % {"count": number(whole)}, column)


def _mixes_classes(part: Part, meaning: str, column: str) -> bool:
    heading = _key(part, column)
    if meaning == "percent":
        texts = [columns.plain_heading(word_key(text)) for text in (*part.header.titles, *part.notes)]
        if any(_STAKES_IN_CAPITAL.search(text) for text in texts):
            return True
    # "Share of capital (ordinary shares)" may be of either whole.
    is_vague = re.search(columns.CAPITAL, heading) and not _CLASS_IN_CAPITAL.search(heading)
    return meaning in _OF_ALL_CLASSES or (column in PERCENTS and bool(is_vague))


def _meanings(part: Part) -> dict[str, str]:
    """Return the columns of figures by what their headings say, whatever column a layout has pointed them at."""
    meanings = {}
    for family in (COUNTS, PERCENTS):
        for name in filter(part.positions.__contains__, family):
            # A heading that a layout has pointed at percentages need not say that it has them.
            said = columns.column_name(f"{_key(part, name)}{' %' * (family is PERCENTS)}")
            meanings[said if name in _UNSPECIFIED and said in family else name] = name
    return meanings


def _heading(part: Part, column: str) -> str:
    return str(part.header.cells[part.positions[column]])


def _key(part: Part, column: str) -> str:
    """Return a heading's words, followed by those of its footnote if that says what its figures are of."""
    heading = _heading(part, column)
    marks = _MARK.findall(heading)
    notes = (word_key(note[mark.end() :]) for note in part.notes if (mark := _MARK.match(note)) and mark[0] in marks)
    wholes = (found[0] for note in notes if (found := _OF_A_WHOLE.search(note)))
    return columns.plain_heading(" ".join([word_key(_MARK.sub("", heading)), *wholes]))
