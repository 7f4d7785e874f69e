"""The sentence for each note of the fair value engine."""

from django.utils.translation import gettext_lazy as _

_STOPS = {
    "no_curve": _("There is no yield curve on %(date)s or in the %(days)s days before."),
    "yield_needs_value": _("Yield and duration need a value above zero."),
    "yield_needs_flows": _("The schedule leaves nothing to be paid after the valuation date."),
    "yield_too_high": _("The value is far below a payment that is due very soon, so an annual yield is meaningless."),
    "no_horizon": _(
        "%(security)s has neither a maturity nor an offer after %(date)s, "
        "so the model can neither price it nor test a quoted price."
    ),
    "no_last_rate": _("%(security)s has no announced coupon before %(date)s from which to carry a rate forward."),
    "no_forecast": _("The fund has no approved forecast of %(code)s for %(year)s."),
    "no_such_group": _("The expert input names the rating group %(group)s, which the rules in force do not have."),
    "impossible_rate": _("A rate of %(rate)s%% a year is impossible."),
    "no_history": _(
        "The exchange's history of %(security)s is not loaded for trading days from %(first)s to %(date)s. Load it."
    ),
    "short_history": _(
        "The history of %(security)s is not loaded for trading days from %(first)s to %(date)s. With it, a higher rung "
        "might give the price."
    ),
    "no_bids": _(
        "Prices are loaded for %(date)s, but no bids or offers at all. Only that keeps this security from level 1."
    ),
    "needs_appraisal": _("No rung gives %(security)s a price. It needs an appraisal."),
    "valuation_failed": _("An unexpected error stopped the valuation of %(security)s. The server's log has it."),
    "old_face": _("The indexed face value of %(date)s is used, since none is loaded for %(needed)s."),
    "gaps": _("Trading days in the look-back with no quotes loaded at all: %(count)s, the latest on %(date)s."),
}

_QUOTED = {
    "few_trades": _("%(venue)s: trades in the last %(days)s trading days: %(got)s, where %(least)s are needed."),
    "low_turnover": _("%(venue)s: turnover in the last %(days)s trading days is %(got)s RUB, under %(least)s."),
    "wide_spread": _("%(venue)s: the bid is %(got)s%% under the offer, where 0 to %(most)s%% is allowed."),
    "prices_missing": _("%(venue)s: the price, the last bid or the last offer is missing on %(date)s."),
    "external_bond": _("It is an external bond of Russia, so only foreign venues count."),
    "no_venue": _("No accessible foreign venue has quotes for it."),
    "within_quotes": _("%(venue)s is active, and the price %(price)s lies between bid %(bid)s and offer %(offer)s."),
    "below_bid": _("%(venue)s is active, and the price %(price)s is below the last bid, so the bid %(bid)s is taken."),
    "above_offer": _(
        "%(venue)s is active, and the price %(price)s is above the last offer, "
        "so the middle of %(bid)s and %(offer)s is taken."
    ),
    "market_is_active": _("The market is active, so this rung does not apply."),
    "recent_price": _("The latest market price (2) is %(price)s, of %(date)s."),
    "no_recent_price": _("There is no market price (2) from %(first)s through %(date)s."),
    "no_price_that_day": _("There is no market price (2) on %(date)s."),
    "vendor_price": _("%(source)s gives %(price)s for %(date)s."),
    "no_vendor_price": _("%(source)s gives no price for %(date)s."),
    "adjusted_price": _("The price of %(date)s was %(price)s. Since then %(code)s has gone from %(old)s to %(new)s."),
    "no_price_to_adjust": _("There is no price to adjust in the %(days)s trading days before."),
    "adequate": _("It passes the adequacy test: %(value)s lies between %(low)s and %(high)s."),
    "inadequate": _("It fails the adequacy test: %(value)s lies outside the band from %(low)s to %(high)s."),
    "untested_federal": _("A federal bond is not tested for adequacy."),
    "untested_currency": _("A bond in another currency is not tested for adequacy."),
    "untested_impaired": _("An impaired bond is not tested for adequacy."),
    "untested_short": _("It is not tested for adequacy: its horizon, %(date)s, is under %(months)s months away."),
}

_ESTIMATED = {
    "bankrupt": _("The issuer is declared bankrupt."),
    "impaired": _("The issuer is impaired, so this rung does not apply."),
    "matured": _("The bond matured on %(date)s."),
    "unpaid_principal": _("Its last principal payment is %(principal)s, of which %(received)s was received."),
    "no_appraisal": _("There is no approved appraisal that meets the rules."),
    "old_appraisal": _("The appraisal of %(date)s is more than %(months)s months old."),
    "void_appraisal": _("The appraisal of %(date)s is void: the issuer became impaired after it, on %(since)s."),
    "appraised": _("The appraisal of %(date)s gives %(value)s."),
    "judged": _("The fund's judgement of %(date)s gives %(value)s."),
    "written_off": _("The issuer has been impaired since %(date)s, and the fund has not judged a value, so it is 0."),
    "no_judgement": _("The fund has no judgement of its value."),
    "expert_spread": _("The fund's expert spread of %(date)s applies."),
    "unobservable_spread": _("The fund's expert spread of %(date)s applies. It is not observable."),
    "lapsed_spread": _("The expert spread of %(date)s has lapsed."),
    "no_premium": _("It is a bank's subordinated bond, and the fund has approved no premium for it. None is added."),
    "federal_spread": _("A federal bond has no credit spread."),
    "group_spread": _("The median spread of group %(group)s is %(median)s bp."),
    "group_spread_with_premium": _(
        "The median spread of group %(group)s is %(median)s bp, plus %(premium)s bp premium."
    ),
    "medians_out_of_order": _(
        "The median spread of group %(group)s, %(median)s bp, is below that of the better group %(better)s, "
        "%(above)s bp."
    ),
    "spread_outliers": _(
        "Group %(group)s: days whose spread is over %(limit)s bp from the median of %(median)s bp: %(count)s. "
        "The farthest is %(spread)s bp, on %(date)s."
    ),
    "carried_curves": _(
        "Days whose spreads are over an earlier curve, since their own is not loaded: %(count)s, "
        "the latest on %(date)s."
    ),
    "model_price": _("Its flows are discounted at %(rate)s%%, the curve's rate at %(term)s years, plus %(spread)s bp."),
    "last_index_value": _("Coupons not yet announced take the last value of %(code)s, %(rate)s%%, plus %(margin)s."),
    "coupon_multiplier": _("The bond's formula multiplies %(code)s by %(multiplier)s before it adds the margin."),
    "todays_face": _("No indexed face is loaded for %(date)s, so the coupon that runs from then is on today's face."),
    "coupon_floor": _("The bond's floor raises a coupon's rate to %(rate)s%%."),
    "coupon_cap": _("The bond's cap holds a coupon's rate at %(rate)s%%."),
    "implied_inflation": _(
        "Implied inflation is %(rate)s%%: the curve's %(nominal)s%% at %(term)s years, less a real yield of %(real)s%%."
    ),
    "fund_forecast": _("The fund's forecast of %(code)s is %(rate)s%%."),
    "unobservable_forecast": _("It uses a forecast that is not observable."),
    "source_unpriced": _("%(source)s has no price that can be used as a substitute."),
    "from_additional_issue": _("As an additional issue, it takes the price of %(source)s: %(price)s."),
    "from_receipt": _("The shares %(source)s are worth %(price)s. Shares per receipt: %(units)s."),
    "from_conversion": _("It was converted from %(source)s, worth %(price)s. Old shares per new one: %(units)s."),
    "placement_cost": _("It keeps the price paid at its placement on %(date)s: %(price)s."),
    "conversion_cost": _("It keeps its value on the day of conversion, %(date)s: %(price)s."),
    "cost_lapsed": _("Its price of %(date)s could be kept for only %(days)s days."),
}


NOTES = {**_STOPS, **_QUOTED, **_ESTIMATED}
