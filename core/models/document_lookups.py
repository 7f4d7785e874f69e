"""Makes a filter on a packed document compare its text, as it does for one that is stored plainly.

PostgreSQL cannot unpack a document. So the rows that the query's other conditions leave are unpacked here, and their
texts are sent back to be compared. That is slow for many rows, and the product itself never does it.
"""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from django.db import NotSupportedError
from django.db.models import ExpressionWrapper, Lookup, TextField
from django.db.models.expressions import Col, RawSQL
from django.db.models.sql import Query
from django.db.models.sql.where import AND, WhereNode

_BATCH = 200
_MATCHING = "SELECT md5(stored) FROM unnest(%s::text[], %s::text[]) AS unpacked (stored, text) WHERE "


class TextLookup(Lookup):  # type: ignore[type-arg,unused-ignore]
    """A `plain` lookup of `TextField`, applied to a document's text."""

    prepare_rhs = False

    def __init__(self, lhs: Any, rhs: Any, plain: Any) -> None:
        self.plain, self.lookup_name = plain, plain.lookup_name
        super().__init__(lhs, rhs)

    @property
    def identity(self) -> Any:
        return self.plain, self.lhs, self.rhs

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        sql, params = self._applied_to(self.lhs, compiler)
        if self.lookup_name == "exact" and self.rhs == "":  # a blank is never packed
            return sql, params
        if not (isinstance(self.lhs, Col) and self.rhs_is_direct_value()):
            raise NotSupportedError("Documents may be stored packed, so compare their column with a value.")
        column, _none = compiler.compile(self.lhs)
        packed = f"WHEN left({column}, 1) = '\"' THEN md5({column}) = ANY(%s)"
        return f"(CASE {packed} ELSE {sql} END)", [list(self._matching(compiler, connection)), *params]

    def _applied_to(self, text: Any, compiler: Any) -> Any:
        return compiler.compile(self.plain(ExpressionWrapper(text, TextField()), self.rhs))

    def _matching(self, compiler: Any, connection: Any) -> Iterator[str]:
        """Yield a hash of the stored form of each packed document whose text matches."""
        condition, params = self._applied_to(RawSQL("text", ()), compiler)
        rows = _candidates(compiler.query, self.lhs).get_compiler(connection=connection)
        texts = chain.from_iterable(rows.results_iter(chunked_fetch=True, chunk_size=_BATCH))
        packed = (each.readable() for each in texts if hasattr(each, "stored"))
        while batch := list(islice(packed, _BATCH)):
            with connection.cursor() as cursor:
                cursor.execute(_MATCHING + condition, [[x.stored for x in batch], list(map(str, batch)), *params])
                yield from chain.from_iterable(cursor.fetchall())


def _candidates(query: Query, column: Col) -> Query:
    """Return a query for the column in every row that the filter can be asked about."""
    if column.alias not in query.alias_map:
        return column.target.model._base_manager.order_by().values_list(column.target.name).query
    conditions = query.where.children if query.where.connector == AND and not query.where.negated else ()
    rows = query.chain(Query)
    rows.where = WhereNode([each for each in conditions if _stands_alone(each, query)])
    rows.clear_limits()
    rows.clear_ordering(force=True)
    rows.clear_select_clause()
    rows.select, rows.group_by, rows.subquery = (column,), None, False
    rows.distinct, rows.distinct_fields, rows.select_for_update = False, (), False
    return rows


def _stands_alone(part: Any, query: Query) -> bool:
    """Say whether a condition asks only about single rows of this query, and not about their documents."""
    if isinstance(part, Col):
        return part.alias in query.alias_map
    if isinstance(part, TextLookup) or part.contains_aggregate or part.contains_over_clause:
        return False
    if isinstance(part, Query):
        return all(_stands_alone(each, query) for each in part.get_external_cols())
    inner = part.get_source_expressions() if hasattr(part, "get_source_expressions") else ()
    return all(_stands_alone(each, query) for each in inner if each is not None)
