"""Finders for the records that more than one subject's files refer to."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from core.engine.names import name_key
from core.importers import Part, Row, Unknown
from core.importers.reading.titles import check_named
from valuation.models import Estate, Portfolio


def by_code_or_name(model: type[Portfolio | Estate], unknown: object) -> Callable[[], Callable[[str], Model]]:
    def finder() -> Callable[[str], Model]:
        records = list(model.objects.all())

        def find(text: str) -> Model:
            for reading in (lambda x: x.code == text, lambda x: name_key(text) in (name_key(x.code), name_key(x.name))):
                if len(found := list(filter(reading, records))) == 1:
                    return found[0]
            raise Unknown(str(unknown), model, text)

        return find

    return finder


find_estate = by_code_or_name(Estate, _("No one property has this code or name."))


def check_portfolio_titles(part: Part, own: Iterable[Portfolio]) -> None:
    """Warn if a file's titles name a portfolio that the actor can see, and none of those that it is loaded for."""
    actor = part.run.actor
    check_named(part, own, Portfolio.objects.seen_by(actor) if actor else Portfolio.objects.all())


def check_titles_of_rows(rows: Iterable[Row]) -> None:
    """Check each part's titles against the portfolios that its rows name."""
    portfolios = defaultdict(set)
    for row in rows:
        portfolios[row.part].add(row["portfolio"])
    for part, own in portfolios.items():
        check_portfolio_titles(part, sorted(own, key=str))
