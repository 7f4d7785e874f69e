"""The fictional bonds, and the securities that have a part to play."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from core.engine.dates import add_months
from core.engine.decimals import ZERO, rounded
from demo.companies import STATE
from demo.market.economy import Economy
from market.engine.bonds import KOPECKS, Bond, Offer, Payment
from market.engine.enums import DOLLAR, ROUBLE, ListingLevel, OfferKind, SecurityType

FACE = Decimal(1000)
PERIOD = timedelta(days=182)
INSTALMENTS = 4
YUAN = "CNY"

SPLIT_SHARE, DIVIDEND_SHARE = "KLUB", "LUKM"
IDLE_SHARE = "KOLB"  # it has no trades on the last day
FLOATER, PUTABLE, SUBORDINATED, DEFAULTED, DOLLAR_BOND = "ZHAR-01", "KOVR-01", "KUBB-T2", "TERM-01", "LUKM-USD"
YUAN_BOND = "MALH-CNY"  # it trades at home, while the dollar bond has only a vendor's price
SELDOM_TRADED, NO_LONGER_TRADED = "MOLD-01", "KOLB-01"
MODELLED, EXPERT_MODELLED, UNTRADED_DEFAULTED = "SADK-02", "KOLB-02", "TERM-02"
NEVER_TRADED = (MODELLED, EXPERT_MODELLED, UNTRADED_DEFAULTED)
BELOW_THE_BID, ABOVE_THE_OFFER = "BELV-01", "SAMB-01"
DEFAULTER = "TERM-CO"
REGIONS = {"REGION-N": "Берендеевская область", "REGION-S": "Беловодский край"}


@dataclass(frozen=True)
class Issue:
    """A fictional bond. `months` run from today to maturity: under 32, it is within five years of every past review."""

    code: str
    issuer: str
    months: int
    rate: str  # of a floater, the margin
    millions: int
    grade: str = ""  # the issuer's, on a national scale
    level: ListingLevel = ListingLevel.FIRST
    amortises: bool = False

    @property
    def type(self) -> SecurityType:
        if self.issuer in REGIONS:
            return SecurityType.REGIONAL_BOND
        return SecurityType.FEDERAL_BOND if self.issuer == STATE else SecurityType.CORPORATE_BOND

    @property
    def currency(self) -> str:
        return {DOLLAR_BOND: DOLLAR, YUAN_BOND: YUAN}.get(self.code, ROUBLE)

    def bond(self, economy: Economy, since: date, default_day: date) -> Bond:
        today = economy.today
        maturity = add_months(today, self.months) + timedelta(days=self.millions % 23)
        if self.code == DEFAULTED:  # a coupon falls due on the day of the default
            maturity -= (maturity - default_day) % PERIOD
        periods = (maturity - since) // PERIOD + 1
        instalments = INSTALMENTS if self.amortises else 1
        payments, face = [], FACE
        for left in reversed(range(periods)):
            end = maturity - left * PERIOD
            start, rate = end - PERIOD, Decimal(self.rate)
            rate += economy.key_rate(start) if self.code == FLOATER else ZERO
            principal = FACE / instalments if left < instalments else ZERO
            if self.code == FLOATER and start > today:
                payments.append(Payment(end, start, principal=principal))
            else:
                payments.append(
                    Payment(end, start, rate, rounded(face * rate * PERIOD.days / 36_500, KOPECKS), principal)
                )
            face -= principal
        offers = (Offer(maturity - 6 * PERIOD, OfferKind.PUT),) if self.code == PUTABLE else ()
        return Bond(self.code, FACE, tuple(payments), offers)


ISSUES = [
    Issue("OFZ-901", STATE, 10, "8.15", 350),
    Issue("OFZ-902", STATE, 17, "9.5", 420),
    Issue("OFZ-903", STATE, 24, "10.25", 300),
    Issue("OFZ-904", STATE, 30, "11", 450),
    Issue("LUKM-01", "LUKM-CO", 28, "11.4", 40, "AAA"),
    Issue("BUYN-01", "BUYN-CO", 22, "10.9", 50, "AAA"),
    Issue("MALH-01", "MALH-CO", 14, "12.1", 25, "AA", amortises=True),
    Issue(FLOATER, "ZHAR-CO", 26, "1.3", 20, "AA+"),
    Issue("SAMB-01", "SAMB-CO", 12, "12.6", 15, "A+", ListingLevel.SECOND),
    Issue(PUTABLE, "KOVR-CO", 50, "12.3", 18, "A"),
    Issue("KLUB-01", "KLUB-CO", 19, "11.8", 22, "AA-"),
    Issue("SADK-01", "SADK-CO", 29, "12", 16, "A+", amortises=True),
    Issue("LEVS-01", "LEVS-CO", 16, "14.5", 12, "BBB-"),
    Issue("KUBB-01", "KUBB-CO", 21, "10.8", 60, "AAA"),
    Issue(SUBORDINATED, "KUBB-CO", 30, "13.2", 14, "AAA", ListingLevel.SECOND),
    Issue("ALTB-01", "ALTB-CO", 11, "12.4", 30, "AA-"),
    Issue("BERD-01", "REGION-N", 15, "11.2", 17, "AA-", amortises=True),
    Issue("BELV-01", "REGION-S", 25, "11.6", 13, "A"),
    Issue(DEFAULTED, DEFAULTER, 19, "15.5", 8, "BBB-"),
    Issue(SELDOM_TRADED, "MOLD-CO", 20, "13", 3, "A-", ListingLevel.THIRD),
    Issue(NO_LONGER_TRADED, "KOLB-CO", 18, "15", 2, "BB+", ListingLevel.THIRD),
    Issue(MODELLED, "SADK-CO", 31, "12.5", 2, "A+", ListingLevel.THIRD, amortises=True),
    Issue(EXPERT_MODELLED, "KOLB-CO", 23, "16", 1, "BB+", ListingLevel.THIRD),
    Issue(UNTRADED_DEFAULTED, DEFAULTER, 27, "16", 1, "BBB-", ListingLevel.THIRD),
    Issue(DOLLAR_BOND, "LUKM-CO", 27, "5.75", 1, "AAA", ListingLevel.NONE),
    Issue(YUAN_BOND, "MALH-CO", 25, "6.9", 4, "AA", ListingLevel.SECOND),
]
