"""The fund's valuation rules, as dated versions."""

from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import OuterRef, Q, Subquery
from django.utils.translation import gettext_lazy as _

from approvals.models import Version
from approvals.models.triggers import editable_only
from approvals.models.versions import version_constraints
from core.db.constraints import check
from core.db.fields import ExactField, choices_of
from core.db.option_fields import count_field, fraction, multiple_choice_field, percent_field, ranking_field
from core.models import Audited, Named
from market.engine.enums import DEBT_TYPES, Agency, SecurityType
from market.engine.ratings import SCALES
from market.models import Entity
from market.models import labels as market_labels
from market.models.validators import validate_code
from valuation.engine.fair_value.group_check import GroupCheckRules
from valuation.engine.nav.enums import Measure
from valuation.engine.rules import (
    ActivityRules,
    CurveBase,
    ForecastRules,
    IncomeDate,
    InvesteeRules,
    Rules,
    Rung,
    SpreadBase,
    SpreadRules,
)
from valuation.models import labels

PROPOSAL_TYPE = "policy_version"
MAX_EPSILON = 50
SPREAD_BASES = {
    SpreadBase.GOVERNMENT_INDEX: _("The yield of the government bond index"),
    SpreadBase.CURVE: _("The curve's rate at the index's duration"),
}


def _code(label: Any, **options: Any) -> Any:
    return models.CharField(label, max_length=64, validators=[validate_code], **options)


def codes_field(label: Any, **options: Any) -> Any:
    return ArrayField(models.CharField(max_length=64, validators=[validate_code]), verbose_name=label, **options)


def _measure(label: Any) -> Any:
    choices = choices_of(labels.INVESTEE_MEASURES)
    return models.CharField(label, max_length=15, choices=choices, default=Measure.FAIR_VALUE.value)


class Policy(Audited, Named):
    """The fund's valuation rules as a whole, to which the versions belong. An installation has one."""

    code = models.CharField(_("code"), max_length=64, unique=True)

    class Meta:
        verbose_name = _("valuation policy")
        verbose_name_plural = _("valuation policies")
        default_permissions = ["view"]


class PolicyVersion(Version):
    """One dated version of the valuation rules, with an option in each field."""

    OF = "policy"
    PARTICULARS = (*Version.PARTICULARS, "approved_elsewhere")

    policy = models.ForeignKey(Policy, models.PROTECT, verbose_name=_("valuation policy"), related_name="versions")
    approved_elsewhere = models.BooleanField(
        _("approved and published elsewhere"),
        default=False,
        help_text=_(
            "It then needs no notice, and may start on any day after the last NAV approved here. "
            "Say in “What is new” who approved it, and where it was published."
        ),
    )
    notice_working_days = count_field(_("a change is disclosed ahead, working days"), 5, 60)

    ladder = ranking_field(_("rungs, in order"), labels.RUNGS)
    bond_lookback = count_field(_("look-back for a bond's price, trading days"), 1, 250)
    share_lookback = count_field(_("look-back for a share's price, trading days"), 1, 250)
    first_vendor = _code(_("price vendor in algorithm 1"))
    second_vendor = _code(_("price vendor in algorithm 2"))
    appraisal_months = count_field(_("an appraisal is valid for, months"), 1, 60)
    substitute_days = count_field(_("a placement or conversion price is kept for, days"), 1, 366)
    max_age = count_field(_("oldest usable curve or exchange rate, days"), 0, 366)

    active_days = count_field(_("active market: trading days tested"), 1, 250)
    active_trades = count_field(_("active market: least trades"), 0, 30_000)
    active_turnover = ExactField(_("active market: least turnover, RUB"), validators=[MinValueValidator(0)])
    active_spread = percent_field(_("active market: widest bid-offer spread, percent"))
    volume_days = count_field(_("main market: days of volume compared"), 1, 366)
    venues = codes_field(
        _("accessible foreign venues"), default=list, blank=True, help_text=_("Blank: all that are loaded.")
    )

    currency_bonds_at_home = models.BooleanField(
        _("a bond in another currency with quotes at home follows algorithm 1"), default=False
    )

    spread_base = models.CharField(
        _("an index's spread is its yield less"),
        max_length=20,
        choices=choices_of(SPREAD_BASES),
        default=SpreadBase.GOVERNMENT_INDEX.value,
    )
    government_index = _code(
        _("government bond index"), blank=True, help_text=_("For spreads over it, and for the quarterly check.")
    )
    spread_days = count_field(_("trading days in a spread's median"), 1, 250)
    spread_places = count_field(_("decimals of a spread's median, in basis points"), 0, 4, default=0)
    outlier_limit = ExactField(
        _("warn of a daily spread this far from the median, basis points"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("Blank: no warning."),
    )
    warn_of_median_order = models.BooleanField(_("warn of a median below that of the better group"), default=False)
    epsilon = ExactField(
        _("a band's margin ε, basis points"), validators=[MinValueValidator(0), MaxValueValidator(MAX_EPSILON)]
    )
    expert_spread_months = count_field(_("an expert spread lapses after, months"), 1, 12)
    untested_months = count_field(_("no adequacy test within this many months of the horizon"), 0, 60)
    term_places = count_field(_("decimals of a term"), 3, 8)
    curve_places = count_field(_("decimals of a curve rate"), 1, 6, default=2)
    flow_places = count_field(_("decimals of a bond's flows and accrued interest"), 2, 8, default=2)
    price_places = count_field(_("decimals of a model price"), 2, 8)

    check_days = count_field(_("quarterly check: trading days averaged"), 1, 250)
    check_better_index = _code(_("quarterly check: index of the better grade"), blank=True)
    check_worse_index = _code(
        _("quarterly check: index of the worse grade"), blank=True, help_text=_("Both blank: yields are not checked.")
    )
    check_gap = percent_field(_("quarterly check: widest gap between their yields, percentage points"))
    check_sovereign_grade = models.CharField(
        _("quarterly check: the sovereign's grade that raises the alert"),
        max_length=4,
        blank=True,
        choices=[(rating, rating) for rating, grade in SCALES[Agency.SP].items() if not grade.national],
        help_text=_("On any agency's international scale: BBB- is Baa3 at Moody's. Blank: it is not checked."),
    )

    inflation_index = _code(_("coupon index that means inflation"))
    forecast_indices = codes_field(_("other coupon indices that the fund forecasts"), default=list, blank=True)
    reference_maturity = models.DateField(
        _("maturity of the reference index-linked bond"),
        null=True,
        blank=True,
        help_text=_("Blank: the fund's forecast is used in place of implied inflation."),
    )
    reference_yield = _code(_("indicator of its real yield"), blank=True)
    last_observable_year = count_field(_("the inflation forecast is observable for maturities through"), 1900, 2199)

    adjusted_types = multiple_choice_field(
        _("securities whose last price is adjusted"), market_labels.SECURITY_TYPES, set(SecurityType) - set(DEBT_TYPES)
    )
    adjusted_days = count_field(_("a last price is adjusted for, trading days"), 1, 250)
    share_index = _code(_("share index"))
    adjusted_places = count_field(_("decimals of an adjusted price"), 2, 10)

    overdue_days = count_field(_("a payment impairs when overdue by more than, working days"), 0, 250)
    overdue_income_days = count_field(_("the same, for income on shares and units"), 0, 250)
    discount_after_months = count_field(_("a debt is discounted if due in more than, months"), 0, 120)

    foreign_dividends = models.CharField(
        _("a foreign share's dividend is recognised on"),
        max_length=15,
        choices=choices_of(labels.FOREIGN_DIVIDEND_DATES),
        default=IncomeDate.RECORD.value,
    )

    subsidiaries = _measure(_("holdings in subsidiaries are carried at"))
    associates = _measure(_("holdings in associates are carried at"))
    fund = models.CharField(
        _("the fund's code among issuers and shareholders"),
        max_length=64,
        blank=True,
        help_text=_("Its relations “controls” and “influences” name its subsidiaries and associates."),
    )

    line_places = count_field(_("decimals of a NAV line"), 0, 2, default=2)
    amortised_places = count_field(_("decimals of amortised cost"), 0, 8, default=2)
    interest_places = count_field(_("decimals of interest on new deposits and repo"), 0, 2, default=2)

    large_move = percent_field(_("a move from the last value is an exception above, percent"), default=10)

    class Meta:
        verbose_name = _("version of the valuation rules")
        verbose_name_plural = _("versions of the valuation rules")
        ordering = ["-number"]
        default_permissions = ["view"]
        permissions = [("prepare_policyversion", "Can prepare a version of the valuation rules")]
        constraints = [
            *version_constraints("policy"),
            check(
                "policy_reference",
                Q(reference_maturity=None) | ~Q(reference_yield=""),
                _("The reference bond needs the indicator of its real yield."),
            ),
        ]
        triggers = [editable_only()]

    def clean(self) -> None:
        ladder = self.ladder or []
        if len(set(ladder)) < len(ladder):
            raise ValidationError({"ladder": _("A rung can appear in the ladder only once.")})
        if bool(self.check_better_index) != bool(self.check_worse_index):
            raise ValidationError({"check_worse_index": _("Give both indices of the quarterly check, or neither.")})
        if not self.government_index and (self.spread_base != SpreadBase.CURVE or self.check_better_index):
            message = _("Give this index: the spreads or the quarterly check read it.")
            raise ValidationError({"government_index": message})
        needs_fund = self.fund or Measure.COST in (self.subsidiaries, self.associates)
        if needs_fund and not Entity.objects.filter(code=self.fund).exists():
            raise ValidationError({"fund": _("Add the fund to the issuers and shareholders, and give its code here.")})

    def check_rules(self) -> GroupCheckRules:
        return GroupCheckRules(
            self.check_days,
            self.government_index,
            self.check_better_index,
            self.check_worse_index,
            self.check_gap,
            self.check_sovereign_grade,
        )

    def spread_rules(self) -> SpreadRules:
        groups = tuple(group.rules() for group in self.groups.all())
        curve = CurveBase(self.term_places, self.curve_places, self.max_age)
        return SpreadRules(
            groups,
            self.government_index,
            self.spread_days,
            self.epsilon,
            self.spread_places,
            over_curve=curve if self.spread_base == SpreadBase.CURVE else None,
            outlier_limit=self.outlier_limit,
            warns_of_order=self.warn_of_median_order,
        )

    def rules(self) -> Rules:
        """Return this version as the engine reads it."""
        return Rules(
            version=self.number,
            ladder=tuple(map(Rung, self.ladder)),
            activity=ActivityRules(
                self.active_days,
                self.active_trades,
                self.active_turnover,
                fraction(self.active_spread),
                self.volume_days,
                tuple(venue.upper() for venue in self.venues),
            ),
            spreads=self.spread_rules(),
            forecasts=ForecastRules(
                self.inflation_index,
                tuple(self.forecast_indices),
                self.reference_maturity,
                self.reference_yield,
                self.last_observable_year,
            ),
            vendors=(self.first_vendor.upper(), self.second_vendor.upper()),
            adjusted_types=tuple(map(SecurityType, self.adjusted_types)),
            foreign_dividends=IncomeDate(self.foreign_dividends),
            investees=InvesteeRules(self.fund, self.subsidiaries == Measure.COST, self.associates == Measure.COST),
            stops_at_gaps=True,
            coupon_on_opening_face=True,
            **{name: getattr(self, name) for name in _AS_THEY_ARE},
        )


def version_in_force() -> Subquery:
    """Return the id of the version that governs the outer row's `date`. An adoption can change it for a past day."""
    begun = PolicyVersion.objects.approved().filter(Q(effective_from=None) | Q(effective_from__lte=OuterRef("date")))
    return Subquery(begun.latest_first().values("pk")[:1])


_AS_THEY_ARE = (
    *("bond_lookback", "share_lookback", "adjusted_days", "share_index", "adjusted_places", "term_places"),
    *("price_places", "untested_months", "expert_spread_months", "appraisal_months", "substitute_days"),
    *("overdue_days", "overdue_income_days", "max_age", "discount_after_months", "curve_places"),
    *("flow_places", "amortised_places", "line_places", "currency_bonds_at_home"),
)
