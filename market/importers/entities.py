"""The tables of issuers and shareholders, their other names and their relations."""

from django.utils.translation import gettext_lazy as _

from core.importers import ModelTable, Row, Text
from core.importers.saving.model_table import Values
from market.importers.columns import Country, Inn, entity_column, from_column, kind_column, relation_column, to_column
from market.models import Entity, OtherName, Relation


class Entities(ModelTable):
    name = "entities"
    title = _("Issuers and shareholders")
    aliases = ("Эмитенты и акционеры", "Лица")
    model = Entity
    key = ("code",)
    watched = ("name", "inn")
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
