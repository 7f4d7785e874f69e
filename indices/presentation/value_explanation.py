"""The explanation of an index value, for its page and for the API."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Q

from core.engine.decimals import rounded, total
from core.engine.notes import CannotCalculate, Note
from core.presentation import formatting
from indices.engine.closes import capitalisation
from indices.engine.daily import evidence_on, percent_change
from indices.engine.formulas.interface import BreakdownLine
from indices.engine.values import ValueEvidence, breakdown, divisor_reasons
from indices.models import Hold, Index, Value
from indices.models.messages import note_text
from indices.presentation.formulas import display_of
from indices.selectors.index_values import IndexBook


@dataclass(frozen=True)
class ValueExplanation:
    """A value with its change, and each constituent's part in it."""

    evidence: ValueEvidence
    lines: list[BreakdownLine]

    @property
    def value(self) -> Decimal:
        return rounded(self.evidence.close.value, self.evidence.rules.places)

    @property
    def previous(self) -> Decimal:
        return rounded(self.evidence.day.previous.value, self.evidence.rules.places)

    @property
    def divisor(self) -> Decimal | None:
        divisor = self.evidence.close.divisor
        return divisor and rounded(divisor, self.evidence.rules.divisor_places)

    @property
    def change(self) -> Decimal:
        return self.value - self.previous

    @property
    def percent(self) -> Decimal | None:
        return percent_change(self.previous, self.value)

    @property
    def capitalisation(self) -> Decimal | None:
        return self.evidence.day.capitalisation()

    @property
    def summary(self) -> str:
        """How the formula gives the value, in a sentence or two."""
        return str(display_of(self.evidence.rules.formula).summary) % {"sum": formatting.number(self.capitalisation, 2)}

    @property
    def columns(self) -> tuple[str, ...]:
        """The optional figures that its lines have."""
        return display_of(self.evidence.rules.formula).columns

    @property
    def largest_mover(self) -> BreakdownLine | None:
        moved = (line for line in self.lines if line.contribution)
        return max(moved, key=lambda line: abs(line.contribution or Decimal(0)), default=None)

    @property
    def remainder(self) -> Decimal | None:
        """The part of the change that no constituent made: rounding, as a rule."""
        known = [line.contribution for line in self.lines if line.contribution is not None]
        return self.change - total(known) if len(known) == len(self.lines) else None


@dataclass(frozen=True)
class DivisorChange:
    """A new divisor and its reasons.

    The capitalisations are of the old and the new make-up, at the prices of the trading day before.
    """

    value: Value
    old: Decimal | None
    reasons: list[str]
    old_capitalisation: Decimal | None = None
    new_capitalisation: Decimal | None = None


def explain_value(value: Value) -> ValueExplanation | None:
    """Return how a published value was calculated, or None for an opening value."""
    if (evidence := value.evidence()) is None:
        return None
    return _working(evidence, value.index, Q(number=1) | Q(published_at__lte=value.published_at))


def explain_hold(hold: Hold) -> ValueExplanation | None:
    """Return how the value that a release would publish is calculated, if there is one."""
    if not hold.is_releasable:
        return None
    book, code = IndexBook(), hold.index.code
    last = book.last_days[code]
    market = book.market([code], last, hold.date)
    try:
        return _working(evidence_on(market, book.definitions[code], book.runs(last), hold.date), hold.index, Q())
    except CannotCalculate:
        return None  # the data have changed, and the next run will say how


def divisor_change(value: Value) -> DivisorChange:
    """Return why a value's divisor was set, and from which capitalisations."""
    if (evidence := value.evidence()) is None:
        return DivisorChange(value, None, [note_text(Note.of("opening"))])
    day, reasons = evidence.day, [note_text(note) for note in divisor_reasons(evidence)]
    old = day.previous.divisor and rounded(day.previous.divisor, evidence.rules.divisor_places)
    if made := day.divisor_adjustment():
        return DivisorChange(value, old, reasons, capitalisation(made.old) or None, capitalisation(made.new))
    return DivisorChange(value, old, reasons)


def _working(evidence: ValueEvidence, index: Index, known_then: Q) -> ValueExplanation:
    before = Value.objects.filter(known_then, index=index, date=evidence.day.previous.date).order_by("number").last()
    return ValueExplanation(evidence, breakdown(evidence, before.evidence() if before else None))
