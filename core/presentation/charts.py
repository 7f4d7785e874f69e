"""Specifications of charts. A view builds one, and a template draws it with `{% load charts %}{% chart spec %}`.

Chart("step", _("Coefficient"), [Series(code, [(day, value), ...])], y_title=_("Coefficient"), places=2)
Chart("doughnut", _("Segments"), [Series(_("Share"), [(label, percent), ...])], unit="%")
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from core.presentation.formatting import day, number

Value = Decimal | int | None


@dataclass(frozen=True)
class ChartSeries:
    """One series of a chart.

    Each point is a date or a number (line, step) or a label (bar, doughnut), and its value. None leaves a gap.
    """

    name: Any
    points: Sequence[tuple[Any, Value]]
    dashed: bool = False  # for a threshold or a benchmark


@dataclass(frozen=True)
class Chart:
    kind: Literal["line", "step", "bar", "doughnut"]
    title: Any  # read out in place of the picture
    series: Sequence[ChartSeries]
    x_title: Any = ""
    y_title: Any = ""
    unit: Any = ""
    places: int | None = None
    from_zero: bool = False

    def data(self) -> dict[str, Any]:
        """Return the chart as data for the page's script.

        Floats only place the marks: the figures that people read are written here, exactly.
        """
        return {
            "kind": self.kind,
            "xTitle": str(self.x_title),
            "yTitle": ", ".join(str(part) for part in (self.y_title, self.unit) if part),
            "fromZero": self.from_zero,
            "series": [
                {"name": str(each.name), "dashed": each.dashed, "points": [self._point(*at) for at in each.points]}
                for each in self.series
            ],
        }

    def _point(self, key: Any, value: Value) -> dict[str, Any]:
        unit = self.unit if self.unit in ("", "%") else f" {self.unit}"
        return {
            "x": str(key),
            "y": None if value is None else float(value),
            "label": day(key) if isinstance(key, date) else number(key) if isinstance(key, Decimal) else str(key),
            "text": number(value, self.places) + ("" if value is None else unit),
        }
