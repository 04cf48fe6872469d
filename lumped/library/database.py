"""Transactions on the library's SQLite file, and plain messages for its failures."""

import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection, NullPool, create_engine, insert, select
from sqlalchemy.exc import DBAPIError

from lumped.library.schema import STATE
from lumped.model.messages import LumpedError

LOCK_WAIT = 10.0  # s

_OTHER_FILE_ADVICE = "or set LUMPED_DB to another file."
_DAMAGED = (
    "corrupt",
    f"is damaged, or is not a Lumped library. Restore a backup of it, move it away, {_OTHER_FILE_ADVICE}",
)
_FAILURES = {
    sqlite3.SQLITE_BUSY: ("locked", "is locked by another program. Close that program and try again."),
    sqlite3.SQLITE_READONLY: ("read-only", f"is read-only. Allow writing to it and its folder, {_OTHER_FILE_ADVICE}"),
    sqlite3.SQLITE_CANTOPEN: (
        "unusable",
        f"cannot be opened. Check that you may write to its folder, {_OTHER_FILE_ADVICE}",
    ),
    sqlite3.SQLITE_FULL: ("unusable", "is on a full disk. Free some space and try again."),
    sqlite3.SQLITE_IOERR: ("unusable", f"is on a disk that failed to read or write. Try again, {_OTHER_FILE_ADVICE}"),
}


class Database:
    """The library's SQLite file. Each transaction has its own connection, so threads and processes may share it.

    The journal stays in SQLite's default mode. Unlike write-ahead logging, it leaves one file, and reading writes
    nothing.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool)

    def _connect(self) -> sqlite3.Connection:
        # With the driver's own transactions off, a rollback undoes changes to tables too.
        return sqlite3.connect(self.path, timeout=LOCK_WAIT, isolation_level=None)

    def failure(self, code: str, problem: str) -> LumpedError:
        """Return an error that names the file and its problem."""
        return LumpedError(f"database-{code}", f"The library {self.path} {problem} Nothing in it was changed.")

    def damaged(self) -> LumpedError:
        """Return the error for a file that is damaged or is not a library."""
        return self.failure(*_DAMAGED)

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        """Open a transaction with this BEGIN statement, and turn SQLite's errors into a LumpedError."""
        try:
            with self._engine.begin() as connection:
                connection.exec_driver_sql(begin)
                yield connection
        except (DBAPIError, sqlite3.Error) as error:
            primary_code = getattr(getattr(error, "orig", error), "sqlite_errorcode", 0) & 0xFF
            raise self.failure(*_FAILURES.get(primary_code, _DAMAGED)) from error

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a transaction for reading."""
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self, *, announce: bool = True) -> Iterator[Connection]:
        """Open a transaction whose changes are made completely or not at all.

        The lock is taken first, so what is read inside stays true until the commit. With `announce`, every page lists
        the library again afterwards.
        """
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection
            if announce:
                write_state(connection, "change", uuid.uuid4().hex)

    def copy_to(self, target: Path) -> None:
        """Copy what is committed. Call it while `writing` holds the lock, before the first change.

        The copy gets its name only once it is whole, so a program that is killed leaves no backup that is cut short.
        """
        unfinished = self.path.with_name(f".{self.path.name}.part")
        try:
            unfinished.unlink(missing_ok=True)
            with closing(self._connect()) as source, closing(sqlite3.connect(unfinished)) as copy:
                copy.execute("PRAGMA journal_mode = OFF")  # a journal would only be left behind by a kill
                source.backup(copy)
            unfinished.replace(target)
        except OSError as error:
            raise self.failure("unusable", f"cannot be backed up before its update: {error.strerror}.") from error
        finally:
            with suppress(OSError):
                unfinished.unlink()


def read_state(connection: Connection, key: str) -> str:
    """Return a value of the library's own state, or "" if it is not set."""
    return connection.scalar(select(STATE.c.value).where(STATE.c.key == key)) or ""


def write_state(connection: Connection, key: str, value: str) -> None:
    """Set a value of the library's own state."""
    connection.execute(insert(STATE).prefix_with("OR REPLACE").values(key=key, value=value))
