from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.management.base import CommandParser
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.engine import documents
from core.engine.notes import CannotCalculate, Note
from core.management import base
from core.presentation import formatting
from freefloat.engine.plausibility import doubts_about
from freefloat.engine.result import Result
from freefloat.engine.rules import Segment
from freefloat.models import Coefficient, MethodologyVersion
from freefloat.presentation.messages import link_text, note_text
from freefloat.selectors.inputs import Ownership, scope_notes
from freefloat.selectors.methodologies import methodology_by_code, version_on
from market.models import Security
from market.selectors.matching import securities_named

Outcome = tuple[Result | None, list[Note]]


class Command(base.Command):
    help = "Calculates free-float coefficients. Saves nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="*", metavar="CODE", help="by default, all securities with a register")
        parser.add_argument("--date", type=base.iso_date, required=True)
        parser.add_argument("--methodology", required=True, help="its code, such as petersburg")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        day = options["date"]
        version = version_on(methodology_by_code(options["methodology"]), day)
        securities = _securities(options["codes"], day)
        with self.progress(_("Calculating")) as bar:
            ownership = Ownership(day, securities)
            standing = Coefficient.objects.filter(methodology=version.methodology).in_force_on(day)
            previous = {value.security_id: value for value in standing}
            outcomes: dict[str, Outcome] = {}
            remarks: dict[str, dict[str, list[str]]] = {}
            for security, out_of_scope in bar.over(scope_notes(version, day, securities).items()):
                try:
                    evidence = ownership.evidence(security, version, previous.get(security.pk))
                    result, doubts = evidence.result, doubts_about(evidence, version.plausibility())
                    outcomes[security.code] = result, [*filter(None, [out_of_scope]), *result.warnings]
                    remarks[security.code] = {
                        "derived": [link_text(link, evidence.facts.parties) for link in result.derived],
                        "doubts": [note_text(doubt.note) for doubt in doubts],
                    }
                except CannotCalculate as problem:
                    outcomes[security.code] = None, [problem.note]
        if options["json"]:
            self.print_json({code: _as_data(outcome) | remarks.get(code, {}) for code, outcome in outcomes.items()})
        else:
            self._print(outcomes, version)
            for code, said in remarks.items():
                for line in (*said["derived"], *said["doubts"]):
                    self.stdout.write(base.printable(f"{code}: {line}"))

    def _print(self, outcomes: dict[str, Outcome], version: MethodologyVersion) -> None:
        headers = (
            _("Security"),
            _("Coefficient"),
            _("Free float"),
            pgettext("shares", "Total"),
            _("Old value may be kept"),
        )
        rows = ([code, *_cells(result, version)] for code, (result, _notes) in outcomes.items())
        self.print_table(headers, rows, figures=(1, 2, 3))
        for code, (_result, notes) in outcomes.items():
            for note in notes:
                self.stdout.write(base.printable(f"{code}: {note_text(note)}"))


def _securities(codes: Sequence[str], day: date) -> list[Security]:
    registered = Q(registers__isnull=False) | Q(represents__registers__isnull=False)
    chosen = securities_named(codes, day) if codes else Security.objects.filter(registered).distinct()
    return list(chosen.select_related("issuer"))


def _as_data(outcome: Outcome) -> dict[str, Any]:
    result, notes = outcome
    if result is None:
        nothing = dict.fromkeys(("total", "free", "coefficient", "may_keep"))
        return {**nothing, "excluded": dict.fromkeys(Segment), "reason": note_text(notes[0])}
    figures = {"total": result.total, "free": result.free, "excluded": dict(result.excluded)}
    return {
        "coefficient": format(result.coefficient, "f"),
        "may_keep": result.may_keep,
        **documents.to_data(figures),
        "warnings": [note_text(note) for note in notes],
    }


def _cells(result: Result | None, version: MethodologyVersion) -> list[str]:
    if result is None:
        return [formatting.NOTHING] * 4
    may_keep = _("yes") if result.may_keep else _("no")
    return [
        version.shown(result.coefficient),
        formatting.number(result.free),
        formatting.number(result.total),
        may_keep,
    ]
