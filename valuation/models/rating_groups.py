"""The rating groups of a version of the valuation rules [appendix B]."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from approvals.models.triggers import editable_only
from core.db.constraints import check
from core.db.fields import ExactField
from core.models import Audited
from core.validation.errors import Refused
from market.engine.enums import Agency
from market.engine.ratings import meets_floor
from market.models import labels as market_labels
from market.models.labels import AGENCIES
from market.models.ratings import clean_rating
from valuation.engine.rules import GroupRules
from valuation.models.rules import PolicyVersion, codes_field


def _floor(agency: Agency) -> Any:
    return models.CharField(market_labels.AGENCIES[agency], max_length=20, blank=True)


class RatingGroup(Audited):
    """One rating group of a version.

    Each agency's field holds the lowest rating that the group takes. The last group takes all the rest.
    """

    version = models.ForeignKey(PolicyVersion, models.PROTECT, verbose_name=_("version"), related_name="groups")
    position = models.PositiveSmallIntegerField(_("place, from the best"))
    name = models.CharField(_("name"), max_length=20)
    acra = _floor(Agency.ACRA)
    expert_ra = _floor(Agency.EXPERT_RA)
    nkr = _floor(Agency.NKR)
    nra = _floor(Agency.NRA)
    moodys = _floor(Agency.MOODYS)
    sp = _floor(Agency.SP)
    fitch = _floor(Agency.FITCH)
    indices = codes_field(_("yield indices"))
    multiplier = ExactField(_("multiplier"), default=1)

    class Meta:
        verbose_name = _("rating group")
        verbose_name_plural = _("rating groups")
        ordering = ["version", "position"]
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["version", "name"], name="rating_group_named_once"),
            models.UniqueConstraint(fields=["version", "position"], name="rating_group_placed_once"),
            check("rating_group_multiplier", Q(multiplier__gt=0), _("The value must be above zero.")),
        ]
        triggers = [
            editable_only("SELECT proposal_id FROM valuation_policyversion WHERE id = {row}.version_id", inserts=True)
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        for agency, floor in self.floors().items():
            try:
                setattr(self, agency, clean_rating(agency, floor))
            except ValidationError as error:
                raise ValidationError({agency.value: error}) from error

    def floors(self) -> dict[Agency, str]:
        return {agency: getattr(self, agency) for agency in Agency if getattr(self, agency)}

    def rules(self) -> GroupRules:
        return GroupRules(self.name, self.floors(), tuple(self.indices), self.multiplier)


GROUP_FIELDS = ("name", *(agency.value for agency in Agency), "indices", "multiplier")


def check_floors(groups: Sequence[RatingGroup]) -> None:
    """Refuse groups with a lowest rating that no bond could stop at."""
    if groups[-1].floors():
        raise Refused(_("The last group takes all other bonds, so leave its lowest ratings blank."))
    for better, worse in combinations(groups, 2):
        for agency, floor in worse.floors().items():
            if (above := better.floors().get(agency)) and meets_floor(agency, floor, above):
                raise Refused(
                    _("%(agency)s: the lowest rating of group %(worse)s must be below that of group %(better)s.")
                    % {"agency": AGENCIES[agency], "worse": worse, "better": better}
                )
