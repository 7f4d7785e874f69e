from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from core.backup import back_up
from core.management import base


class Command(base.Command):
    help = "Writes the database and the uploaded files to one archive. Work may go on meanwhile."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, help="a new file, or a folder in which to name one by the time")

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        base.require_installation()
        if path.is_dir():
            path /= f"fairfloat-{timezone.localtime():%Y%m%d-%H%M%S}.zip"
        with self.progress(_("Backing up")) as bar:
            manifest = back_up(path, progress=bar)
        facts = {"file": path, "rows": manifest.rows, "files": len(manifest.files)}
        self.stdout.write(_("Saved %(file)s. Rows: %(rows)s. Files: %(files)s.") % facts)
