import os

import pytest

from lumped.formats.files import LARGEST_FILE, read_user_file, write_atomically
from lumped.model.messages import InputError


def test_a_file_that_cannot_be_read_says_why(tmp_path):
    (tmp_path / "large.csv").write_bytes(bytes(LARGEST_FILE + 1))
    for name, words in [("missing.csv", "no such file"), ("", "is a folder"), ("large.csv", "20 MB")]:
        with pytest.raises(InputError, match=words):
            read_user_file(tmp_path / name)


def test_a_place_that_cannot_be_written_says_why(tmp_path):
    for name, words in [("missing/out.csv", "folder does not exist"), ("", "is a folder")]:
        with pytest.raises(InputError, match=words):
            write_atomically(tmp_path / name, b"new")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "out.csv", b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "out.csv", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("out.csv", b"old")]
