"""The table of securities to weigh, which is read and never stored."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.engine.decimals import exact
from core.importers import Measure, Number, Row, Run, Source, Table, Text, load
from core.importers.saving.model_table import conflict_with
from core.models import User
from core.security.permissions import require
from core.validation.errors import Refused
from indices.engine.capping import SecuritySize
from indices.importers.bases import FREEFLOAT, QUANTITY
from indices.models import Trial
from indices.services import trials
from market.engine.enums import EntityKind
from market.importers.columns import kind_column, security_column
from market.models import Entity


class Sizes(Table):
    """Securities with their prices and quantities. It is not registered, and its securities need not be known."""

    name = "weights"
    title = _("Securities to weigh")
    columns = (
        Text(*security_column().headings, required=True),
        Text("issuer", "Эмитент", required=True),
        Number("price", "Цена", measure=Measure.PRICE, required=True),
        QUANTITY,
        FREEFLOAT,
        kind_column("kind", "Вид эмитента", "Вид"),
    )

    def __init__(self, *, needs_kinds: bool) -> None:
        self.needs_kinds = needs_kinds
        self.sizes: list[SecuritySize] = []

    def save(self, rows: Iterator[Row], run: Run) -> None:
        listed = list(rows)
        kinds = dict(Entity.objects.filter(code__in={row["issuer"] for row in listed}).values_list("code", "kind"))
        kinds |= {row["issuer"]: row["kind"] for row in listed if row["kind"]}
        seen: dict[str, Row] = {}
        for row in listed:
            first, kind = seen.setdefault(row["security"], row), kinds.get(row["issuer"])
            if first is not row:
                row.refuse(conflict_with(first.part.file_name, first.number), "security")
            elif zero := next((name for name in ("price", "quantity", "freefloat") if row[name] == 0), ""):
                row.refuse(_("The value must be above zero."), zero)
            elif (row["freefloat"] or 1) > 1:
                row.refuse(_("A coefficient is a fraction from 0 to 1, such as 0.41."), "freefloat")
            elif row["kind"] not in (None, kind):
                row.refuse(_("Another row gives this issuer another kind."), "kind")
            elif self.needs_kinds and not kind:
                row.refuse(_("The bank cap needs this issuer's kind. Give it in the column “kind”."), "issuer")
            else:
                self.sizes.append(SecuritySize(row["security"], row["issuer"], _size(row), kind == EntityKind.BANK))


def read_sizes(sources: Sequence[Source], *, needs_kinds: bool) -> list[SecuritySize]:
    """Return the sizes in these files, or refuse with every fault."""
    table = Sizes(needs_kinds=needs_kinds)
    if faults := load(sources, None, dry_run=True, only=table).faults:
        raise Refused("\n".join(map(str, faults)))
    return table.sizes


def start_weights(
    actor: User, file: Source, cap: Decimal, bank_cap: Decimal | None = None, floor: Decimal | None = None
) -> Trial:
    """Read an uploaded table, and start a trial of its weight factors."""
    require(actor, trials.PREPARE)
    sizes = read_sizes([file], needs_kinds=bank_cap is not None)
    return trials.start_weighing(actor, file.name, sizes, cap, bank_cap, floor)


@exact
def _size(row: Row) -> Decimal:
    size: Decimal = row["price"] * row["quantity"] * (row["freefloat"] or 1)
    return size
