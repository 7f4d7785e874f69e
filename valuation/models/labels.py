"""What the engine's terms are called."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from valuation.engine.fair_value.result import Basis, PriceType
from valuation.engine.impairment import Cause
from valuation.engine.nav.enums import CHOSEN_MEASURES, Item, Measure, MovementReason
from valuation.engine.nav.operation_types import OperationType
from valuation.engine.rules import IncomeDate, Rung

RUNGS = {
    Rung.BANKRUPT: pgettext_lazy("rung", "Bankrupt issuer"),
    Rung.MATURED: pgettext_lazy("rung", "Matured bond"),
    Rung.ACTIVE_MARKET: pgettext_lazy("rung", "Active market"),
    Rung.APPRAISAL: pgettext_lazy("rung", "Appraisal"),
    Rung.RECENT_PRICE: pgettext_lazy("rung", "Price on an inactive market"),
    Rung.VENDOR: pgettext_lazy("rung", "Vendor's price"),
    Rung.MODEL: pgettext_lazy("rung", "Bond model"),
    Rung.ADJUSTED_PRICE: pgettext_lazy("rung", "Adjusted last price"),
    Rung.SUBSTITUTE: pgettext_lazy("rung", "Substitute"),
    Rung.JUDGEMENT: pgettext_lazy("rung", "The fund's judgement"),
}

PRICE_TYPES = {
    PriceType.MARKET: _("1.A Market price"),
    PriceType.BID: _("1.B Last bid"),
    PriceType.MID: _("1.C Mid price"),
    PriceType.RECENT: _("2.A Price on an inactive market"),
    PriceType.INDICATIVE: _("2.B Vendor's or substitute price"),
    PriceType.MODEL: _("2.C Model price"),
    PriceType.ADJUSTED: _("2.D Adjusted last price"),
    PriceType.APPRAISAL: _("3.A Appraisal"),
    PriceType.EXPERT_MODEL: _("3.B Model price with unobservable inputs"),
    PriceType.JUDGEMENT: _("3.C Judgement"),
}

CAUSES = {
    Cause.BANKRUPT: pgettext_lazy("impairment", "Declared bankrupt"),
    Cause.BANKRUPTCY_PROCEEDINGS: pgettext_lazy("impairment", "Bankruptcy proceedings"),
    Cause.DEFAULT: pgettext_lazy("impairment", "Default"),
    Cause.OVERDUE: pgettext_lazy("impairment", "Overdue payment to the fund"),
    Cause.JUDGEMENT: pgettext_lazy("impairment", "The fund's judgement"),
}

BASES = {
    Basis.ANNOUNCED: pgettext_lazy("coupon", "Announced"),
    Basis.LAST_RATE: pgettext_lazy("coupon", "At the last known rate"),
    Basis.MONEY_MARKET: pgettext_lazy("coupon", "At the index's last value"),
    Basis.INFLATION: pgettext_lazy("coupon", "At the inflation forecast"),
    Basis.FORECAST: pgettext_lazy("coupon", "At the fund's forecast"),
}

FOREIGN_DIVIDEND_DATES = {IncomeDate.RECORD: _("The record date"), IncomeDate.EX: _("The ex-dividend date")}

MEASURES = {
    Measure.FAIR_VALUE: _("Fair value"),
    Measure.AMORTISED_COST: _("Amortised cost"),
    Measure.COST: pgettext_lazy("measure", "Cost"),
}
OPERATION_MEASURES = {measure: MEASURES[measure] for measure in CHOSEN_MEASURES}
INVESTEE_MEASURES = {measure: MEASURES[measure] for measure in (Measure.FAIR_VALUE, Measure.COST)}

OPERATION_TYPES = {
    OperationType.CONTRIBUTION: pgettext_lazy("operation", "Contribution"),
    OperationType.WITHDRAWAL: pgettext_lazy("operation", "Withdrawal"),
    OperationType.INCOME: pgettext_lazy("operation", "Money from an issuer"),
    OperationType.BUY: pgettext_lazy("operation", "Purchase of securities"),
    OperationType.SELL: pgettext_lazy("operation", "Sale of securities"),
    OperationType.DELIVERY_IN: pgettext_lazy("operation", "Securities received without payment"),
    OperationType.DELIVERY_OUT: pgettext_lazy("operation", "Securities delivered without payment"),
    OperationType.REDEMPTION: pgettext_lazy("operation", "Put or buy-back by the issuer"),
    OperationType.DEPOSIT: pgettext_lazy("operation", "Deposit"),
    OperationType.DEPOSIT_INTEREST: pgettext_lazy("operation", "Scheduled interest on a deposit"),
    OperationType.REPO_LEND: pgettext_lazy("operation", "Repo: money lent"),
    OperationType.REPO_BORROW: pgettext_lazy("operation", "Repo: money borrowed"),
    OperationType.TRANSFER: pgettext_lazy("operation", "Transfer between accounts"),
    OperationType.EXCHANGE: pgettext_lazy("operation", "Currency exchange"),
    OperationType.INTEREST: pgettext_lazy("operation", "Interest on an account"),
    OperationType.CLAIM: pgettext_lazy("operation", "Rent or another claim"),
    OperationType.FEE: pgettext_lazy("operation", "Fee"),
    OperationType.TAX: pgettext_lazy("operation", "Tax"),
    OperationType.PAYOUT: pgettext_lazy("operation", "Payout"),
    OperationType.DEBT: pgettext_lazy("operation", "Another debt"),
    OperationType.PROPERTY_BUY: pgettext_lazy("operation", "Purchase of real estate"),
    OperationType.PROPERTY_SELL: pgettext_lazy("operation", "Sale of real estate"),
}

ITEMS = {
    Item.BANK_CASH: pgettext_lazy("NAV line", "Cash at banks"),
    Item.BROKER_CASH: pgettext_lazy("NAV line", "Cash at brokers"),
    Item.DEPOSIT: pgettext_lazy("NAV line", "Deposits"),
    Item.CERTIFICATE: pgettext_lazy("NAV line", "Deposit certificates"),
    Item.SECURITY: pgettext_lazy("NAV line", "Securities"),
    Item.PROPERTY: pgettext_lazy("NAV line", "Real estate"),
    Item.REPO_LENT: pgettext_lazy("NAV line", "Repo: money lent"),
    Item.COUPON: pgettext_lazy("NAV line", "Coupons due"),
    Item.PRINCIPAL: pgettext_lazy("NAV line", "Principal due"),
    Item.REDEMPTION: pgettext_lazy("NAV line", "Due on puts, buy-backs and fractions"),
    Item.DIVIDEND: pgettext_lazy("NAV line", "Dividends and income due"),
    Item.INTEREST: pgettext_lazy("NAV line", "Interest due"),
    Item.FROZEN_CASH: pgettext_lazy("NAV line", "Claims on banks that lost their licence"),
    Item.UNSETTLED_SALE: pgettext_lazy("NAV line", "Unsettled sales"),
    Item.PREPAYMENT: pgettext_lazy("NAV line", "Prepayments"),
    Item.OTHER_CLAIM: pgettext_lazy("NAV line", "Other claims"),
    Item.REPO_BORROWED: pgettext_lazy("NAV line", "Repo: money borrowed"),
    Item.UNSETTLED_PURCHASE: pgettext_lazy("NAV line", "Unsettled purchases"),
    Item.ADVANCE: pgettext_lazy("NAV line", "Advances received"),
    Item.FEE: pgettext_lazy("NAV line", "Fees"),
    Item.TAX: pgettext_lazy("NAV line", "Taxes"),
    Item.PAYOUT: pgettext_lazy("NAV line", "Payouts"),
    Item.OTHER_DEBT: pgettext_lazy("NAV line", "Other debts"),
}

REASONS = {
    MovementReason.MONEY: pgettext_lazy("NAV change", "Money in and out"),
    MovementReason.INCOME: pgettext_lazy("NAV change", "Income"),
    MovementReason.PRICES: pgettext_lazy("NAV change", "Prices"),
    MovementReason.CURRENCY: pgettext_lazy("NAV change", "Currency"),
    MovementReason.IMPAIRMENT: pgettext_lazy("NAV change", "Impairment"),
    MovementReason.EXPENSES: pgettext_lazy("NAV change", "Expenses"),
    MovementReason.CORRECTIONS: pgettext_lazy("NAV change", "Corrections to earlier days"),
}
