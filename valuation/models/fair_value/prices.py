"""The cache of the prices that a day's valuation gave."""

from django.db import models


class StoredPrices(models.Model):
    """What NAVs take of a date's fair values, as its last whole valuation gave them. Deleting any row loses nothing.

    It is used only while the journal shows no change after `position`, and `basis`, the digest of what the journal
    does not cover, is the same.
    """

    date = models.DateField(unique=True)
    position = models.BigIntegerField()
    basis = models.CharField(max_length=64)
    document = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.date)
