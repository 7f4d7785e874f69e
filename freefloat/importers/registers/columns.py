"""The columns of a register. Each registrar words its headings differently, so they are also known by pattern."""

import re
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _
from stdnum.ru import inn

from core.importers import BadCell, Date, Number, Percent, Text, YesNo
from core.importers.values.cells import Ambiguous, Cell, text_of
from core.importers.values.unit_words import FRACTION
from market.engine.enums import SecurityType
from market.importers.columns import Inn, security_column
from market.models.validators import is_ogrn

# Parts of a row's shares.
AMOUNTS = ("encumbered", "restricted", "deduct")
COUNTS = ("shares", "ordinary", "preferred", "all_shares")
PERCENTS = ("percent", "ordinary_percent", "preferred_percent", "votes_percent", "capital_percent")
CAPITAL = r"(капитал|\bук\b|capital|\bequity\b)"
_DIGITS = re.compile(r"\b[0-9]{10,15}\b")


class Stake(Number):
    """A stake in percent, where "less than…" reads as zero."""

    def __init__(self, *names: str) -> None:
        super().__init__(*names, percent=Percent.POINTS)

    def takes(self, unit: str) -> bool:
        """Take fractions too: a total, or the counts beside them, tell them from percentages."""
        return unit == FRACTION

    def parse(self, cell: Cell, trust_point: bool = True) -> Decimal:
        if text_of(cell).lower().startswith(("<", "менее", "less")):
            return Decimal(0)
        try:
            return super().parse(cell)
        except Ambiguous as ambiguity:  # no stake is thousands of percent
            return min(filter(None, ambiguity.readings.values()))


class Name(Text):
    """Text that is matched against many patterns, so its length is checked first."""

    MAX_LENGTH = 2000

    def parse(self, cell: Cell) -> str:
        if len(text := text_of(cell)) > self.MAX_LENGTH:
            raise BadCell(_("It is over %(limit)s characters long.") % {"limit": self.MAX_LENGTH})
        return text


class HolderInn(Inn):
    def parse(self, cell: Cell) -> str:
        """Return a holder's INN, or a blank for an OGRN alone or for words such as "not applicable"."""
        if ogrn := ogrn_in(text_of(cell)):
            cell = "".join(filter(str.isdigit, text_of(cell).replace(ogrn, "")))
        return super().parse(cell) if any(map(str.isdigit, text_of(cell))) else ""


def ogrn_in(text: str) -> str:
    """Return the OGRN or OGRNIP in a cell that may hold other numbers too, or a blank."""
    return next(filter(is_ogrn, _DIGITS.findall(text)), "")


def inn_in(text: str) -> str:
    """Return the INN in a cell that may hold other numbers too, or a blank."""
    return next(filter(inn.is_valid, _DIGITS.findall(text)), "")


COLUMNS = (
    security_column(),
    Date("date", "Дата", "Дата реестра", "Дата списка", "Отчётная дата", "По состоянию на", required=True),
    Name("holder", "Акционер", "Наименование", "Название", "Имя", "name", required=True),
    Number("shares", "Количество акций", "Акции", "Акций", "Остаток", count=True),
    Stake("percent", "Доля"),
    Name("nominee", "Номинальный держатель", "Через", "Депозитарий", "held through"),
    Number("encumbered", "Обременено", count=True),
    Number("restricted", "Ограничено", count=True),
    Number("deduct", "Вычет", "Вычесть", "Исключить", count=True),
    Text("reason", "Причина", "Основание", "Обоснование"),
    Name("kind", "Вид", "Тип", "Категория", "Статус", "type", "category"),
    Name("account", "Тип счёта", "Счёт"),
    Name("role", "Должность", "Роль", "Связь", "position", "relation", "title"),
    HolderInn("inn", "ИНН", "tax id", "tin"),
    Text("ogrn", "ОГРН", "ОГРНИП"),  # a foreigner has some other number there, which is passed over
    Text("ordinal", "№", "№ п/п", "№ пп", "№ строки", "N", "N п/п", "п/п", "Номер"),
    Number("preferred", "Привилегированные акции", count=True),
    Stake("preferred_percent", "Доля привилегированных акций"),
    Stake("capital_percent", "Доля в уставном капитале"),
    YesNo("approximate", "Приблизительно"),
    Number("ordinary", "Обыкновенные акции", count=True),
    Number("all_shares", "Акции всех категорий", count=True),
    Stake("ordinary_percent", "Доля обыкновенных акций"),
    Stake("votes_percent", "Доля голосов"),
    Text("share_class", "Категория акций", "class"),
)

_STAKE = r"(?=.*(%|\bдол[яи]\b|процент|percent|\bstake\b|^share( of|$)))"
_PARTY = r"(акционер|владел[еь]ц|держател|лиц[оа]\b|собственник|участник|holder|owner|investor)"
_CLASSES = {
    SecurityType.ORDINARY: r"(обыкн|\b(ordinary|common|ord|оа)\b|\b(доля|количество|кол во) ао( %)?$)",
    SecurityType.PREFERRED: r"(привилегир|\b(прив|привил|преф\w*|ап|па|preferred|preference|prefs?)\b)",
}
_ORDINARY, _PREFERRED = _CLASSES.values()
_ALL = rf"(?=.*{_ORDINARY}.*{_PREFERRED}|.*{_PREFERRED}.*{_ORDINARY}|.*((всех|обеих) категорий|(all|both) classes))"
_VOTING = r"(голос|\bvot(es|ing)\b)"
_COUNT = (
    r"((общее )?(количество|кол во|число)|(обыкновенн\w+ |голосующ\w+ )?акци[ий]\b|обыкновенные|quantity"
    r"|(number|no) of .*shares|(ordinary |common |voting )?shares\b|(ordinary|common)( stock)?$)"
)
# A heading may begin with the date of its figures.
_DATED = re.compile(r"^(на |as (of|at) )?(\d+ ([a-zа-я]{3,9} )?)*(19|20)\d\d( \d\d){0,2}( г| года?)? ")
_PIECES = re.compile(r"(в )?((тыс|млн|млрд|милли)\w* )?шт\w*")
_CAPITAL_OF_A_CLASS = re.compile(r"\b(ordinary|common|preferred|preference|voting) (share )?(capital|equity)")
_PATTERNS = [
    (name, re.compile(pattern))
    for name, pattern in (
        ("ogrn", r"((инн|inn) (и |или |or )?)?(огрн|ogrn)(?!.*паспорт)"),
        ("", r".*(стоимост|\bvalue\b|адрес|address|изменени|change|огрн|паспорт)"),
        ("", r"(количество|кол во|число|number of) (акционеров|лиц|счетов|голосов|владельцев|(share)?holders|votes)"),
        ("", r"(номер|no|код) .*счет|account (no|number)"),
        ("share_class", r"((категория|тип|вид) ){1,2}(акци[ий]|ценн\w+ бумаг\w*|цб)$|class of shares?$"),
        ("capital_percent", rf"{_STAKE}{_ALL}"),
        ("preferred_percent", rf"{_STAKE}.*{_PREFERRED}"),
        ("ordinary_percent", rf"{_STAKE}.*{_ORDINARY}"),
        ("votes_percent", rf"{_STAKE}.*{_VOTING}"),
        ("capital_percent", rf"{_STAKE}.*{CAPITAL}"),
        ("percent", _STAKE),
        ("encumbered", r".*(обремен|залог|pledged|encumbered)"),
        ("restricted", r".*(ограничен|блокирован|restricted|blocked)"),
        ("inn", r"(инн|inn)\b"),
        ("account", r"(тип|вид) (лицевого )?счета|account type|type of account"),
        ("kind", rf"(тип|вид|категория|статус|(type|kind|category) of) .*{_PARTY}|\w*{_PARTY} (type|kind|category)"),
        ("role", r"(занимаемая )?должност|роль|(отношение к|связь с) (эмитент|обществ)|position|role"),
        ("nominee", r"(наименование |через )?номинальн\w+ держател\w+$|nominee"),
        ("all_shares", rf"{_ALL}({_COUNT}|всего|total)"),
        ("preferred", rf"(?!.*обыкн).*{_PREFERRED}"),
        ("ordinary", rf"(?=.*({_ORDINARY}|{_VOTING})){_COUNT}"),
        ("shares", _COUNT),
        ("shares", r"(тыс\w*|млн|млрд|милли\w+|thousands?|millions?|mln) (шт )?(of )?(акций|shares)$"),
        ("holder", rf"(полное |краткое )?(фирменное )?наименование(?! (эмитента|ценн))|фио|ф и о|фамилия|имя {_PARTY}"),
        ("holder", rf"(зарегистрированное |name of (the )?)?(share)?{_PARTY}|full name"),
    )
]


@lru_cache(maxsize=4096)  # each cell of a file's first lines is tried, for each delimiter
def column_name(heading: str) -> str:
    """Return the name of the column that a heading's words describe, or a blank."""
    if _DATED.match(heading) and _PIECES.fullmatch(_DATED.sub("", heading)):
        return "shares"
    heading = plain_heading(heading)
    return next((name for name, pattern in _PATTERNS if pattern.match(heading)), "")


def plain_heading(heading: str) -> str:
    """Return a heading without a leading date, and with "ordinary share capital" as "ordinary shares"."""
    return _CAPITAL_OF_A_CLASS.sub(r"\1 shares", _DATED.sub("", heading))


def classes_in(words: str) -> list[SecurityType]:
    """Return the classes of shares that a `word_key` names."""
    return [named for named, pattern in _CLASSES.items() if re.search(pattern, words)]
