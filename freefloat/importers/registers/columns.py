"""The columns of a register. Each registrar words its headings differently, so they are also known by pattern."""

import re
from decimal import Decimal

from core.importers import Date, Number, Percent, Text, YesNo
from core.importers.values.cells import Ambiguous, Cell, text_of
from market.importers.columns import Inn, security_column

# In order of preference: a file may have several.
ORDINARY_PERCENTS = ("percent", "capital_percent")
PREFERRED_PERCENTS = ("preferred_percent", "percent", "capital_percent")


class Stake(Number):
    """A stake in percent, where "less than…" reads as zero."""

    def __init__(self, *names: str) -> None:
        super().__init__(*names, percent=Percent.POINTS)

    def parse(self, cell: Cell, trust_point: bool = True) -> Decimal:
        if text_of(cell).lower().startswith(("<", "менее", "less")):
            return Decimal(0)
        try:
            return super().parse(cell)
        except Ambiguous as ambiguity:  # no stake is thousands of percent
            return min(filter(None, ambiguity.readings.values()))


class HolderInn(Inn):
    def parse(self, cell: Cell) -> str:
        """Return a holder's INN, or a blank for words such as "not applicable", which stand for a foreigner's."""
        return super().parse(cell) if any(map(str.isdigit, text_of(cell))) else ""


COLUMNS = (
    security_column(),
    Date("date", "Дата", "Дата реестра", "Дата списка", "Отчётная дата", "По состоянию на", required=True),
    Text("holder", "Акционер", "Наименование", "Название", "Имя", "name", required=True),
    Number("shares", "Количество акций", "Акции", "Акций", "Остаток", count=True),
    Stake("percent", "Доля"),
    Text("nominee", "Номинальный держатель", "Через", "Депозитарий", "held through"),
    Number("encumbered", "Обременено", count=True),
    Number("restricted", "Ограничено", count=True),
    Number("deduct", "Вычет", "Вычесть", "Исключить", count=True),
    Text("reason", "Причина", "Основание", "Обоснование"),
    Text("kind", "Вид", "Тип", "Категория", "Статус", "type", "category"),
    Text("account", "Тип счёта", "Счёт"),
    Text("role", "Должность", "Роль", "Связь", "position", "relation", "title"),
    HolderInn("inn", "ИНН", "tax id", "tin"),
    Text("ordinal", "№", "№ п/п", "№ пп", "№ строки", "N", "N п/п", "п/п", "Номер"),
    Number("preferred", "Привилегированные акции", count=True),
    Stake("preferred_percent", "Доля привилегированных акций"),
    Stake("capital_percent", "Доля в уставном капитале"),
    YesNo("approximate", "Приблизительно"),
)

_STAKE = r"(?=.*(%|\bдол[яи]\b|процент|percent|\bstake\b|^share( of|$)))"
_PARTY = r"(акционер|владел[еь]ц|держател|лиц[оа]\b|собственник|участник|holder|owner|investor)"
_PATTERNS = [
    (name, re.compile(pattern))
    for name, pattern in (
        ("", r".*(стоимост|\bvalue\b|адрес|address|изменени|change|огрн|паспорт)"),
        ("", r"(количество|кол во|число|number of) (акционеров|лиц|счетов|голосов|владельцев|(share)?holders|votes)"),
        ("", r"(номер|no|код) .*счет|account (no|number)"),
        ("preferred_percent", rf"{_STAKE}.*(привилегир|preferred|\bап\b)"),
        ("capital_percent", rf"{_STAKE}.*(капитал|\bук\b|capital)"),
        ("percent", _STAKE),
        ("encumbered", r".*(обремен|залог|pledged|encumbered)"),
        ("restricted", r".*(ограничен|блокирован|restricted|blocked)"),
        ("inn", r"(инн|inn)\b"),
        ("account", r"(тип|вид) (лицевого )?счета|account type|type of account"),
        ("kind", rf"(тип|вид|категория|статус|(type|kind|category) of) .*{_PARTY}|\w*{_PARTY} (type|kind|category)"),
        ("role", r"(занимаемая )?должност|роль|(отношение к|связь с) (эмитент|обществ)|position|role"),
        ("nominee", r"(наименование |через )?номинальн\w+ держател\w+$|nominee"),
        ("preferred", r"(?!.*обыкн).*(привилегир|preferred)"),
        ("shares", r"(общее )?(количество|кол во|число)|(обыкновенн\w+ )?акци[ий]\b|обыкновенные|quantity"),
        ("shares", r"(number|no) of .*shares|(ordinary |common )?shares\b"),
        ("holder", rf"(полное |краткое )?(фирменное )?наименование(?! (эмитента|ценн))|фио|ф и о|фамилия|имя {_PARTY}"),
        ("holder", rf"(зарегистрированное |name of (the )?)?(share)?{_PARTY}|full name"),
    )
]


def column_name(heading: str) -> str:
    """Return the name of the column that a heading's words describe, or a blank."""
    return next((name for name, pattern in _PATTERNS if pattern.match(heading)), "")
