"""A packed copy of the shares' past quotes, which back-tests and replays read in place of the rows."""

import datetime

from django.db import models
from django.db.models import Min

from market.models import FactChange, Quote, ReplacedValue


class QuotePackQuerySet(models.QuerySet["QuotePack"]):
    def sound_through(self) -> datetime.date | None:
        """Return the day through which no quote has changed since the packs were made, if there is such a day."""
        made = self.aggregate(through=Min("through"), position=Min("position"))
        through: datetime.date | None = made["through"]
        if through is None:
            return None
        changes = FactChange.objects.filter(source__in=[Quote._meta.db_table, ReplacedValue._meta.db_table])
        changed = changes.since(made["position"], through).aggregate(first=Min("reaches"))["first"]
        if changed is None:
            return through
        return None if changed == datetime.date.min else changed - datetime.date.resolution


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
    days = models.BinaryField()
    units = models.BinaryField()
    places = models.PositiveSmallIntegerField()

    objects = QuotePackQuerySet.as_manager()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["security_id", "figure"], name="quote_pack_once")]

    def __str__(self) -> str:
        return f"{self.security_id} · {self.figure}"
