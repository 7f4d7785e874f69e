"""The feeds that can be fetched, and the record of each fetch."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.presentation.formatting import day


class Feed(models.TextChoices):
    """The feeds, in the order of fetching. A snapshot cannot wait, and the rest come after what they need."""

    SNAPSHOTS = "snapshots", _("Today's issue sizes, listing levels, bids and offers")
    CALENDAR = "calendar", _("The exchange's calendar")
    SECURITIES = "securities", _("Lists of securities")
    SPLITS = "splits", _("Splits and consolidations")
    SHARES = "shares", _("Share trading results")
    BONDS = "bonds", _("Bond trading results")
    INDICES = "indices", _("Exchange index values")
    CURVE = "curve", _("G-curve parameters")
    DESCRIPTIONS = "descriptions", _("Descriptions of bonds and of incomplete securities")
    SCHEDULES = "schedules", _("Schedules of known bonds")
    DIVIDENDS = "dividends", _("Dividends of known shares")
    ISSUER_RATINGS = "issuer_ratings", _("Ratings of bond issuers")
    ISSUE_RATINGS = "issue_ratings", _("Ratings of bond issues")
    RATES = "rates", _("Bank of Russia exchange rates")
    KEY_RATE = "key_rate", _("The key rate")
    RUONIA = "ruonia", _("The RUONIA rate")


class Fetched(models.Model):
    """The outcome of the last try at one item of a feed: a day, a month, a list, a security or an issuer."""

    class Status(models.TextChoices):
        LOADED = "loaded", _("Loaded")
        EMPTY = "empty", _("Nothing published")
        FAILED = "failed", _("Failed")

    feed = models.CharField(_("data"), max_length=20, choices=Feed)
    date = models.DateField(_("date"))
    subject = models.CharField(_("security or issuer"), max_length=64, blank=True)
    status = models.CharField(_("status"), max_length=10, choices=Status)
    final = models.BooleanField(_("final"), default=False, help_text=_("What is final is not asked for again."))
    added = models.PositiveIntegerField(_("rows added"), default=0)
    changed = models.PositiveIntegerField(_("rows changed"), default=0)
    message = models.TextField(_("remarks"), blank=True)
    # From a security's description. The address of an issuer's ratings is made of it.
    issuer_number = models.PositiveBigIntegerField(_("issuer's number at the exchange"), null=True, blank=True)
    actor = models.ForeignKey(User, models.PROTECT, verbose_name=_("started by"), null=True, blank=True)
    fetched_at = models.DateTimeField(_("time"), auto_now=True)

    class Meta:
        verbose_name = _("fetch")
        verbose_name_plural = _("fetches")
        constraints = [models.UniqueConstraint(fields=["feed", "date", "subject"], name="fetched_once")]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.get_feed_display(), self.subject, day(self.date)]))

    @property
    def has_warnings(self) -> bool:
        return self.status != self.Status.FAILED and bool(self.message)
