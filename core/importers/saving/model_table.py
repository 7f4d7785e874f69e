"""The usual kind of table: each row adds or changes one record, found by a key."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from core.engine.names import name_key
from core.importers.reading.formats import Extract
from core.importers.reading.report import Outcome
from core.importers.reading.rows import Row, Run, stored_values
from core.importers.reading.screen import Rewrite
from core.importers.schema.tables import Table
from core.importers.values.cells import as_reloaded
from core.models import Audited, Coded, Installation, User
from core.models.coded import SAME_BUT_FOR_CASE
from core.presentation.formatting import value_text
from core.security.permissions import permission_to
from core.validation.warnings import warnings_about

CHUNK_ROWS = 2000

Key = tuple[Any, ...]
Values = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Change:
    row: Row
    record: Any
    outcome: Outcome
    # The stored values that the row puts others in place of, by column, among the table's `watched` ones.
    replaced: Mapping[str, Any] | None = None
    before: Mapping[str, Any] | None = None


class ModelTable(Table):
    """A table whose rows each add or change one record of a model.

    A column that the file lacks leaves stored values alone. A blank cell clears one, or gives it its default.
    """

    model: type[models.Model]
    # The names of the columns that tell one record from another.
    key: Sequence[str]
    # The columns that are not stored. `records` annotates them for an export.
    derived: Sequence[str] = ()
    # The columns that say what a key stands for. A row that changes one may have reused the key, so it warns.
    watched: Sequence[str] = ()

    def is_offered(self, installation: Installation) -> bool:
        return installation.offers(self.model)

    def allows(self, actor: User) -> bool:
        return actor.has_perms([permission_to(verb, self.model) for verb in ("add", "change")])

    def records(self) -> models.QuerySet[Any]:
        return self.model._default_manager.order_by(*(self.lookups[name] for name in self.key))

    @property
    def lookups(self) -> dict[str, str]:
        """Return the columns of an export, in which a related record is named by its code."""
        coded = {name for name, field in self._fields.items() if field.is_relation}
        return {column.name: column.field + ("__code" if column.name in coded else "") for column in self.columns}

    def implied(self, row: Row) -> Values:
        """Return values for the fields that have no column."""
        return {}

    def candidates(self) -> models.QuerySet[Any]:
        """Return the stored records that a row may be about."""
        return self.model._default_manager.all()

    def admit(self, changes: list[Change]) -> list[Change]:
        """Return the changes that may be saved, and refuse or count the others' rows."""
        return changes

    def review(self, changes: Sequence[Change]) -> None:
        """Warn of what only a file can get wrong, among records that have just been saved."""

    def check_saved(self, changes: Sequence[Change]) -> None:
        """Warn of what is unlikely among records that have just been saved, as a form would."""
        self.report_warnings([(change.record, change.row) for change in changes])

    def report_warnings(self, saved: Sequence[tuple[Any, Row]]) -> None:
        """Put the warnings about some saved records on their rows."""
        rows = {record.pk: row for record, row in saved}
        columns = {field.name: name for name, field in self._fields.items()}
        for warning in warnings_about(record for record, _row in saved):
            row = rows[warning.record.pk]
            if not (warning.doubts_unit and isinstance(row.part, Extract)):
                row.warn(warning.message, columns.get(warning.field, ""))

    def save(self, rows: Iterator[Row], run: Run) -> None:
        seen: dict[Key, tuple[str, int, Values]] = {}
        while chunk := list(islice(rows, CHUNK_ROWS)):
            wanted: dict[Key, tuple[Row, Values]] = {}
            for row in chunk:
                if (values := self._values(row)) is None:
                    continue
                key = tuple(values[field.attname] for field in self._key_fields)
                if key not in seen:
                    seen[key] = (row.part.tally.file, row.number, values)
                    wanted[key] = (row, values)
                elif self._agrees(row, values, *seen[key]):
                    # Another file may bring other columns of the same record.
                    seen[key][2].update(values)
                    if key in wanted:
                        row.part.count(Outcome.UNCHANGED)
                    wanted.setdefault(key, (row, values))
            if wanted:
                saved = self._write(self._screened(self.admit(self._distinct(self._changes(wanted))), run))
                self._record(saved, run)
                self._warn_of_replaced(saved)
                self.check_saved(saved)
                self.review(saved)

    @cached_property
    def _fields(self) -> dict[str, Any]:
        stored = (column for column in self.columns if column.name not in self.derived)
        return {column.name: self.model._meta.get_field(column.field) for column in stored}

    @cached_property
    def _key_fields(self) -> list[Any]:
        return [self._fields[name] for name in self.key]

    def _values(self, row: Row) -> Values | None:
        values, valid = self.implied(row), True
        for name, value in (dict.fromkeys(self.key) | row.values).items():
            if (field := self._fields.get(name)) is None:
                continue
            try:
                values[field.attname] = storable(field, value)
            except ValidationError as error:
                row.refuse(error.messages[0], name)
                valid = False
        return values if valid else None

    def _agrees(self, row: Row, values: Values, file: str, number: int, earlier: Values) -> bool:
        for name, field in self._fields.items():
            if field.attname in values.keys() & earlier.keys() and values[field.attname] != earlier[field.attname]:
                row.refuse(conflict_with(file, number), name)
                return False
        return True

    def _changes(self, wanted: dict[Key, tuple[Row, Values]]) -> list[Change]:
        stored, changes = self._stored(list(wanted)), []
        for key, (row, values) in wanted.items():
            record = stored.get(key) or self.model()
            if record.pk and all(_same(getattr(record, name), value) for name, value in values.items()):
                row.part.count(Outcome.UNCHANGED)
                continue
            replaced = self._replaced(record, values) if record.pk and not isinstance(row.part, Extract) else None
            before = stored_values(record) if record.pk else None
            for name, value in values.items():
                setattr(record, name, value)
            changes.append(Change(row, record, Outcome.CHANGED if record.pk else Outcome.ADDED, replaced, before))
        return changes

    def _screened(self, changes: list[Change], run: Run) -> list[Change]:
        """Return the changes that need not wait for approval, each tied to its load."""
        withheld = run.screen.withholds(
            [Rewrite(self.model, each.before, stored_values(each.record)) for each in changes]
        )
        for place, change in enumerate(changes):
            if place in withheld:
                change.row.part.count(Outcome.UNCHANGED)
            else:
                change.record.load_id = change.row.part.load.pk
        return [change for place, change in enumerate(changes) if place not in withheld]

    def _distinct(self, changes: list[Change]) -> list[Change]:
        """Refuse the rows whose code differs from another only in case, and return the rest."""
        if not issubclass(self.model, Coded):
            return changes
        twins = self.model.twins_of([change.record for change in changes])
        for change in changes:
            if twin := twins.get(change.record.code):
                change.row.refuse(SAME_BUT_FOR_CASE % {"code": twin}, "code")
        return [change for change in changes if change.record.code not in twins]

    def _replaced(self, record: Any, values: Values) -> Values:
        replaced = {}
        for name in self.watched:
            field = self._fields[name]
            old = getattr(record, field.attname)
            new = values.get(field.attname, old)
            if old not in (None, "") and old != new and not (isinstance(old, str) and name_key(old) == name_key(new)):
                replaced[name] = dict(field.flatchoices).get(old) or getattr(record, field.name)
        return replaced

    def _stored(self, keys: list[Key]) -> dict[Key, Any]:
        names = [field.attname for field in self._key_fields]
        records = self.candidates().select_for_update(no_key=True).order_by()
        for name, values in zip(names, zip(*keys, strict=True), strict=True):
            among = models.Q(**{f"{name}__in": set(values)})
            records = records.filter(among | models.Q(**{name: None}) if None in values else among)
        return {tuple(getattr(record, name) for name in names): record for record in records}

    def _write(self, changes: list[Change]) -> list[Change]:
        """Save the changes, and return those accepted. Halving a refused batch finds each faulty row quickly."""
        if not changes:
            return []
        fields = [field.name for field in self.model._meta.fields if not field.primary_key]
        try:
            with transaction.atomic():
                self.model._default_manager.bulk_create(
                    [change.record for change in changes],
                    update_conflicts=True,
                    unique_fields=["pk"],
                    update_fields=fields,
                )
        except IntegrityError as error:
            if half := len(changes) // 2:
                return self._write(changes[:half]) + self._write(changes[half:])
            self._explain(changes[0].row, error)
            return []
        return changes

    def _explain(self, row: Row, error: Any) -> None:
        for constraint in self.model._meta.constraints:
            if constraint.name == error.__cause__.diag.constraint_name:
                row.refuse(constraint.get_violation_error_message(), self._column_of(constraint))
                return
        row.refuse(_("This contradicts a stored record. Export the table and compare."))

    def _column_of(self, constraint: Any) -> str:
        fields = getattr(constraint, "fields", None) or constraint.condition.referenced_base_fields
        return next((name for name, field in reversed(self._fields.items()) if field.name in fields), "")

    def _warn_of_replaced(self, saved: list[Change]) -> None:
        for change in saved:
            for name, old in (change.replaced or {}).items():
                key = ", ".join(filter(None, map(change.row.text, self.key))) or change.record
                message = _("This replaces “%(old)s”, which was on record for %(key)s.")
                change.row.warn(message % {"old": value_text(old), "key": key}, name)

    def _record(self, saved: list[Change], run: Run) -> None:
        for change in saved:
            change.row.part.count(change.outcome)
        if issubclass(self.model, Audited):
            for change in saved:
                change.record.attribute(run.actor, change.row.part.reason)
            for outcome in (Outcome.ADDED, Outcome.CHANGED):
                records = [change.record for change in saved if change.outcome is outcome]
                self.model.history.bulk_history_create(records, update=outcome is Outcome.CHANGED)


def conflict_with(file: str, number: int) -> str:
    return _("Row %(number)s of %(file)s gives another value for the same record.") % {"number": number, "file": file}


def _same(stored: Any, value: Any) -> bool:
    return bool(stored == value or (isinstance(stored, str) and as_reloaded(stored) == value))


def storable(field: Any, value: Any) -> Any:
    if value is None:
        return field.get_default()
    if isinstance(value, models.Model):
        return value.pk
    if isinstance(field, models.IntegerField) and isinstance(value, Decimal) and value != int(value):
        raise ValidationError(_("It must be a whole number."))
    return field.clean(value, None)
