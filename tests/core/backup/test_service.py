import json
import stat
from io import StringIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from approvals import services
from approvals.models import Proposal
from approvals.selectors.chain import chain_head
from approvals.services.attachments import attach
from core.backup import archive, database, restore
from core.importers import Source
from core.importers.files.file_store import LOADED
from core.models import Attachment, Job, Load
from fairfloat.version import VERSION
from market.models import Entity
from tests.approvals import docket
from tests.files import load_yard
from tests.freefloat import ledger


def run(*arguments):
    call_command(*map(str, arguments), stdout=StringIO())


def every_row():
    models = apps.get_models(include_auto_created=True)
    return {model: list(model._base_manager.order_by("pk").values_list()) for model in models}


@pytest.mark.sweep
def test_a_restored_installation_has_the_same_figures_history_and_guards(
    transactional_db, analyst, approver, publisher, settings, tmp_path, monkeypatch
):
    settings.MEDIA_ROOT, path = tmp_path / "old", tmp_path / "backup.zip"
    services.disclose(docket.approved(analyst, approver), publisher)
    load_yard()
    register = ledger.register(ledger.share("SIGNED"), {"FOUNDER": 600})
    attach(register, analyst, Source.of_bytes("list.pdf", b"signed"))
    ledger.approved(register.security, analyst, approver)
    job = Job.objects.create(key="odd", log="tab\t, line\n\\., ёж\\N")
    before, head = every_row(), chain_head()
    describe = database.describe

    def describe_while_another_writes(*table):
        other = connection.copy()
        other.cursor().execute("UPDATE core_job SET log = 'too late'")
        other.close()
        monkeypatch.undo()
        return describe(*table)

    monkeypatch.setattr(database, "describe", describe_while_another_writes)
    run("backup", path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert restore(path, check_only=True).version == VERSION
    with pytest.raises(CommandError, match="exists already"):
        run("backup", path)
    with pytest.raises(CommandError, match="data of its own"):
        run("restore", path)

    call_command("flush", interactive=False)
    settings.MEDIA_ROOT = tmp_path / "new"
    stranger = Entity.objects.bulk_create([Entity(code="OWN", name="Own", kind="company")])[0]
    with pytest.raises(CommandError, match="data of its own"):
        run("restore", path)
    connection.cursor().execute("DELETE FROM market_entity WHERE id = %s", [stranger.pk])

    empty = every_row()
    with monkeypatch.context() as patch:
        patch.setattr(database, "write", lambda *table: connection.cursor().execute("SELECT 1 / 0"))
        with pytest.raises(CommandError, match="Nothing was saved"):
            run("restore", path)
    assert every_row() == empty
    assert not list(settings.MEDIA_ROOT.glob("*/*/*"))

    run("restore", path)
    assert every_row() == before
    files = [LOADED.path(sha256) for sha256 in Load.objects.values_list("sha256", flat=True)]
    assert {stat.S_IMODE(file.stat().st_mode) for file in files} == {0o600}
    assert all(LOADED.get("", file.name).sha256 == file.name for file in files)
    assert LOADED.path(Attachment.objects.get(sealed=True).sha256).read_bytes() == b"signed"
    assert Job.objects.create(key="next").pk == job.pk + 1
    with pytest.raises(DatabaseError, match="PL/pgSQL"):
        Proposal.objects.update(title="Another")
    docket.approved(analyst, approver, "AFTER")  # the chain goes on from where it was
    assert chain_head() != head
    run("verify", "--all", "--head", head)


def small_archive(path, name="files/a", version="0.0.9", migrations=()):
    with ZipFile(path, "w") as zipped:
        writer = archive.ArchiveWriter(zipped)
        writer.add(name, [b"original"])
        writer.finish(archive.Manifest(archive.FORMAT, version, "today", list(migrations), {}, writer.checksums))
    return path


def rewrite(path, changes):
    with ZipFile(path) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()} | changes
    with ZipFile(path, "w") as zipped:
        for name, content in members.items():
            if content is not None:
                zipped.writestr(name, content)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:-30]),
        lambda path: path.write_bytes(path.read_bytes().replace(b"original", b"origami!")),
        lambda path: rewrite(path, {"files/a": b"another"}),
        lambda path: rewrite(path, {"files/a": None}),
        lambda path: rewrite(path, {"files/b": b"extra"}),
        lambda path: rewrite(path, {"manifest.json": json.dumps([1])}),
        lambda path: small_archive(path, "files/../secret_key"),
    ],
)
def test_a_damaged_archive_is_refused_before_the_database_is_touched(tmp_path, damage):
    path = small_archive(tmp_path / "backup.zip")
    run("restore", path, "--check")
    damage(path)
    with pytest.raises(CommandError, match="damaged"):
        run("restore", path)


def test_a_backup_of_other_tables_than_its_migrations_make_is_refused(db, tmp_path):
    with pytest.raises(CommandError, match=r"other tables than Fairfloat 0\.0\.9"):
        run("restore", small_archive(tmp_path / "backup.zip"))


@pytest.mark.parametrize("flags", [[], ["--check"]])
@pytest.mark.parametrize(("version", "migrations"), [("10.0.0", []), (VERSION, ["market.9999_from_the_future"])])
def test_a_backup_of_a_newer_version_is_refused_with_no_database(tmp_path, flags, version, migrations):
    path = small_archive(tmp_path / "backup.zip", version=version, migrations=migrations)
    with pytest.raises(CommandError, match=rf"newer Fairfloat \({version}\) than this one \({VERSION}\)"):
        run("restore", path, *flags)
