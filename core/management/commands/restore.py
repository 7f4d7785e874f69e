from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.backup import restore
from core.management import base


class Command(base.Command):
    help = "Fills an empty installation from a backup of this version or an earlier one: all of it, or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path)
        parser.add_argument("--check", action="store_true", help="only verify the checksums; needs no database")

    def handle(self, *args: Any, path: Path, check: bool, **options: Any) -> None:
        with self.progress(_("Verifying") if check else _("Restoring")) as bar:
            manifest = restore(path, check_only=check, progress=bar)
        if check:
            message = _("The backup of %(moment)s is whole. Rows: %(rows)s. Files: %(files)s.")
        else:
            message = _("Restored the backup of %(moment)s. Rows: %(rows)s. Files: %(files)s.")
        self.stdout.write(message % {"moment": manifest.taken_at, "rows": manifest.rows, "files": len(manifest.files)})
