"""Checks a register's totals and percentages against its rows."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile

from django.utils.translation import gettext as _

from core.engine.decimals import exact, total
from core.importers import Part
from core.presentation.formatting import number
from freefloat.importers.registers.captions import Caption
from freefloat.importers.registers.lines import FigureColumns, RegisterLine, last_place
from freefloat.importers.registers.outline import grand_total, run_adding_up, sides


@exact
def check_totals(lines: Sequence[RegisterLine], figures: FigureColumns, issued: Decimal | None) -> None:
    """Refuse each total or subtotal that its rows do not add up to."""
    stated, direct = grand_total(lines), [line for line in lines if line.is_direct]
    listed, slack = total(line.shares for line in direct), total(line.slack for line in direct)
    for at, line in enumerate(lines):
        if not line.is_sum:
            continue
        if line.caption is Caption.PLACED:
            found, agrees = listed, listed - line.shares <= slack + line.slack
        elif line is stated:
            found, agrees = listed, abs(listed - line.shares) <= slack + line.slack
        else:
            found, agrees = _own_section(lines, at), _has_its_rows(lines, at)
        if not agrees:
            message = _("“%(text)s” says %(stated)s shares, but its rows add up to %(found)s.")
            shown = {"text": line.name, "stated": number(line.shares), "found": number(found)}
            line.row.refuse(message % shown, figures.column)
            continue
        line.row.notice(_("“%(text)s” is a total, not a holder. It agrees with its rows.") % {"text": line.name})
        if (line is stated or line.caption is Caption.PLACED) and issued and abs(line.shares - issued) > line.slack:
            line.row.warn(_("This differs from the security's share count, %(count)s.") % {"count": number(issued)})


@exact
def check_percents(lines: Sequence[RegisterLine], figures: FigureColumns, wholes: Sequence[Decimal]) -> None:
    """Refuse the percentages that disagree with their share counts.

    The percentages are of one of `wholes` or of the file's total, whichever most of them fit.
    """
    column = figures.percent
    stated = [line for line in lines if line.row[column] is not None]
    ends = [line.shares for line in lines if line.caption in (Caption.TOTAL, Caption.PLACED)]
    bases = [base for base in dict.fromkeys([*wholes, *sorted(ends)[-1:]]) if base]
    if not (figures.count and stated and bases):
        return
    # A spreadsheet keeps a cell shown as 41% as 0.41.
    scales = (100,) if any(line.row[column] > 1 for line in stated) else (100, 1)
    trials = [(base, scale) for base in bases for scale in scales]
    misfits = {trial: [line for line in stated if not _fits(line, column, *trial)] for trial in trials}
    base, scale = min(trials, key=lambda trial: len(misfits[trial]))
    wrong, first = misfits[base, scale], stated[0].row
    if not wrong:
        first.notice(_("The percentages agree with the share counts, out of %(count)s.") % {"count": number(base)})
    elif _may_cover_more(first.part, column, none_fits=len(wrong) == len(stated)):
        first.warn(_("These percentages cover more than this class of shares, so they were not checked."), column)
    else:
        for line in wrong:
            message = _("%(shares)s shares out of %(count)s are %(percent)s percent.")
            percent = number(line.shares * 100 / base, 4)
            shown = {"shares": number(line.shares), "count": number(base), "percent": percent}
            line.row.refuse(message % shown, column)


@exact
def absorb_rounding(lines: Sequence[RegisterLine], issued: Decimal | None) -> None:
    """Cut the excess that rounded figures leave, from a row of small holders or else the largest."""
    groups: dict[RegisterLine | None, list[RegisterLine]] = {}
    for line in lines:
        if not line.is_sum and not line.row["nominee"]:
            groups.setdefault(line.within, []).append(line)
    for head, own in groups.items():
        limit = head.shares if head else issued
        excess = total(line.shares for line in own) - limit if limit else 0
        if 0 < excess <= total(line.slack for line in own):
            line = max(own, key=lambda line: (line.caption is Caption.GROUP and line.shares > excess, line.shares))
            line.shares -= excess
            line.row.warn(_("Cut by %(shares)s shares, the excess that rounding left.") % {"shares": number(excess)})


def _may_cover_more(part: Part, column: str, *, none_fits: bool) -> bool:
    """Say whether percentages that disagree with the counts may be of the whole capital, or of all the votes."""
    return column in ("capital_percent", "votes_percent") and (none_fits or "preferred" in part.positions)


def _fits(line: RegisterLine, column: str, base: Decimal, scale: int) -> bool:
    """Say whether a line's percentage matches its shares.

    Some registrars cut the last digit off instead of rounding. A look-through may be a share of its nominee's.
    """
    wholes = [base, line.within.shares] if line.within and line.within.shares else [base]
    stake, place = line.row[column], last_place(line.row, column)
    return any(abs(line.shares * scale / whole - stake) < place + line.slack * scale / whole for whole in wholes)


def _has_its_rows(lines: Sequence[RegisterLine], at: int) -> bool:
    head = lines[at]
    beside = [(line for line in side if _is_peer(line, head)) for side in sides(lines, at)]
    look_throughs = takewhile(lambda line: line.within, sides(lines, at)[1])
    return not head.shares or any(run_adding_up(head, run) for run in (*beside, look_throughs))


def _own_section(lines: Sequence[RegisterLine], at: int) -> Decimal:
    """Return the sum of the rows that a subtotal seems to cover."""
    head = lines[at]
    below, above = sides(lines, at)
    side = below if head.opens or head.caption in (Caption.GROUP, Caption.HOLDER) or not at else above
    section = takewhile(lambda line: not line.is_sum and line.caption is Caption.HOLDER, side)
    return total(line.shares for line in section if _is_peer(line, head))


def _is_peer(line: RegisterLine, head: RegisterLine) -> bool:
    return not line.is_sum and not line.row["nominee"] and line.within is head.within
