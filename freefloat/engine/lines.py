"""Prepares a register's rows for counting: checked, restated for splits, and net of look-throughs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.engine.decimals import ZERO, exact, total
from core.engine.notes import CannotCalculate, Note
from freefloat.engine.facts import Party, RegisterRow


@exact
def check_sums(rows: Sequence[RegisterRow], issued: Decimal | None, parties: Mapping[str, Party]) -> None:
    """Refuse a register that lists more shares than there are."""
    direct = total(row.shares for row in rows if row.nominee is None)
    if issued is not None and direct > issued:
        raise CannotCalculate("over_total", listed=direct, total=issued)
    behind_nominees = _behind_nominees(rows)
    lines = dict.fromkeys(behind_nominees, ZERO)
    for row in rows:
        if row.holder in lines:
            lines[row.holder] += row.shares
    for nominee, behind in behind_nominees.items():
        if behind > lines[nominee]:
            raise CannotCalculate("over_nominee", nominee=parties[nominee].name, listed=behind, line=lines[nominee])


@exact
def restated(rows: Sequence[RegisterRow], ratio: Decimal) -> Sequence[RegisterRow]:
    """Return the rows with every count multiplied by a split's ratio."""
    if ratio == 1:
        return rows
    return [
        replace(
            row,
            shares=row.shares * ratio,
            encumbered=row.encumbered * ratio,
            restricted=row.restricted * ratio,
            deduct=row.deduct * ratio,
        )
        for row in rows
    ]


@exact
def lines_by_holder(
    rows: Sequence[RegisterRow], parties: Mapping[str, Party], register: Sequence[RegisterRow] | None = None
) -> tuple[dict[str, list[RegisterRow]], list[Note]]:
    """Return each holder's rows, with look-throughs taken out of their nominees' lines, and any warnings.

    If the rows are only some of a `register`, the look-throughs are those of all of it.
    """
    lines: defaultdict[str, list[RegisterRow]] = defaultdict(list)
    for row in rows:
        lines[row.holder].append(row)
    warnings = []
    for nominee, behind in _behind_nominees(register or rows).items():
        lines[nominee], bound_cut = _shrunk(lines[nominee], behind)
        if bound_cut:
            warnings.append(Note.of("encumbrance_cut", holder=parties[nominee].name, cut=bound_cut))
    return dict(lines), warnings


def _behind_nominees(rows: Iterable[RegisterRow]) -> dict[str, Decimal]:
    behind: defaultdict[str, Decimal] = defaultdict(Decimal)
    for row in rows:
        if row.nominee is not None:
            behind[row.nominee] += row.shares
    return behind


def _shrunk(line: list[RegisterRow], by: Decimal) -> tuple[list[RegisterRow], Decimal]:
    """Take shares out of a line, the unbound ones first, and return it with how many bound ones had to go."""
    bound_cut = max(by - total(row.shares - row.encumbered - row.restricted for row in line), ZERO)
    unbound_left, bound_left = by - bound_cut, bound_cut
    rows = []
    for row in line:
        unbound = min(row.shares - row.encumbered - row.restricted, unbound_left)
        restricted = min(row.restricted, bound_left)
        encumbered = min(row.encumbered, bound_left - restricted)
        unbound_left -= unbound
        bound_left -= restricted + encumbered
        rows.append(
            replace(
                row,
                shares=row.shares - unbound - restricted - encumbered,
                encumbered=row.encumbered - encumbered,
                restricted=row.restricted - restricted,
            )
        )
    return rows, bound_cut
