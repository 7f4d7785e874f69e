"""Uploads: files wait while one job checks them, and another loads them once their author confirms."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from datetime import timedelta
from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.importers.files.file_store import WAITING
from core.importers.files.sources import Source, check_size
from core.importers.layouts.plan import LayoutPlan
from core.importers.loading.loader import load
from core.importers.schema.tables import Table, all_tables
from core.jobs.runner import report_progress, start_job
from core.models import Job, Load, Upload, User
from core.validation.errors import NotAllowed, Refused

CHECK, LOAD = "core.check_upload", "core.load_upload"
MAX_FILES = 100  # as many as Django takes in one request
WAITS_FOR = timedelta(hours=24)
GONE = gettext_lazy("That file is no longer waiting. If it was not saved, upload it again.")


def may_upload(actor: User) -> bool:
    return any(table.allows(actor) for table in all_tables())


def require_uploader(actor: User) -> None:
    if not may_upload(actor):
        raise NotAllowed(_("Your role does not allow this."))


def loads_seen_by(actor: User) -> QuerySet[Load]:
    """Return the loads that a person may see. Even a file's name may tell what is in it."""
    hidden = [table.name for table in all_tables() if not table.shows_whole(actor)]
    return Load.objects.filter(Q(author=actor.pk) | ~Q(table__in=hidden))


def may_read(actor: User, record: Load | Upload) -> bool:
    """Say whether a person may read a file and its report: its author, or one who may view all that it might hold."""
    if record.author_id == actor.pk:
        return True
    possible = (table for table in _might_hold(record) if actor.installation.keeps(table.business))
    return all(_shows(table, actor, record.author) for table in possible)


def _shows(table: Table, actor: User, author: User | None) -> bool:
    """Say whether a person may view all of a table, or as much of it as the author does."""
    as_author = author is not None and table.allows(author) and table.seen_by(actor) == table.seen_by(author)
    return table.shows_whole(actor) or (as_author and table.shows(actor))


def _might_hold(record: Load | Upload) -> list[Table]:
    """Return the tables that a file might hold. A sheet that changed nothing leaves no record, so this errs wide."""
    tables = all_tables()
    if isinstance(record, Load) and record.table and not record.sheet:
        return [table for table in tables if table.name == record.table] or tables
    loadable = [table for table in tables if record.author and table.allows(record.author)] or tables
    hashes = [record.sha256] if isinstance(record, Load) else [file["sha256"] for file in record.files]
    loaded = set(Load.objects.filter(sha256__in=hashes).values_list("table", flat=True))
    return [table for table in tables if table in loadable or table.name in loaded]


def require_reader(actor: User, record: Load | Upload) -> None:
    if not may_read(actor, record):
        raise NotAllowed(_("Your role does not allow this."))


def receive(file: UploadedFile) -> dict[str, str]:
    """Put a file aside, and return the arguments with which `WAITING.get` finds it."""

    def rewound() -> Any:
        file.seek(0)
        return nullcontext(file.file)

    check_size(file.size or 0)
    clear_abandoned()  # here too, for a site that runs nothing on a schedule
    name = str(file.name)
    return {"name": name, "sha256": WAITING.put(Source(name, rewound))}


@transaction.atomic
def begin(
    files: Sequence[UploadedFile],
    actor: User,
    *,
    given: Mapping[str, Any] | None = None,
    dry_run: bool = True,
    layouts: LayoutPlan | None = None,
    reason: str = "",
) -> Upload:
    """Start checking files, or without `dry_run` loading them. `given` is as for `load`, less its blanks."""
    require_uploader(actor)
    upload = Upload.objects.create(
        author=actor,
        files=[receive(file) for file in files],
        given={name: str(value) for name, value in (given or {}).items() if value},
        layouts=(layouts or LayoutPlan()).as_data(),
    )
    return _start(upload, confirmed=not dry_run, reason=reason)


@transaction.atomic
def confirm(upload: Upload, actor: User, reason: str = "") -> Upload:
    _require_author(upload, actor)
    locked = Upload.objects.select_for_update().filter(pk=upload.pk).first()
    if locked is None or not _is_waiting(locked):
        raise Refused(GONE)
    if not locked.can_be_confirmed:
        raise Refused(_("Files are loaded once, after a check that found no faults."))
    checked = (locked.report or {}).get("sheets", [])
    locked.layouts = LayoutPlan.of_data(locked.layouts).as_checked(checked).as_data()
    return _start(locked, confirmed=True, reason=reason)


@transaction.atomic
def check_again(upload: Upload, actor: User, layouts: LayoutPlan | None = None) -> Upload:
    """Check the same files as a new upload, by other `layouts` or once a stored record is mended."""
    _require_author(upload, actor)
    if not _is_waiting(upload):
        raise Refused(GONE)
    plan = layouts.as_data() if layouts else upload.layouts
    again = Upload.objects.create(author=actor, files=upload.files, given=upload.given, layouts=plan)
    return _start(again, confirmed=False)


def waiting_file(upload: Upload, actor: User, sha256: str) -> Source:
    """Return one of a person's own files that still waits: the one with this hash, or else the first."""
    _require_author(upload, actor)
    if upload.confirmed or not _is_waiting(upload):
        raise Refused(GONE)
    return WAITING.get(**next((file for file in upload.files if file["sha256"] == sha256), upload.files[0]))


def work(job: Job, upload: int, dry_run: bool, reason: str = "") -> None:
    record = Upload.objects.filter(pk=upload).first()
    if record is None:
        raise Refused(GONE)
    sources = [WAITING.get(**file) for file in record.files]
    report = load(
        sources,
        record.author,
        dry_run=dry_run,
        given=record.given,
        progress=partial(report_progress, job),
        layouts=LayoutPlan.of_data(record.layouts),
        reason=reason,
    )
    record.report = storable_data(report.as_data())
    record.save(update_fields=["report"])


def clear_abandoned() -> None:
    Upload.objects.filter(confirmed=False, created_at__lt=timezone.now() - WAITS_FOR).delete()
    WAITING.clear(older_than=2 * WAITS_FOR)  # one confirmed at the last moment may still be in the queue


def _require_author(upload: Upload, actor: User) -> None:
    if upload.author_id != actor.pk:
        raise NotAllowed(_("Only the person who uploaded the files may load them."))


def _is_waiting(upload: Upload) -> bool:
    return all(WAITING.has(file["sha256"]) for file in upload.files)


def _start(upload: Upload, *, confirmed: bool, reason: str = "") -> Upload:
    why = {"reason": reason} if reason else {}
    upload.job = start_job(LOAD if confirmed else CHECK, upload.author, upload=upload.pk, dry_run=not confirmed, **why)
    upload.confirmed, upload.report = confirmed, None
    upload.save()
    return upload


def storable_data(data: Any) -> Any:
    """Replace what a fault may quote but PostgreSQL cannot hold: NUL, or half a surrogate pair."""
    match data:
        case str():
            return data.encode(errors="replace").decode().replace("\0", "?")
        case list():
            return [storable_data(item) for item in data]
        case dict():
            return {key: storable_data(value) for key, value in data.items()}
    return data
