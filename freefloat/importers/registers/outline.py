"""Works out which lines are holders, which are sums of others, and which are parts of a nominee's line."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, product, takewhile

from django.utils.translation import gettext as _

from core.engine.decimals import ZERO, exact, total
from freefloat.importers.registers.captions import Caption
from freefloat.importers.registers.lines import RegisterLine

MOST_READINGS = 5000
SUMS = (Caption.SUBTOTAL, Caption.TOTAL, Caption.PLACED)


@dataclass(frozen=True)
class Ambiguity:
    """A run of lines of which the first few are not direct holdings. The layout may not say how many; a total does."""

    head: RegisterLine
    lines: Sequence[RegisterLine]
    likely: int | None

    def options(self) -> list[tuple[int, Decimal]]:
        options, shares = [(0, ZERO)], ZERO
        for length, line in enumerate(self.lines, 1):
            shares += line.shares
            options.append((length, shares))
        return sorted(options, key=lambda option: option[0] != self.likely)

    def settle(self, length: int) -> None:
        for line in self.lines[:length]:
            if line is self.head:
                line.is_sum = True
            else:
                line.within = self.head


@exact
def outline(
    lines: Sequence[RegisterLine], issued: Decimal | None, is_nominee: Callable[[RegisterLine], bool]
) -> list[RegisterLine]:
    """Mark sums and look-throughs, and return the lines without the remarks that follow a total."""
    lines = _without_remarks(lines)
    parts = _marked_parts(lines)
    for at, line in enumerate(lines):
        line.is_sum = line.caption in SUMS or (
            (line.opens or line in parts) and not is_nominee(line) and _is_subtotal(lines, at, parts.get(line, []))
        )
    for head, own in parts.items():
        for line in own:
            line.within = head.within if head.is_sum else head
    ambiguities = [ambiguity for at in range(len(lines)) if (ambiguity := _ambiguity(lines, at, parts))]
    stated = grand_total(lines)
    _settle(ambiguities, lines, stated.shares if stated else issued)
    return list(lines)


def grand_total(lines: Sequence[RegisterLine]) -> RegisterLine | None:
    """Return the line that totals the whole register, if there is one."""
    lines = [line for line in lines if line.caption is not Caption.PLACED]
    totals = [line for line in lines if line.caption is Caption.TOTAL]
    largest = max(reversed(totals), key=lambda line: line.shares, default=None)
    if largest is None or largest not in (lines[0], lines[-1]):
        return None
    # Where each section ends with the same word, the last one is no more than the others.
    return largest if sum(line.name == largest.name for line in totals) == 1 else None


@exact
def run_adding_up(head: RegisterLine, neighbours: Iterable[RegisterLine]) -> int:
    """Return how many of the neighbours, from the nearest on, add up to the head. Zero if no number of them does."""
    shares, slack = ZERO, head.slack
    for length, line in enumerate(neighbours, 1):
        shares, slack = shares + line.shares, slack + line.slack
        if abs(shares - head.shares) <= slack:
            return length
        if shares > head.shares:
            break
    return 0


def sides(lines: Sequence[RegisterLine], at: int) -> tuple[Iterator[RegisterLine], Iterator[RegisterLine]]:
    """Return the lines below one and those above it, each from the nearest on."""
    return map(lines.__getitem__, range(at + 1, len(lines))), map(lines.__getitem__, range(at - 1, -1, -1))


def _without_remarks(lines: Sequence[RegisterLine]) -> Sequence[RegisterLine]:
    last = max((at for at, line in enumerate(lines) if line.caption is Caption.TOTAL), default=0)
    below = lines[last + 1 :]
    if last < 2 or not below or not (lines[last].opens or below[0].continues):
        return lines
    for line in below:
        line.row.notice(_("Skipped as a remark on the total: %(text)s") % {"text": line.name})
    return lines[: last + 1]


def _marked_parts(lines: Sequence[RegisterLine]) -> dict[RegisterLine, list[RegisterLine]]:
    """Return the parts that a number such as 2.1, a dash or "including" ties to a line above."""
    parts: dict[RegisterLine, list[RegisterLine]] = {}
    numbered: dict[str, RegisterLine] = {}
    unmarked = None
    for line in lines:
        head = numbered.get(line.ordinal.rpartition(".")[0])
        if line.ordinal:
            numbered[line.ordinal] = line
        if line.continues or (line.bulleted and not line.after_break):
            head = head or unmarked
        elif not line.row["nominee"]:
            unmarked = None if line.bulleted else line
        if head and not line.row["nominee"]:
            parts.setdefault(head, []).append(line)
    return parts


def _is_subtotal(lines: Sequence[RegisterLine], at: int, parts: Sequence[RegisterLine]) -> bool:
    """Say whether a line that lists its parts is their sum. It is, unless it plainly picks out only some."""
    head = lines[at]
    if head.caption is Caption.GROUP and not (parts and all(part.continues for part in parts)):
        return True
    return bool(run_adding_up(head, parts) or run_adding_up(head, sides(lines, at)[0]))


def _ambiguity(
    lines: Sequence[RegisterLine], at: int, parts: dict[RegisterLine, list[RegisterLine]]
) -> Ambiguity | None:
    head = lines[at]
    marked = parts.get(head, [])
    if head.is_sum:
        return None
    if head.opens or (marked and marked[0].continues):
        return _extent(lines, at, marked)
    if head.caption is Caption.GROUP and head.is_direct:
        return Ambiguity(head, [head], int(_looks_like_subtotal(lines, at)))
    numbered_below = takewhile(lambda line: line.ordinal, sides(lines, at)[0])
    if head.is_direct and not head.ordinal and run_adding_up(head, numbered_below) > 1:
        return Ambiguity(head, [head], 1)  # a subtotal under a caption of the registrar's own
    return None


def _extent(lines: Sequence[RegisterLine], at: int, marked: Sequence[RegisterLine]) -> Ambiguity:
    head, run = lines[at], list[RegisterLine]()
    room = head.shares + head.slack - total(line.shares for line in marked)
    below = sides(lines, at + len(marked))[0]
    for line in takewhile(lambda line: line.is_direct and not (line.after_break or line.opens), below):
        room += line.slack - line.shares
        if room < 0 and (run or marked):
            break
        run.append(line)
    if head.ordinal and not (run and run[0].ordinal and not marked):
        unnumbered = sum(1 for _line in takewhile(lambda line: not line.ordinal, run))
        # Unnumbered rows up to the next numbered one are all parts, even those that do not fit.
        rest = list(takewhile(lambda line: line.is_direct and not line.ordinal, sides(lines, at + len(marked))[0]))
        if not any(line.caption is Caption.GROUP or line.after_break or line.opens for line in rest):
            return Ambiguity(head, max(run, rest, key=len), len(rest))
        return Ambiguity(head, run, unnumbered)
    return Ambiguity(head, run, 0 if marked else run_adding_up(head, run) or (len(run) if len(run) < 2 else None))


def _looks_like_subtotal(lines: Sequence[RegisterLine], at: int) -> bool:
    head = lines[at]
    if not head.ordinal and any(line.ordinal for line in lines[at + 1 : at + 2]):
        return True
    runs = [
        takewhile(lambda line: line.caption is Caption.HOLDER, (line for line in side if not line.within))
        for side in sides(lines, at)
    ]
    group_above = next((line for line in sides(lines, at)[1] if line.caption is Caption.GROUP), None)
    if group_above and group_above.shares == head.shares:  # the rows above are that group's
        runs.pop()
    return any(run_adding_up(head, run) > 1 for run in runs)


def _settle(ambiguities: Sequence[Ambiguity], lines: Sequence[RegisterLine], target: Decimal | None) -> None:
    lengths = [ambiguity.likely for ambiguity in ambiguities]
    if target is not None and ambiguities:
        direct = [line for line in lines if line.is_direct]
        excess, slack = total(line.shares for line in direct) - target, total(line.slack for line in direct)
        readings = islice(product(*(ambiguity.options() for ambiguity in ambiguities)), MOST_READINGS)
        fitting = [
            [length for length, _shares in reading]
            for reading in readings
            if abs(excess - total(shares for _length, shares in reading)) <= slack
        ]
        if len(fitting) == 1:
            lengths = [*fitting[0]]
    for ambiguity, length in zip(ambiguities, lengths, strict=True):
        if length is None:
            message = _("It is not clear which rows below are its parts. Number them as 2.1, 2.2, or add a total row.")
            ambiguity.head.row.refuse(message, "holder")
        else:
            ambiguity.settle(length)
