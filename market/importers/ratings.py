"""The tables of credit ratings and of the lowest ratings accepted."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from core.importers import Choice, ModelTable, Row, Run, Text
from core.importers.reading.report import Outcome
from core.importers.saving.model_table import Change
from core.importers.schema.columns import word_key
from core.importers.values.cells import Cell, text_of
from market.engine.enums import Agency
from market.engine.ratings import EXPECTED, WITHDRAWN, normalise_rating
from market.importers import synonyms
from market.importers.columns import entity_column, from_column, security_column
from market.importers.rated_parties import TaxpayerColumn, identify_party
from market.models import Rating, RatingFloor, labels
from market.models.ratings import clean_rating

_AGENCY = Choice(
    "agency", "Агентство", "Рейтинговое агентство", labels=labels.AGENCIES, synonyms=synonyms.AGENCIES, required=True
)


class RatingColumn(Text):
    """A rating's text, with every word for a withdrawal read as one."""

    def parse(self, cell: Cell) -> str:
        return WITHDRAWN if word_key(cell) in synonyms.WITHDRAWN else text_of(cell)


class GradedTable(ModelTable):
    """A table whose ratings are checked against their agency's scale, and saved as it writes them."""

    may_be_withdrawn = False
    may_be_expected = False

    def save(self, rows: Iterator[Row], run: Run) -> None:
        super().save(filter(self._spell, rows), run)

    def _spell(self, row: Row) -> bool:
        try:
            if not (self.may_be_withdrawn and row["rating"] == WITHDRAWN):
                row.values["rating"] = clean_rating(row["agency"], row["rating"], self.may_be_expected)
        except ValidationError as error:
            row.refuse(error.messages[0], "rating")
            return False
        return True


class Ratings(GradedTable):
    name = "ratings"
    title = _("Ratings")
    aliases = ("Рейтинги", "Кредитные рейтинги")
    model = Rating
    key = ("entity", "security", "agency", "debt", "from")
    one_of = ("entity", "security")
    after = ("entities", "securities", "aliases", "issued")
    may_be_withdrawn = True
    may_be_expected = True
    may_skip_unknown = True
    derived = ("inn",)
    columns = (
        entity_column("entity", "Организация", "Лицо", "Эмитент", "organisation"),
        security_column(required=False),
        _AGENCY,
        from_column(),
        RatingColumn("rating", "Рейтинг", "Кредитный рейтинг", required=True),
        Choice("debt", "Вид долга", labels=labels.DEBTS),
        TaxpayerColumn("inn", "ИНН", "tax id"),
    )

    @property
    def lookups(self) -> dict[str, str]:
        return {name: path for name, path in super().lookups.items() if name not in self.derived}

    def cross_read(self, row: Row) -> None:
        identify_party(row)

    def save(self, rows: Iterator[Row], run: Run) -> None:
        """Save expected ratings last, since each gives way to a real one of the same day."""
        expected: list[Row] = []

        def real() -> Iterator[Row]:
            for row in rows:
                if normalise_rating(Agency(row["agency"]), row["rating"]) in EXPECTED:
                    expected.append(row)
                else:
                    yield row

        super().save(real(), run)
        super().save(iter(expected), run)

    def admit(self, changes: list[Change]) -> list[Change]:
        """Return the changes other than those that would put an expected rating in place of a real one."""
        replaced = [change.record.pk for change in changes if change.record.pk and change.record.is_expected]
        real = dict(Rating.objects.filter(pk__in=replaced).exclude(rating__in=EXPECTED).values_list("pk", "rating"))
        for change in changes:
            if rating := real.get(change.record.pk):
                message = _("The agency's record for this day is %s, which an expected rating does not replace.")
                change.row.warn(message % rating, "rating")
                change.row.part.count(Outcome.UNCHANGED)
        return [change for change in changes if change.record.pk not in real]


class RatingFloors(GradedTable):
    name = "rating_floors"
    title = _("Rating floors")
    aliases = ("Минимальные рейтинги", "Минимальные уровни рейтингов")
    model = RatingFloor
    key = ("agency", "from")
    columns = (_AGENCY, from_column(), Text("rating", "Рейтинг", "Минимальный рейтинг", required=True))
