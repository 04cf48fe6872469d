"""Nothing that was committed is lost, and a file that cannot be used is left as it was."""

import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from lumped.library import database, open_library, upgrade
from lumped.library.schema import METADATA, REVISION
from lumped.model.curves import Curve
from lumped.model.material import Material
from lumped.model.medium import GasFlow
from lumped.model.messages import LumpedError

OWN = Material(8000, 450, 20, id="mine", name="Mine")


def execute(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def python(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def assert_refused(path, code, action=open_library):
    before = path.read_bytes()
    with pytest.raises(LumpedError) as caught:
        action(path)
    assert caught.value.code == f"database-{code}"
    assert str(path) in str(caught.value)
    assert path.read_bytes() == before


def save_own(path):
    open_library(path).save_material(OWN)


def stored(number, folder):
    execute(folder / "old.db", Path(__file__).with_name(f"format-{number}.sql").read_text("utf-8"))
    return open_library(folder / "old.db")


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_migrations_build_the_declared_tables(tmp_path, number):
    assert ScriptDirectory(str(upgrade.MIGRATIONS)).get_current_head() == REVISION
    with database.Database(stored(number, tmp_path).path).reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_a_current_database_opens_without_alembic_and_without_a_write(library, monkeypatch):
    before = library.path.read_bytes()
    monkeypatch.setenv("LUMPED_DB", str(library.path))
    script = "import sys, lumped.library as l; print(l.open_library().path, 'alembic' in sys.modules)"
    assert python(script).communicate()[0].strip() == f"{library.path} False"
    assert library.path.read_bytes() == before


@pytest.mark.parametrize("number", [2, 3])
def test_a_stored_database_keeps_its_drafts_and_preferences(tmp_path, number):
    library = stored(number, tmp_path)
    assert [draft.id for draft in library.drafts.recent()] == ["tab-1"]
    assert (library.drafts.text("tab-1"), library.preferences.get("units")) == ('title = "Open"', "US")


@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_stored_database_keeps_its_entries_and_studies(tmp_path, number):
    library = stored(number, tmp_path)
    steel = library.material("heat-77")
    assert (steel.conductivity, steel.steel.composition.Cr) == (Curve([(20, 43), (900, 26)]), 1.05)
    assert library.medium("tank-2").agitated("pump on").h == Curve([(100, 600), (550, 3600), (800, 900)])
    assert library.medium("chamber").h == GasFlow("nitrogen", 8e5, 12)
    (study,) = library.studies.all()
    assert 'title = "Shaft"' in library.studies.text(study.id)
    assert library.material("copper").density == 8933  # the file's own, outdated copper has been replaced


def test_a_format_3_database_keeps_its_summaries_and_the_drafts_of_other_pages(tmp_path):
    library = stored(3, tmp_path)
    assert library.studies.all()[0].summary.matches("heat 77 25 mm")
    assert library.drafts.text("tab-2") == '{"title": "Oven"}'


KILLED_IN_THE_BACKUP = """
import os, sqlite3, sys
from functools import partial
from lumped.library import open_library
class Dying(sqlite3.Connection):
    def backup(self, target):
        super().backup(target, pages=1, progress=lambda *_: os._exit(9))
sqlite3.connect = partial(sqlite3.connect, factory=Dying)
open_library(sys.argv[1])
"""


def test_a_kill_during_the_backup_leaves_no_backup_and_the_next_one_is_whole(tmp_path):
    path = tmp_path / "old.db"
    execute(path, Path(__file__).with_name("format-2.sql").read_text("utf-8"))
    assert python(KILLED_IN_THE_BACKUP, path).wait() == 9
    assert not list(tmp_path.glob("*.backup-*"))
    open_library(path)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["old.db", "old.db.format-2.backup-1"]
    assert [study.title for study in open_library(tmp_path / "old.db.format-2.backup-1").studies.all()] == ["Shaft"]


@pytest.fixture
def next_migration(tmp_path, monkeypatch):
    """Makes this the next version of the program, with a migration that runs the given statements."""

    def install(*statements):
        folder = shutil.copytree(upgrade.MIGRATIONS, tmp_path / "migrations")
        revision = f"{int(REVISION) + 1:04}"
        lines = ["from alembic import op", f"revision, down_revision = {revision!r}, {REVISION!r}", "def upgrade():"]
        lines += [f"    op.execute({statement!r})" for statement in statements]
        (folder / "versions" / "next.py").write_text("\n".join(lines))
        monkeypatch.setattr(upgrade, "MIGRATIONS", folder)
        monkeypatch.setattr(upgrade, "REVISION", revision)

    return install


def test_a_migration_is_preceded_by_a_backup(library, next_migration, monkeypatch):
    library.save_material(OWN)
    next_migration("DELETE FROM entries")
    assert open_library(library.path).materials() == []
    monkeypatch.undo()
    (backup,) = library.path.parent.glob("*.backup-*")
    assert open_library(backup).material("mine") == OWN


def test_a_failed_migration_changes_nothing(library, next_migration):
    next_migration("DROP TABLE studies", "DROP TABLE no_such_table")
    assert_refused(library.path, "corrupt")


def test_a_newer_database_is_refused(library):
    execute(library.path, "UPDATE alembic_version SET version_num = '9999'")
    assert_refused(library.path, "newer")


@pytest.mark.parametrize("damage", [lambda data: b"id,name\n" * 200, lambda data: data[: len(data) // 2]])
def test_a_damaged_file_is_refused(library, damage):
    library.path.write_bytes(damage(library.path.read_bytes()))
    assert_refused(library.path, "corrupt")


def test_a_damaged_entry_is_reported(library):
    execute(library.path, "UPDATE entries SET document = '{\"density\": ' WHERE id = 'copper'")
    assert_refused(library.path, "corrupt", lambda path: open_library(path).material("copper"))


def test_another_programs_database_is_refused(tmp_path):
    execute(tmp_path / "other.db", "CREATE TABLE orders (id)")
    assert_refused(tmp_path / "other.db", "corrupt")


def test_a_folder_or_an_impossible_path_is_refused(library):
    for path in (library.path.parent, library.path / "below-a-file.db"):
        with pytest.raises(LumpedError, match="LUMPED_DB"):
            open_library(path)


def test_a_locked_database_is_reported(library, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT", 0.01)
    with closing(sqlite3.connect(library.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert_refused(library.path, "locked", save_own)


def test_a_read_only_database_is_read_but_not_written(library):
    data = bytearray(library.path.read_bytes())
    data[18] = 3  # SQLite treats a later write format as read-only, even for an administrator
    library.path.write_bytes(data)
    assert open_library(library.path).material("copper").density == 8933
    assert_refused(library.path, "read-only", save_own)


WRITER = """
import sys
from lumped.library import open_library
from lumped.model.material import Material
print("ready", flush=True)
sys.stdin.readline()
library = open_library(sys.argv[1])
for n in range(5):
    library.save_material(Material(8000, 450, 20, id=f"own-{sys.argv[2]}-{n}", family="Own"))
"""


@pytest.mark.parametrize("count", [2, 8])
def test_processes_that_start_together_on_an_empty_database_lose_nothing(tmp_path, seeded, count):
    writers = [python(WRITER, tmp_path / "new.db", number) for number in range(count)]
    assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * count
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait() for writer in writers] == [0] * count
    assert len(open_library(tmp_path / "new.db").materials()) == len(seeded.materials()) + 5 * count


def test_threads_that_share_a_library_lose_nothing(library):
    with ThreadPoolExecutor(8) as pool:
        ids = list(pool.map(lambda number: library.studies.save("Study", str(number)), range(32)))
    assert [library.studies.text(id) for id in ids] == [str(number) for number in range(32)]


INTERRUPTED = """
import sys
from pathlib import Path
from lumped.library.database import Database
with Database(Path(sys.argv[1])).writing() as connection:
    connection.exec_driver_sql("PRAGMA cache_size = 1")  # so that the changes reach the file before the commit
    connection.exec_driver_sql("UPDATE entries SET document = '{}'")
    print("writing", flush=True)
    sys.stdin.readline()
"""


def test_a_writer_killed_in_mid_transaction_loses_nothing(library):
    library.save_material(OWN)
    entries = library.entries("materials")
    before = library.path.read_bytes()
    writer = python(INTERRUPTED, library.path)
    assert writer.stdout.readline() == "writing\n"
    writer.kill()
    writer.communicate()
    assert library.path.read_bytes() != before
    assert open_library(library.path).entries("materials") == entries
