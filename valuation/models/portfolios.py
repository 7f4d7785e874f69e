from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import one_of
from core.models import Audited, Granted, Loaded, User
from market.engine.enums import EntityKind
from market.models import Entity
from market.models.validators import validate_code

BANKS = (EntityKind.BANK, EntityKind.CENTRAL_BANK)
NOT_A_BANK = _("This is not a bank. Choose another, or correct its kind among the issuers and shareholders.")


class Manager(Audited, Loaded):
    """A company that manages some of the fund's money under a trust agreement."""

    name = models.CharField(_("name"), max_length=300, unique=True)

    class Meta:
        verbose_name = _("management company")
        verbose_name_plural = _("management companies")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Employee(Granted, Audited):
    """A user who works for a management company, and so may see its portfolios."""

    user = models.OneToOneField(User, models.PROTECT, verbose_name=_("user"), related_name="+")
    manager = models.ForeignKey(Manager, models.PROTECT, verbose_name=_("management company"), related_name="employees")

    class Meta:
        verbose_name = _("management company's user")
        verbose_name_plural = _("management companies' users")

    def __str__(self) -> str:
        return f"{self.user} · {self.manager}"


class Pool(models.TextChoices):
    SAVINGS = "savings", _("Pension savings")
    RESERVES = "reserves", _("Pension reserves")


class PortfolioQuerySet(models.QuerySet["Portfolio"]):
    def seen_by(self, user: User) -> Self:
        """Return the portfolios that a user may see. Every page, route and download filters by this."""
        if user.has_perm("valuation.view_every_portfolio"):
            return self.all()
        return self.filter(manager__employees__user=user)


class Portfolio(Audited, Loaded):
    code = models.CharField(_("code"), max_length=64, unique=True, validators=[validate_code])
    name = models.CharField(_("name"), max_length=300)
    kind = models.CharField(pgettext_lazy("portfolio", "kind"), max_length=10, choices=Pool)
    manager = models.ForeignKey(
        Manager,
        models.PROTECT,
        verbose_name=_("management company"),
        null=True,
        blank=True,
        related_name="portfolios",
        help_text=_("Blank: the fund's own portfolio."),
    )
    bank = models.ForeignKey(
        Entity,
        models.PROTECT,
        verbose_name=_("bank of the main account"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("If it loses its licence, the account's cash becomes an overdue claim. It applies to every date."),
    )

    objects = PortfolioQuerySet.as_manager()

    class Meta:
        verbose_name = _("portfolio")
        verbose_name_plural = _("portfolios")
        ordering = ["code"]
        permissions = [("view_every_portfolio", "Can see all of the fund's portfolios")]
        constraints = [one_of("portfolio_kind", "kind", Pool)]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.bank and self.bank.kind not in BANKS:
            raise ValidationError({"bank": NOT_A_BANK})


def validate_estate_code(code: str) -> None:
    """Check the code of real estate. A cadastral number has colons."""
    validate_code(code.replace(":", "-"))


class Estate(Audited, Loaded):
    """A piece of real estate."""

    code = models.CharField(_("code"), max_length=64, unique=True, validators=[validate_estate_code])
    name = models.CharField(_("name"), max_length=500)

    class Meta:
        verbose_name = _("property")
        verbose_name_plural = _("real estate")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name
