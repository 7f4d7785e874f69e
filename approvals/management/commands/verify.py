import re
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from approvals.presentation.file_report import report_on_file
from approvals.selectors.chain_report import scope_of, verify_database
from core.engine.signatures import Trust
from core.evidence.signed import trust_in
from core.management import base
from core.validation.errors import Refused


def _signed_head(text: str) -> date | str:
    return text.lower() if re.fullmatch("[0-9a-fA-F]{64}", text) else base.iso_date(text)


class Command(base.Command):
    help = "Checks evidence, packs and signed heads with no database, or the database against its hash chain."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
        parser.add_argument("--key", action="append", default=[], help="a public key, or a saved list of them")
        parser.add_argument("--all", action="store_true", help="check the chain, every row in it and every figure")
        parser.add_argument("--head", action="append", default=[], metavar="HASH", help="a head published earlier")
        parser.add_argument(
            "--from", dest="since", type=base.iso_date, metavar="DATE", help="recalculate from this day"
        )
        parser.add_argument(
            "--to", dest="until", type=base.iso_date, metavar="DATE", help="recalculate through this day"
        )
        parser.add_argument(
            "--after", type=_signed_head, metavar="HEAD", help="go on from a signed head: its day or hash"
        )
        parser.add_argument("--workers", type=int, choices=range(1, 65), metavar="N", help="use N processes of its own")

    def handle(self, *args: Any, files: list[Path], head: list[str], **options: Any) -> None:
        if not (files or head or options["all"]):
            raise Refused(_("Name an evidence file, or give --all or --head."))
        if not options["all"] and any(options[name] for name in ("since", "until", "after")):
            raise Refused(_("Give --all with --from, --to or --after."))
        trust = trust_in(options["key"])
        with self.progress(_("Verifying")) as bar:
            problems = sum(self._check_file(path, trust) for path in bar.over(files))
        if head or options["all"]:
            base.require_installation()
            scope = scope_of(options["since"], options["until"], options["after"], trust if options["key"] else None)
            whole, workers = options["all"], options["workers"]
            with self.progress(_("Verifying")) as bar:
                for line in verify_database(head, whole=whole, scope=scope, processes=workers, progress=bar):
                    self._say(line.text)
                    problems += line.is_problem
        if problems:
            raise Refused(_("Not verified. Problems found: %(count)s.") % {"count": problems})

    def _check_file(self, path: Path, trust: Trust) -> int:
        self._say(str(path))
        problems = 0
        for line in report_on_file(path, trust):
            self._say(f"  {line.text}")
            problems += line.is_problem
        return problems

    def _say(self, text: str) -> None:
        self.stdout.write(base.printable(text))
