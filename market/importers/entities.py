"""The tables of issuers and shareholders, their other names and their relations."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext_lazy as _

from core.importers import ModelTable, Row, Text
from core.importers.saving.model_table import Change, Values
from market.engine.enums import RelationKind
from market.importers.columns import Country, Inn, entity_column, from_column, kind_column, relation_column, to_column
from market.models import Entity, OtherName, Relation


class Entities(ModelTable):
    name = "entities"
    title = _("Issuers and shareholders")
    aliases = ("Эмитенты и акционеры", "Лица")
    model = Entity
    key = ("code",)
    introduces = dict.fromkeys(("code", "name", "inn"), Entity)
    columns = (
        Text("code", "Код", required=True),
        Text("name", "Наименование", "Название", "Имя", "ФИО", required=True),
        kind_column("kind", "Вид", "Вид лица", "Тип", "Тип лица", "Категория", required=True),
        Country("country", "Страна"),
        Inn("inn", "ИНН"),
    )

    def implied(self, row: Row) -> Values:
        return {"kind_confirmed": True}


class OtherNames(ModelTable):
    name = "other_names"
    title = _("Other names in registers")
    aliases = ("Варианты наименования в реестрах", "Варианты наименования", "Другие наименования")
    model = OtherName
    key = ("entity", "other_name")
    after = ("entities",)
    columns = (
        entity_column("entity", "Лицо", "Организация", "Эмитент", "Акционер", required=True),
        Text("other_name", "Вариант наименования", "Прежнее наименование", "former name", field="name", required=True),
    )


class Relations(ModelTable):
    name = "relations"
    title = _("Relations")
    aliases = ("Связи",)
    model = Relation
    key = ("subject", "relation", "object", "from")
    after = ("entities",)
    columns = (
        entity_column("subject", "Кто", "Субъект", "who", required=True),
        relation_column("relation", "Связь", "Отношение", "Вид связи", "Тип связи", field="kind", required=True),
        entity_column("object", "С кем", "Объект", "Кому", "to whom", required=True),
        from_column(required=False),
        to_column(),
    )

    def review(self, changes: Sequence[Change]) -> None:
        """Warn of a person who would have two spouses at once."""
        marriages = defaultdict(list)
        for marriage in Relation.objects.filter(kind=RelationKind.SPOUSE):
            marriages[marriage.subject_id].append(marriage)
            marriages[marriage.object_id].append(marriage)
        for change in changes:
            if change.record.kind == RelationKind.SPOUSE:
                for side in ("subject", "object"):
                    if any(_clash(change.record, other) for other in marriages[change.row[side].pk]):
                        change.row.warn(_("This person has another spouse at the same time."), side)


def _clash(one: Relation, other: Relation) -> bool:
    start = max(one.valid_from or date.min, other.valid_from or date.min)
    end = min(one.valid_to or date.max, other.valid_to or date.max)
    return start <= end and {one.subject_id, one.object_id} != {other.subject_id, other.object_id}
