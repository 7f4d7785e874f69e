"""Finds what people changed by hand among the facts behind submissions: in a form, through the API or by a file.

What a feed or the command line brought is nobody's. Nor is a change that an earlier approved figure rested on, since
a second person has answered for it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.apps import apps
from django.db.models import BigIntegerField, Case, DateField, Exists, F, OuterRef, Q, QuerySet, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from approvals.models import HandChange, Submission
from approvals.selectors.inputs import Input, Inputs
from core.history.diffs import earlier_versions
from core.models import Load, User
from market.models import ReplacedValue

ROWS_TOLD_SINGLY = 10  # of those that one file added to a table

_COLUMNS = ("submission_id", "fact", "table", "key", "action", "user_id", "made_at", "load_id")


@dataclass(frozen=True)
class ApprovedInputs:
    """The facts behind an approved figure, as they were when it was submitted."""

    inputs: Inputs
    submitted_at: datetime


@dataclass(frozen=True)
class _Trace:
    """The rows in which people's changes of one table show, with the paths to their author, time and file."""

    rows: QuerySet[Any]
    action: Any
    user: str
    time: str
    load: Any

    def matching(self, facts: Iterable[Input]) -> Q:
        model = self.rows.model
        found = Q(*(each.condition(of_replaced=model is ReplacedValue) for each in facts), _connector=Q.OR)
        if found and hasattr(model, "instance_type"):
            # By any of its versions: moving a record out of a figure's reach changes that figure too.
            return Q(id__in=model.objects.filter(found).values("id"))
        return found or Q(pk__in=[])

    def found(self, submission_id: int, fact: str, *conditions: Q) -> QuerySet[Any, Any]:
        texts = Value(fact), Value(self.rows.model._meta.label_lower)
        told = Value(submission_id), *texts, F("pk"), self.action, F(self.user), F(self.time), self.load
        columns = {f"hand_{name}": each for name, each in zip(_COLUMNS, told, strict=True)}
        return self.rows.filter(*conditions).order_by().annotate(**columns).values_list(*columns)


def changes_behind(inputs: Inputs, approved: Sequence[ApprovedInputs]) -> list[HandChange]:
    """Return the changes by hand of a figure's facts, less those that the `approved` figures rested on.

    They name no submission yet.
    """
    parts = []
    for table, facts in _by_table(inputs).items():
        for trace in _traces(table):
            own = trace.matching(each for each in facts if each.own)
            unanswered = (own | _new_since(each, trace, table, inputs.day) for each in approved)
            parts.append(trace.found(0, table, trace.matching(facts), *unanswered))
    return _changes(parts, [inputs])


def changes_after(submitted: Sequence[tuple[Submission, Inputs]]) -> list[HandChange]:
    """Return the changes by hand that came after each submission, in a fixed number of queries."""
    if not submitted:
        return []
    every = [each for _submission, inputs in submitted for each in inputs.facts]
    since = min(submission.created_at for submission, _inputs in submitted)
    latest = _last_changed({each.table for each in every}, since)
    touched = {table: _Touched(table, since, [each for each in every if each.table == table]) for table in latest}
    parts = [
        trace.found(submission.pk, table, trace.matching(facts), Q(**{f"{trace.time}__gte": submission.created_at}))
        for submission, inputs in submitted
        for table, facts in _by_table(inputs).items()
        if table in latest and latest[table] >= submission.created_at and any(map(touched[table].may_reach, facts))
        for trace in touched[table].traces
    ]
    return _changes(parts, [inputs for _submission, inputs in submitted])


class _Touched:
    """What people have changed in a table since a moment, to spare a query for each submission that it cannot reach."""

    def __init__(self, table: str, since: datetime, facts: Sequence[Input]) -> None:
        recent = ((each, each.rows.filter(**{f"{each.time}__gte": since})) for each in _traces(table))
        # Asked for one row only, PostgreSQL would scan a bulk table in the hope of meeting it early.
        self.traces = [trace for trace, rows in recent if rows.count()]
        self._values: dict[str, set[str]] = {}
        model: Any = apps.get_model(table)
        if hasattr(model, "history") and (columns := sorted({column for each in facts for column in each.where})):
            changed = model.history.filter(history_date__gte=since).values("id")
            versions = list(model.history.filter(id__in=changed).order_by().values_list(*columns).distinct())
            self._values = {column: {str(row[at]) for row in versions} for at, column in enumerate(columns)}

    def may_reach(self, fact: Input) -> bool:
        """Say no only if no version of a changed record has a value that the fact asks for."""
        known = (column for column in fact.where if column in self._values)
        return not any(self._values[column].isdisjoint(fact.where[column]) for column in known)


def _by_table(inputs: Inputs) -> dict[str, list[Input]]:
    tables = defaultdict(list)
    for each in inputs.facts:
        if all(each.where.values()):
            tables[each.table].append(each)
    return tables


def _new_since(approved: ApprovedInputs, trace: _Trace, table: str, day: date) -> Q:
    """Return the condition for changes that an approved figure did not rest on, or that have taken effect since."""
    read = trace.matching(_by_table(approved.inputs).get(table, ()))
    found = Q(**{f"{trace.time}__gte": approved.submitted_at}) | ~read
    for field in trace.rows.model._meta.fields:
        if type(field) is DateField:
            found |= Q(**{f"{field.name}__gt": approved.inputs.day, f"{field.name}__lte": day})
    return found


def _traces(table: str) -> Iterator[_Trace]:
    model: Any = apps.get_model(table)
    if hasattr(model, "history"):
        yield _versions(model)
        return
    replaced, added = ReplacedValue.objects.all(), Value(HandChange.Action.ADDED.value)
    yield _loaded(replaced, "replaced_by", Value(HandChange.Action.CHANGED.value))
    same = replaced.filter(series=model._meta.model_name, date=OuterRef("date"), replaced_by=OuterRef("load"))
    if hasattr(model, "security"):
        same = same.filter(security=OuterRef("security"))
    keys = [name for name in ReplacedValue.NAMING if hasattr(model, name)]
    as_now = same.alias(**{key: KT(f"before__{key}") for key in keys}).filter(**{key: OuterRef(key) for key in keys})
    yield _loaded(model._base_manager.filter(~Exists(as_now)), "load", added)
    # Whoever entered a row counts after it is replaced, since the replacement may leave some of its columns.
    yield _loaded(replaced.filter(~Exists(same.filter(after=OuterRef("before")))), "load", added)


def _versions(model: Any) -> _Trace:
    rows = model.history.exclude(history_user=None)
    if not hasattr(model, "load"):
        return _Trace(rows, F("history_type"), "history_user", "history_date", Cast(Value(None), BigIntegerField()))
    # An edit by hand may go on naming the load, so only the first version that does is that load's work.
    edited = Exists(model.history.filter(id=OuterRef("id"), load=OuterRef("load"), pk__lt=OuterRef("pk")))
    rows = rows.filter(Q(load=None) | Q(load__is_feed=False) | edited)
    file = Case(When(~edited, "load"), output_field=BigIntegerField())
    return _Trace(rows, F("history_type"), "history_user", "history_date", file)


def _loaded(rows: QuerySet[Any], load: str, action: Value) -> _Trace:
    by_hand = rows.filter(**{f"{load}__author__isnull": False, f"{load}__is_feed": False})
    return _Trace(by_hand, action, f"{load}__author", f"{load}__created_at", F(load))


def has_changed_any(user: User, since: datetime) -> bool:
    """Say whether a person has changed any record or loaded any file, at or after a moment."""
    histories = (model._default_manager for model in apps.get_models() if hasattr(model, "history_date"))
    parts = [rows.filter(history_user=user, history_date__gte=since) for rows in histories]
    parts.append(Load.objects.filter(author=user, created_at__gte=since))
    return bool(_united([rows.order_by().values_list(Value(1))[:1] for rows in parts]))


def _last_changed(tables: Iterable[str], since: datetime) -> dict[str, datetime]:
    """Return when a person last changed each table, if that was at or after a moment. It takes one query."""
    parts = []
    for table in tables:
        model: Any = apps.get_model(table)
        if hasattr(model, "history"):
            rows, time = model.history.exclude(history_user=None), "history_date"
        else:
            rows, time = Load.objects.filter(is_feed=False).exclude(author=None), "created_at"
        parts.append(rows.filter(**{f"{time}__gte": since}).order_by(f"-{time}").values_list(Value(table), time)[:1])
    return dict(_united(parts))


def _united(parts: Sequence[QuerySet[Any, Any]]) -> Iterable[Any]:
    return parts[0].union(*parts[1:], all=True) if parts[1:] else parts[0] if parts else ()


def _changes(parts: Sequence[QuerySet[Any, Any]], inputs: Iterable[Inputs]) -> list[HandChange]:
    groups = defaultdict(list)
    for row in sorted(_united(parts), key=lambda row: row[:4]):
        submission, fact, table, key, action, _user, _time, load = row
        is_of_file = load and action == HandChange.Action.ADDED
        groups[submission, fact, table, load, None if is_of_file else key].append(row)
    found = [
        HandChange(**dict(zip(_COLUMNS, row, strict=True)), rows=len(rows) if len(rows) > ROWS_TOLD_SINGLY else 1)
        for rows in groups.values()
        for row in (rows[:1] if len(rows) > ROWS_TOLD_SINGLY else rows)
    ]
    unread = {fact.table: fact.unread for each in inputs for fact in each.facts if fact.unread}
    idle = set(_only_unread(found, unread))
    return [each for each in found if (each.table, each.key) not in idle]


def _only_unread(changes: Sequence[HandChange], unread: dict[str, tuple[str, ...]]) -> Iterator[tuple[str, int]]:
    """Yield the table and key of each version that changed nothing but columns which no figure reads."""
    for fact, columns in unread.items():
        keys = [each.key for each in changes if each.fact == fact and each.action == HandChange.Action.CHANGED]
        history: Any = apps.get_model(fact).history
        versions = list(history.filter(pk__in=keys))
        earlier = earlier_versions(versions)
        for version in filter(earlier.__contains__, versions):
            read = (each.attname for each in version.tracked_fields if each.name not in ("load", *columns))
            if all(getattr(version, name) == getattr(earlier[version], name) for name in read):
                yield version._meta.label_lower, version.pk
