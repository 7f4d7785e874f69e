"""Whether this installation serves an exchange, a fund or both.

Installation.objects.current().does(Business.FUND)   # one query
user.installation.offers(Portfolio)                  # one query for a whole request
"""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import one_of
from core.models.audited import Audited


class Business(models.TextChoices):
    EXCHANGE = "exchange", _("Exchange: free float and indices")
    FUND = "fund", _("Fund: fair value and NAV")


class Edition(models.TextChoices):
    EXCHANGE = "exchange", _("Exchange: free float and indices")
    FUND = "fund", _("Fund: fair value and NAV")
    BOTH = "both", _("Both an exchange and a fund")


def business_of(label: str) -> Business | None:
    """Return the business that alone needs an app, or a model such as "app.model". None means that both do."""
    own = {label, label.partition(".")[0]}
    return next((Business(name) for name, labels in settings.BUSINESS_PARTS.items() if own & labels), None)


class InstallationQuerySet(models.QuerySet["Installation"]):
    def current(self) -> "Installation":
        """Return the installation. One that has never been asked has no row, and is both."""
        return self.first() or self.model()


class Installation(Audited):
    """The one row that says which business is done here."""

    id = models.BigIntegerField(primary_key=True, default=1, editable=False)
    edition = models.CharField(
        pgettext_lazy("of an installation", "edition"), max_length=10, choices=Edition, default=Edition.BOTH
    )
    keeps_archive = models.BooleanField(_("keeps records of the other business"), default=False, editable=False)

    objects = InstallationQuerySet.as_manager()

    class Meta:
        verbose_name = verbose_name_plural = _("exchange or fund")
        default_permissions = ["view", "change"]
        constraints = [
            one_of("installation_edition", "edition", Edition),
            models.CheckConstraint(name="installation_once", condition=Q(id=1)),
        ]

    def __str__(self) -> str:
        return str(Edition(self.edition).label)

    @property
    def is_chosen(self) -> bool:
        return not self._state.adding

    def does(self, business: Business | None) -> bool:
        """Say whether a business is done here. None stands for what both need."""
        return business is None or self.edition in (business, Edition.BOTH)

    def keeps(self, business: Business | None) -> bool:
        """Say whether a business is done here, or has left records that must stay readable."""
        return self.does(business) or self.keeps_archive

    def offers(self, model: type[models.Model]) -> bool:
        """Say whether a model belongs in menus and among the tables here."""
        return self.does(business_of(model._meta.label_lower))

    def allows(self, permission: str) -> bool:
        """Say whether anyone may have a permission here. Of the other business, there is at most reading."""
        app, _dot, codename = permission.partition(".")
        business = business_of(app)
        return self.keeps(business) if codename.startswith("view_") else self.does(business)
