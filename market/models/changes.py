"""The journal of changes to the facts behind stored figures. Triggers write it, so nothing goes round it."""

import datetime
import zlib
from collections.abc import Collection
from typing import Self

import pgtrigger
from django.db import connection, models
from django.db.models import Max

from market.engine.enums import EventType, RelationKind
from market.models.bonds import CashFlow, IndexedFace
from market.models.calendar import CalendarDay
from market.models.entities import Entity, Relation
from market.models.events import Event
from market.models.quotes import Quote
from market.models.ratings import Rating, RatingFloor
from market.models.replaced import ReplacedValue
from market.models.securities import Listing, Security, ShareCount
from market.models.series import CurveDay, FxRate, Indicator, VendorPrice

_WRITERS = zlib.crc32(b"fairfloat.changes") >> 1  # the first half of an advisory lock's key
_ALWAYS = f"'{datetime.date.min}'::date"
_INSERT = "INSERT INTO market_factchange (source, reaches, portfolio_id, security_id, entity_id)"

# Transactions commit out of order. So each writer shows, by a lock, the entry after which its own will come.
_ANNOUNCE_WRITER = pgtrigger.Trigger(
    name="announce_writer",
    when=pgtrigger.Before,
    operation=pgtrigger.Insert,
    level=pgtrigger.Statement,
    func=f"""
        IF current_setting('fairfloat.changing', true) IS DISTINCT FROM 'on' THEN
            PERFORM pg_advisory_xact_lock_shared({_WRITERS}, (SELECT COALESCE(max(id), 0)::int FROM market_factchange));
            PERFORM set_config('fairfloat.changing', 'on', true);
        END IF;
        RETURN NULL;
    """,  # noqa: S608 - only a constant is put into the SQL
)
_FIRST_WRITER = """
    SELECT min(objid::bigint) FROM pg_locks
    WHERE locktype = 'advisory' AND classid = %s AND objsubid = 2 AND pid <> pg_backend_pid()
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


class FactChangeQuerySet(models.QuerySet["FactChange"]):
    def position(self) -> int:
        """Return the entry through which the journal is whole. Facts read afterwards include all those changes."""
        last: int = self.aggregate(last=Max("pk", default=0))["last"]
        with connection.cursor() as cursor:
            cursor.execute(_FIRST_WRITER, [_WRITERS])
            unfinished = cursor.fetchone()[0]
        return last if unfinished is None else min(last, unfinished)

    def since(self, position: int | models.Expression | models.F, day: datetime.date | models.F) -> Self:
        """Keep the changes after a position that may bear on a day."""
        return self.filter(pk__gt=position, reaches__lte=day)

    def record(self, model: type[models.Model], reaches: datetime.date | None) -> None:
        """Enter a change that touches no row of its table, such as an approval. With no date, it reaches every day."""
        self.create(source=model._meta.db_table, reaches=reaches or datetime.date.min)


class FactChange(models.Model):
    """A change in the table `source`, which may bear on figures from the day that it `reaches`.

    The ids say whose record it was, where that is known. They are no foreign keys, since it may have been deleted.
    """

    source = models.CharField(max_length=63)
    reaches = models.DateField(db_index=True)
    portfolio_id = models.BigIntegerField(null=True, blank=True)
    security_id = models.BigIntegerField(null=True, blank=True)
    entity_id = models.BigIntegerField(null=True, blank=True)

    objects = FactChangeQuerySet.as_manager()
    is_journal = True

    class Meta:
        default_permissions = ()
        triggers = [_ANNOUNCE_WRITER]

    def __str__(self) -> str:
        return f"{self.source} · {self.reaches}"


def track_series(model: type[models.Model], reaches: str = "date") -> None:
    """Journal the rows added to a bulk table, with one entry for each statement."""
    pgtrigger.register(
        pgtrigger.Trigger(
            name="journal_changes",
            when=pgtrigger.After,
            operation=pgtrigger.Insert,
            level=pgtrigger.Statement,
            referencing=pgtrigger.Referencing(new="added"),
            func=f"""
                {_INSERT} SELECT TG_TABLE_NAME, min({reaches}), NULL, NULL, NULL FROM added HAVING count(*) > 0;
                RETURN NULL;
            """,  # noqa: S608 - only constants are put into the SQL
        ),
        _emptying(),
    )(model)


def track_records(
    model: type[models.Model],
    *,
    dates: Collection[str] = (),
    ends: Collection[str] = (),
    ignored: Collection[str] = (),
    is_named: bool = False,
    only: str = "TRUE",
    first: str = "",
) -> None:
    """Journal each record of a model that is added, changed or deleted.

    A change reaches the earliest of the record's `dates`, as it was or as it became, and every day if it has none.
    A change of nothing but its `ends` reaches the earliest of those, and one of `ignored` columns is no change. A
    record that `is_named` by others, as a security is, changes nothing by being added or deleted. `only` is an SQL
    condition on each `version` of the row, as JSON. `first` is a statement that may set `reach`, or edit the versions.
    """
    own = f"{model._meta.model_name}_id"
    ids = ", ".join(
        f"(version ->> '{'id' if column == own else column}')::bigint"
        for column in ("portfolio_id", "security_id", "entity_id")
    )
    unread = _array(["load_id", *ignored])
    pgtrigger.register(
        pgtrigger.Trigger(
            name="journal_changes",
            when=pgtrigger.After,
            operation=pgtrigger.Update if is_named else pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
            declare=[("was", "jsonb"), ("became", "jsonb"), ("reach", "date")],
            func=f"""
                was := to_jsonb(OLD) - {unread};
                became := to_jsonb(NEW) - {unread};
                IF was = became THEN RETURN NULL; END IF;
                IF was - {_array(ends)} = became - {_array(ends)} THEN
                    reach := {_earliest(ends, "was", "became")};
                END IF;
                {first}
                {_INSERT}
                SELECT DISTINCT TG_TABLE_NAME, COALESCE(reach, {_earliest(dates, "version")}, {_ALWAYS}), {ids}
                FROM unnest(ARRAY[was, became]) AS version WHERE version IS NOT NULL AND {only};
                RETURN NULL;
            """,  # noqa: S608 - only constants are put into the SQL
        ),
        _emptying(),
    )(model)


def _emptying() -> pgtrigger.Trigger:
    """Return the trigger that journals TRUNCATE, which fires no other."""
    return pgtrigger.Trigger(
        name="journal_emptying",
        when=pgtrigger.After,
        operation=pgtrigger.Truncate,
        level=pgtrigger.Statement,
        func=f"{_INSERT} VALUES (TG_TABLE_NAME, {_ALWAYS}, NULL, NULL, NULL); RETURN NULL;",
    )


def _array(columns: Collection[str]) -> str:
    return f"ARRAY{list(columns)}::text[]"


def _earliest(columns: Collection[str], *rows: str) -> str:
    days = [f"({row} ->> '{column}')::date" for row in rows for column in columns]
    return f"LEAST({', '.join(days) or 'NULL::date'})"


# A coupon that was unknown counts from its announcement, or from a call, which pays a part of it. The rest of a
# schedule has no date, and nor has a coupon that gives a row of principal its period.
_ANNOUNCEMENT = f"""
    IF was - ARRAY['rate', 'coupon', 'announced'] = became - ARRAY['rate', 'coupon', 'announced']
        AND NEW.announced IS NOT NULL AND (OLD.announced IS NOT NULL OR (OLD.rate IS NULL AND OLD.coupon IS NULL))
        AND (NEW.start IS NOT NULL OR COALESCE(NEW.principal, 0) = 0)
    THEN reach := LEAST(OLD.announced, NEW.announced, NEW.date, (
        SELECT min(date) FROM market_event WHERE security_id = NEW.security_id AND type = '{EventType.CALL}'
    )); END IF;
"""  # noqa: S608 - only a constant is put into the SQL
# A conversion bears on the new security and its issuer too, so its entry names none. Its `until` is no end, but the
# day on which the claim for a fraction falls due.
_CONVERSION = f"""
    IF '{EventType.CONVERSION}' IN (OLD.type, NEW.type) THEN
        reach := NULL; was := was - 'security_id'; became := became - 'security_id';
    END IF;
"""
# What a security owes impairs its issuer, so one that changes hands is entered under both the old and the new.
_ISSUERS = """
    IF OLD.issuer_id IS DISTINCT FROM NEW.issuer_id THEN
        was := was || jsonb_build_object('entity_id', OLD.issuer_id);
        became := became || jsonb_build_object('entity_id', NEW.issuer_id);
    END IF;
"""

for _series in (Quote, Indicator, CurveDay, FxRate, VendorPrice, IndexedFace):
    track_series(_series)
track_series(ReplacedValue, "LEAST(date, (after ->> 'date')::date)")  # what is changed or deleted in those
track_records(Entity, is_named=True, ignored=["name", "inn", "ogrn", "kind_confirmed"])
track_records(Security, is_named=True, ignored=["name", "isin"], first=_ISSUERS)
track_records(CashFlow, ends=["paid"], first=_ANNOUNCEMENT)
track_records(CalendarDay, dates=["date"])
track_records(Event, dates=["date", "ex_date", "notice_date"], ends=["until"], first=_CONVERSION)
track_records(Rating, dates=["valid_from"])
track_records(RatingFloor, dates=["valid_from"])
track_records(Listing, dates=["valid_from"])
track_records(ShareCount, dates=["valid_from"])
track_records(
    Relation,
    dates=["valid_from"],
    ends=["valid_to"],
    only=f"version ->> 'kind' IN ('{RelationKind.CONTROLS}', '{RelationKind.INFLUENCES}', '{RelationKind.OWNS}')",
)
