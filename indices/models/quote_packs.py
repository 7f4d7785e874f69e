"""A packed copy of the shares' past quotes, which back-tests and replays read in place of the rows."""

import datetime
from typing import Self

from django.db import models
from django.db.models import Func, Min, Value

from market.models import FactChange, Quote, ReplacedValue

# TRUNCATE makes no entry in the journal, but it gives the table a new file.
QUOTES_FILE = Func(Value(Quote._meta.db_table), function="pg_relation_filenode", output_field=models.BigIntegerField())


class QuotePackQuerySet(models.QuerySet["QuotePack"]):
    def sound(self) -> tuple[Self, datetime.date | None]:
        """Return the packs that may be read, and the day through which no quote has changed since they were made."""
        packs = self.filter(quotes_file=QUOTES_FILE)
        made = packs.aggregate(through=Min("through"), position=Min("position"))
        if made["through"] is None:
            return self.none(), None
        changes = FactChange.objects.filter(source__in=[Quote._meta.db_table, ReplacedValue._meta.db_table])
        changed = changes.since(made["position"], made["through"]).aggregate(first=Min("reaches"))["first"]
        if changed == datetime.date.min:
            return self.none(), None
        return packs, made["through"] if changed is None else changed - datetime.date.resolution


class QuotePack(models.Model):
    """One figure of one share on the home exchange, from `first_day` through `through`, as `engine.packed` writes it.

    It holds what the quotes said at a `position` in the journal of changes, and deleting it loses nothing.
    The security is no foreign key, so that a merge leaves the pack alone.
    """

    security_id = models.BigIntegerField()
    figure = models.CharField(max_length=20)
    first_day = models.DateField()
    through = models.DateField()
    position = models.BigIntegerField()
    quotes_file = models.BigIntegerField()
    days = models.BinaryField()
    units = models.BinaryField()
    places = models.PositiveSmallIntegerField()

    objects = QuotePackQuerySet.as_manager()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["security_id", "figure"], name="quote_pack_once")]

    def __str__(self) -> str:
        return f"{self.security_id} · {self.figure}"
