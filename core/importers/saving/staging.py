"""A temporary table of a load's rows, and the set-based SQL that checks it and merges it into a model's table."""
# ruff: noqa: S608 - only the models' own names are put into the SQL

from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection, models

from core.importers.reading.screen import Rewrite, Span
from core.importers.saving.open_copy import OpenCopy

Field = Any

# With the usual 4 MB, sorting a long file goes through the disk. Only one load runs at a time.
SORT_MEMORY = "128MB"


class Staging:
    """The temporary table `incoming`: the model's columns, and each row's `batch`, `number` and `position`."""

    def __init__(self, model: type[models.Model], key: Sequence[Field], figures: Sequence[Field]) -> None:
        self.table = connection.ops.quote_name(model._meta.db_table)
        self.model = model
        self.key = key
        self.fields = [*key, *figures]
        self._same_key = " AND ".join(f"stored.{name} = incoming.{name}" for name in _names(key))

    def create(self) -> None:
        columns = ", ".join(f'"{field.column}" {field.db_type(connection)}' for field in self.fields)
        _run(f"CREATE TEMPORARY TABLE incoming (position serial, batch integer, number integer, {columns})")

    @contextmanager
    def receiving(self) -> Iterator[OpenCopy]:
        """Yield the COPY that takes rows in. Each is a batch, a number, and a value for each of `fields`."""
        copy = OpenCopy(f"COPY incoming (batch, number, {_list(self.fields)}) FROM STDIN")
        with copy.kept_open():
            yield copy

    def add(self, rows: Iterable[Sequence[Any]]) -> None:
        """Copy rows in at one go."""
        with self.receiving() as copy:
            copy.add(rows)

    def finish(self, *, is_one_batch: bool = False) -> None:
        if not is_one_batch:
            _run("CREATE INDEX ON incoming (batch)")
        _run(f"ANALYZE incoming (batch, {_list(self.key)})")
        _run(f"SET LOCAL work_mem = '{SORT_MEMORY}'")

    def drop(self) -> None:
        _run("DROP TABLE incoming")

    def breaking(self, constraint: str) -> str:
        """Return a query for the rows that a check constraint would refuse."""
        [(condition,)] = select(
            "SELECT pg_get_expr(conbin, conrelid) FROM pg_constraint WHERE conname = %s AND conrelid = %s::regclass",
            [constraint, self.table],
        )
        return f"SELECT batch, number FROM incoming WHERE NOT ({condition})"

    def repeated(self) -> Generator[tuple[Any, ...], None, None]:
        """Yield the rows that share their key with another, by key and then in file order."""
        key = _list(self.key)
        with connection.chunked_cursor() as cursor:
            cursor.execute(
                f"SELECT batch, number, {_list(self.fields)} FROM incoming "
                f"JOIN (SELECT {key} FROM incoming GROUP BY {key} HAVING count(*) > 1) twice USING ({key}) "
                f"ORDER BY {key}, position"
            )
            yield from cursor

    def spans(self) -> list[Span]:
        """Return the first and last day of each series among the rows."""
        owners = [field for field in self.key if field.name != "date"]
        grouping = f"GROUP BY {_list(owners)}" if owners else "HAVING count(*) > 0"
        found = select(f"SELECT {', '.join(['min(date), max(date)', *_names(owners)])} FROM incoming {grouping}")
        names = [field.attname for field in owners]
        return [Span(dict(zip(names, key, strict=True)), first, last) for first, last, *key in found]

    def rewrites(
        self, spans: Sequence[Span], figures: Mapping[int, Sequence[Field]]
    ) -> list[tuple[Rewrite, list[int]]]:
        """Return what the rows in some spans would add or change, each with the positions of its rows.

        `figures` has the fields that each batch gives.
        """
        kept = [field for field in self.model._meta.fields if field.name != "load"]
        owners = {name: list({span.key[name] for span in spans}) for name in spans[0].key}
        differs = " ".join(f"WHEN {batch} THEN {_differs(own)}" for batch, own in figures.items())
        columns = [*(f"stored.{name}" for name in _names(kept)), *(f"incoming.{name}" for name in _names(self.fields))]
        rows = select(
            f"SELECT position, batch, {', '.join(columns)} FROM incoming "
            f"LEFT JOIN {self.table} stored ON {self._same_key} "
            f"WHERE (stored.id IS NULL OR CASE batch {differs} END) AND incoming.date <= %s "
            f"{''.join(f'AND incoming.{name} = ANY(%s) ' for name in owners)} ORDER BY batch, position",
            [max(span.last for span in spans), *owners.values()],
        )
        found: dict[tuple[Any, ...], tuple[Any, dict[str, Any], list[int]]] = {}
        for position, batch, *values in rows:
            stored = {field.attname: value for field, value in zip(kept, values, strict=False)}
            given = dict(zip(self.fields, values[len(kept) :], strict=True))
            first = (stored if stored["id"] else None, dict(stored), list[int]())
            _before, after, positions = found.setdefault(tuple(given[field] for field in self.key), first)
            after |= {field.attname: given[field] for field in (*self.key, *figures[batch])}
            positions.append(position)
        return [(Rewrite(self.model, before, after), positions) for before, after, positions in found.values()]

    def leave_out(self, positions: Sequence[int]) -> None:
        _run("DELETE FROM incoming WHERE position = ANY(%s)", [positions])

    def has_news(self, batch: int, figures: Sequence[Field]) -> bool:
        known = f"SELECT FROM {self.table} stored WHERE {self._same_key} AND NOT ({_differs(figures)})"
        return bool(select(f"SELECT FROM incoming WHERE batch = %s AND NOT EXISTS ({known}) LIMIT 1", [batch]))

    def update(self, batch: int, figures: Sequence[Field], load_id: int) -> int:
        changes = ", ".join(["load_id = %s", *(f"{name} = incoming.{name}" for name in _names(figures))])
        return _run(
            f"UPDATE {self.table} stored SET {changes} FROM incoming "
            f"WHERE batch = %s AND {self._same_key} AND ({_differs(figures)})",
            [load_id, batch],
        )

    def insert(self, batch: int, load_id: int) -> int:
        columns, key = _list(self.fields), _list(self.key)
        return _run(
            f"INSERT INTO {self.table} (load_id, {columns}) SELECT DISTINCT ON ({key}) %s, {columns} FROM incoming "
            f"WHERE batch = %s AND NOT EXISTS (SELECT FROM {self.table} stored WHERE {self._same_key}) ORDER BY {key}",
            [load_id, batch],
        )

    def analyze(self) -> None:
        """Refresh the table's statistics: plans made for an empty table would crawl through a full one."""
        _run(f"ANALYZE {self.table}")


def select(sql: str, parameters: Sequence[Any] | None = None) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


def _run(sql: str, parameters: Sequence[Any] | None = None) -> int:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return int(cursor.rowcount)


def _names(fields: Iterable[Field]) -> list[str]:
    return [connection.ops.quote_name(field.column) for field in fields]


def _list(fields: Iterable[Field]) -> str:
    return ", ".join(_names(fields))


def _differs(figures: Iterable[Field]) -> str:
    return " OR ".join(f"stored.{name} IS DISTINCT FROM incoming.{name}" for name in _names(figures)) or "false"
