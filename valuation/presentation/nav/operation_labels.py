"""The words on an operation's pages that depend on its specification."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from valuation.engine.nav.operation_spec import CashTiming, CounterLeg, OperationGroup, OperationSpec, Settles

GROUPS = {
    OperationGroup.MONEY: _("Money"),
    OperationGroup.SECURITIES: _("Securities"),
    OperationGroup.LOANS: _("Deposits and repos"),
    OperationGroup.CLAIMS_AND_DEBTS: _("Claims and debts"),
    OperationGroup.REAL_ESTATE: _("Real estate"),
}


def help_texts(spec: OperationSpec) -> dict[str, Any]:
    """Return the help for the fields whose meaning depends on the type. The first line that applies is taken."""
    is_receipt, is_exchange = spec.settles == Settles.ISSUER_CLAIMS, spec.counter_leg == CounterLeg.EXCHANGE
    in_other_currency = _("Only if it came in another currency than was owed: the sum that it settles.")
    texts = (
        ("date", spec.estate, _("The day of handover.")),
        ("date", spec.securities, _("The day on which title passes.")),
        ("date", spec.is_paid_on_date, _("The day on which the money moves.")),
        ("date", spec.is_on_credit, _("The day on which the claim or the debt arises.")),
        ("amount", spec.redeems, _("All that the issuer owes for them. Enter its payment as money from an issuer.")),
        ("due", spec.redeems, _("When the issuer must pay. Blank: on the operation's date.")),
        ("amount", spec.cash == CashTiming.NEVER, _("What the securities are worth in all. No money moves.")),
        (
            "amount",
            "price" in spec.fields,
            _("The whole sum, with accrued interest and commission. Blank: it is worked out from the price."),
        ),
        ("amount", spec.securities, _("The whole sum, with any accrued interest.")),
        ("amount", spec.is_loan, _("The sum lent or borrowed, without interest.")),
        ("amount", is_receipt, _("A coupon, principal or dividend, as it was received.")),
        ("amount", is_exchange, _("The sum paid, in the currency sold.")),
        ("due", spec.is_loan, _("When the money should come back.")),
        ("due", spec.is_on_credit, _("When the money should move.")),
        ("rate", spec.is_loan, _("Interest for a year.")),
        ("rate", spec.is_on_credit, _("Only to discount a debt that is due in the long term.")),
        ("counter_amount", is_exchange, _("The sum received, in the currency bought.")),
        ("counter_amount", is_receipt, in_other_currency),
        ("counter_currency", is_receipt, _("The currency that was owed, if it is not the security's own.")),
        (
            "to_account",
            spec.counter_leg == CounterLeg.TRANSFER,
            _("A bank or a broker. Blank: the portfolio's main account."),
        ),
    )
    return {field: text for field, applies, text in reversed(texts) if applies}
